import { isScalar } from '../data/kind.js'
import { fail, type Failure, mismatch } from '../failure.js'
import { digitsOf } from '../input/integers.js'
import type { Codec, Site } from '../codec/codec.js'

/** Turning digits into a `BigInt` takes more than linear time. */
const MAX_DIGITS = 4096

const INTEGER = /^[+-]?\d+$/
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(e[+-]?\d+)?$/i

const same = <T>(value: T): T => value

export const stringCodec = ({ strict }: Site): Codec<string> => ({
  name: 'string',
  shape: { kind: 'string' },
  passes: 'string',
  holds: (value) => typeof value === 'string',
  read(json, { call }) {
    if (typeof json === 'string') return json
    if (!strict) {
      if (isRounded(json)) throw lostDigits()
      const text = isScalar(json) || typeof json === 'bigint' ? String(json) : digitsOf(json, call)
      if (text !== undefined) return text
    }
    throw mismatch('string', json)
  },
  write: same,
})

export const numberCodec = ({ strict }: Pick<Site, 'strict'>): Codec<number | null> => ({
  name: 'number',
  shape: { kind: 'number' },
  passes: 'number',
  holds: Number.isFinite,
  read(json, { call }) {
    const digits = digitsOf(json, call)
    const value = digits === undefined ? json : Number(withinLimit(digits))
    if (Number.isFinite(value)) return value as number
    if (typeof value === 'string' && !strict) return readDecimal(value.trim())
    throw mismatch('number', value)
  },
  write: same,
})

function readDecimal(text: string): number | null {
  if (text === '') return null
  const match = DECIMAL.exec(text)
  if (!match) throw mismatch('number', text)
  const value = Number(withinLimit(text))
  const [, exponent] = match
  if (exponent ? Number.isFinite(value) : Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value
  throw exponent
    ? mismatch('number', value)
    : fail('precision', 'A number would round this integer (declare it as String or BigInt)')
}

const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
  ['', null],
])

export const booleanCodec = ({ strict }: Site): Codec<boolean | null> => ({
  name: 'boolean',
  shape: { kind: 'boolean' },
  passes: 'boolean',
  holds: (value) => typeof value === 'boolean',
  read(json) {
    if (typeof json === 'boolean') return json
    const value =
      !strict && isScalar(json) ? BOOLEANS.get(`${json}`.trim().toLowerCase()) : undefined
    if (value === undefined) throw mismatch('boolean', json)
    return value
  },
  write: same,
})

export const bigintCodec = ({ strict }: Site): Codec<bigint | null> => ({
  name: 'bigint',
  shape: { kind: 'bigint' },
  holds: (value) => typeof value === 'bigint',
  read(json, { call }) {
    if (isRounded(json)) throw lostDigits()
    if (typeof json === 'bigint' || Number.isInteger(json)) return BigInt(json as number)
    const text = typeof json === 'string' ? json.trim() : digitsOf(json, call)
    if (text === '' && !strict) return null
    if (text === undefined || !INTEGER.test(text)) throw mismatch('integer', json)
    return BigInt(withinLimit(text))
  },
  write: (value) => withinLimit(String(value)),
})

const isRounded = (json: unknown): boolean => Number.isInteger(json) && !Number.isSafeInteger(json)

const lostDigits = (): Failure =>
  fail('precision', 'This number has lost digits (to keep an integer exact, pass the JSON text)')

function withinLimit(text: string): string {
  if (text.length - (/^[+-]/.test(text) ? 1 : 0) <= MAX_DIGITS) return text
  throw fail('limit', `A number has more than ${MAX_DIGITS} digits`)
}
