// Under `'keep'`, a number that a property holds rounded goes back with the digits that it came with.
import { parsedAt } from '../codec/digits.js'
import { type Frame, parseWhole, perCall } from '../codec/frame.js'
import { pathAt } from '../codec/locate.js'
import { replaceLeaves, writeNumber } from '../codec/raw-number.js'
import { isHeld, significand } from '../data/decimal.js'
import { isEqual } from '../data/equal.js'
import { copyJson, getOwn } from '../data/json.js'
import { obtain } from '../data/memo.js'
import type { Literals } from '../input/parsed.js'
import type { Key } from '../path/parse.js'
import { roundedAlike } from '../types/digit-notes.js'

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
        const literal = seen && isHeld(seen, number) ? undefined : parsed.literalOf(number)
        if (literal !== undefined) rounded.set(number, literal)
      }
      return rounded
    })
  )
}

/**
 * The places of the rounded numbers in some JSON that are as short as one that a program may set
 * itself, such as the `1` from `1.00000000000000001`.
 */
export function placesOfShort(json: unknown, rounded: Literals, up: Frame): Map<number, Key[][]> {
  const places = new Map<number, Key[][]>()
  if (![...rounded.keys()].some(isShort)) return places
  const depth = pathAt(up).length
  replaceLeaves(copyJson(json), up, (leaf, frame) => {
    if (rounded.has(leaf as number) && isShort(leaf as number))
      obtain(places, leaf as number, () => []).push(pathAt(frame).slice(depth))
  })
  return places
}

export const isShort = (number: number): boolean => significand(String(number))[0].length <= 15

/**
 * Gives the rounded numbers in some output their digits back. With `places`, a short number that
 * still stands where it was read gets them only there: elsewhere, it is another number.
 */
export function restoreDigits(
  json: unknown,
  rounded: Literals,
  up: Frame,
  places?: Map<number, Key[][]>,
): unknown {
  const depth = pathAt(up).length
  const unmoved = new Map(
    [...(places ?? [])].filter(([number, paths]) =>
      paths.every((path) => path.reduce(getOwn, json) === number),
    ),
  )
  function isAnother(number: number, frame: Frame): boolean {
    if (!places || !isShort(number)) return false
    const here = pathAt(frame).slice(depth)
    return (
      !places.has(number) || unmoved.get(number)?.every((path) => !isEqual(path, here)) === true
    )
  }
  return replaceLeaves(json, up, (leaf, frame) => {
    const literal = rounded.get(leaf as number)
    if (literal === undefined || isAnother(leaf as number, frame)) return leaf
    if (literal === null) throw roundedAlike()
    return writeNumber(literal, frame)
  })
}
