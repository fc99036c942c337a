import { type Fields, isFunction, isObject, isThenable, tagOf } from '../data/kind.js'
import { fail } from '../failure.js'
import { decode } from './bytes.js'
import { type IntegerStore, markLargeIntegers, mayHaveLargeInteger } from './integers.js'
import { syntaxFailure } from './syntax.js'

export interface Intake extends IntegerStore {
  readonly maxSize: number
}

/** Data, text or bytes, as data. */
export function toData(input: unknown, intake: Intake): unknown {
  if (typeof input === 'string') return parseText(input, intake)
  if (!isObject(input) || input.constructor === Object) return input
  if (isThenable(input)) throw fail('type', 'Expected JSON, got a Promise (await it first)')
  const { text, arrayBuffer } = input as Fields
  if (isFunction(text) && isFunction(arrayBuffer)) {
    throw fail('type', 'Expected JSON, got a Response or another body (await its text() first)')
  }
  const bytes = bytesOf(input)
  if (!bytes) return input
  checkSize(bytes.length, intake)
  return parseText(decode(bytes), intake)
}

export function parseText(text: string, intake: Intake): unknown {
  checkSize(text.length, intake)
  if (text.charCodeAt(0) === 0xfeff) text = text.slice(1)
  let parsed: unknown
  try {
    parsed = JSON.parse(text)
  } catch (thrown) {
    throw syntaxFailure(text, thrown)
  }
  return mayHaveLargeInteger(text) ? markLargeIntegers(text, parsed, intake) : parsed
}

function bytesOf(input: object): Uint8Array | undefined {
  if (ArrayBuffer.isView(input)) {
    return new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
  }
  return tagOf(input).endsWith('ArrayBuffer') ? new Uint8Array(input as ArrayBuffer) : undefined
}

function checkSize(size: number, { maxSize }: Intake): void {
  if (size > maxSize) throw fail('limit', `Text is longer than maxSize (${maxSize})`)
}
