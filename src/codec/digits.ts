// Numbers with more digits than a double has: finding them in the text that is being read, and
// carrying them to the text that is being written.
import { fitsDouble, isUnsafeInteger, significand } from '../data/decimal.js'
import { getOwn, setOwn } from '../data/json.js'
import { isArray, isContainer, isObject, tagOf } from '../data/kind.js'
import { fail } from '../failure.js'
import { parse } from '../input/intake.js'
import type { Parsed } from '../input/parsed.js'
import type { Key } from '../path/parse.js'
import { WHOLE } from '../path/place.js'
import type { Convert } from './codec.js'
import { frameAt, type Call, type Frame, perCall, type Position } from './frame.js'
import { forEachKey, pathIn } from './locate.js'

const positionOf = ({ at }: Frame): Partial<Position> => (typeof at === 'object' ? at : {})

export const textPosition = (parsed: Parsed): Position => ({ locate: WHOLE.locate, parsed })

/** Reads JSON text that came inside a string. */
export function readNested(text: string, frame: Frame, read: Convert): unknown {
  const parsed = parse(text, frame.call.maxSize)
  return read(parsed.data, frameAt(frame, undefined, textPosition(parsed)))
}

/** The text that a frame's values come from, unless they came as data. */
export const parsedAt = (frame: Frame | undefined): Parsed | undefined =>
  frame && (positionOf(frame).parsed ?? parsedAt(frame.up))

/** The value that the document gave the number at a frame's position; `undefined` if it is lost. */
export function digitsOf(number: number, frame: Frame): string | undefined {
  const parsed = parsedAt(frame)
  let literal = parsed?.literalOf(number)
  if (literal === null) literal = literalAt(number, frame, parsed as Parsed)
  else if (literal === undefined) {
    const printed = String(number)
    // `1e25` in a text is exact. In data, or with more digits, it may have been anything.
    const isKnown = !isUnsafeInteger(number) || (parsed && significand(printed)[0].length <= 15)
    return isKnown ? printed : undefined
  }
  return literal && !isUnsafeInteger(number) && fitsDouble(literal) ? String(number) : literal
}

/** Lists that paths gather are not in the document, so the search goes on in the frames above. */
function literalAt(number: number, innermost: Frame, parsed: Parsed): string | undefined {
  let path: Key[] = []
  for (let frame = innermost; frame.up; frame = frame.up) {
    const { madeFrom } = positionOf(frame)
    if (madeFrom && madeFrom[0] !== number) {
      const literals = perCall(frame.call, madeFrom, () => parsed.literalsIn(madeFrom))
      return literals.get(number) ?? undefined
    }
    path = madeFrom ? [] : pathIn(frame, path)
    const holder = path.slice(0, -1).reduce(getOwn, frame.value)
    const literal = parsed.literalIn(holder, path[path.length - 1])
    if (Number(literal) === number) return literal
  }
  return undefined
}

/** In the output, a number that a double would print otherwise. It has the key of `JSON.rawJSON`'s. */
export interface RawNumber {
  readonly rawJSON: string
}

const RAW_NUMBER = { [Symbol.toStringTag]: 'RawNumber' }

export const rawNumber = (rawJSON: string): RawNumber =>
  Object.assign(Object.create(RAW_NUMBER) as object, { rawJSON })

export const isRawNumber = (json: unknown): json is RawNumber =>
  isObject(json) && tagOf(json) === 'RawNumber'

export function writeNumber(literal: string, { call }: Frame): number | RawNumber {
  // A long one stays marked, so that it is never taken for a number that was rounded on reading.
  if (literal.length < 16 && String(Number(literal)) === literal) return Number(literal)
  call.hasRaw = true
  return rawNumber(literal)
}

/** Replaces, in place, each value of the output that is no container. */
export function replaceLeaves(json: unknown, up: Frame, replace: Convert): unknown {
  if (!isContainer(json)) return replace(json, up)
  forEachKey(json, frameAt(up, json), (key, value, frame) => {
    setOwn(json, key, replaceLeaves(value, frame, replace))
  })
  return json
}

/** Data has only doubles, so a number that one would change is an error. */
export const resolveRawNumbers: Convert = (json, frame) =>
  replaceLeaves(json, frame, (leaf) => {
    if (!isRawNumber(leaf)) return leaf
    if (fitsDouble(leaf.rawJSON)) return Number(leaf.rawJSON)
    throw fail('precision', 'A number would lose digits (use stringify)')
  })

export function printJson(json: unknown, call: Pick<Call, 'hasRaw'>): string | undefined {
  if (!call.hasRaw || !isObject(json)) return JSON.stringify(json)
  if (isRawNumber(json)) return json.rawJSON
  if (isArray(json))
    return `[${Array.from(json, (each) => printJson(each, call) ?? 'null').join()}]`
  const members = Object.entries(json).map(
    ([key, value]) => `${JSON.stringify(key)}:${printJson(value, call)}`,
  )
  return `{${members.join()}}`
}
