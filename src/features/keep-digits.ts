// Under `'keep'`, a number that a property holds rounded goes back with the digits that it came with.
import { parsedAt, replaceLeaves, writeNumber } from '../codec/digits.js'
import { type Frame, parseWhole, perCall } from '../codec/frame.js'
import { fitsDouble, isSameDecimal, significand } from '../data/decimal.js'
import { fail } from '../failure.js'
import type { Literals } from '../input/parsed.js'

/** For each double, the digits that the text gave it and that writing it would lose. */
export function roundedIn(frame: Frame): Literals | undefined {
  // Numbers that the sieve left out may have been rounded to the same ones.
  if (parsedAt(frame)?.long.size) parseWhole(frame)
  const parsed = parsedAt(frame)
  return (
    parsed &&
    perCall(frame.call, parsed, () => {
      const rounded: Literals = new Map()
      for (const [number, seen] of parsed.long) {
        const literal = isHeld(seen, number) ? undefined : parsed.literalOf(number)
        if (literal !== undefined) rounded.set(number, literal)
      }
      return rounded
    })
  )
}

/** `0.10000000000000001` is only how some languages print the double `0.1`. */
function isHeld(literal: string | null, number: number): boolean {
  if (literal === null || fitsDouble(literal)) return literal !== null
  const { length } = significand(literal)[0]
  return (
    !Number.isInteger(number) && length <= 100 && isSameDecimal(literal, number.toPrecision(length))
  )
}

export const restoreDigits = (json: unknown, rounded: Literals, up: Frame): unknown =>
  replaceLeaves(json, up, (leaf, frame) => {
    const literal = rounded.get(leaf as number)
    if (literal === null) {
      throw fail(
        'precision',
        'Several numbers were rounded to this one (declare it as String or BigInt)',
      )
    }
    return literal === undefined ? leaf : writeNumber(literal, frame)
  })
