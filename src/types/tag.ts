import { isScalar } from '../data/kind.js'
import { fail, type Failure, mismatch, missing } from '../failure.js'
import { digitsOf, type IntegerStore } from '../input/integers.js'

/** Tags and ids are compared as text, so `1` and `"1"` are the same. */
export const textOf = (json: unknown, store: IntegerStore): string | undefined =>
  isScalar(json) ? String(json) : digitsOf(json, store)

/** The one kind of message that quotes data, and so only the start of it. */
export function badTag(json: unknown, known: Iterable<string>): Failure {
  if (json === undefined) return missing()
  if (!isScalar(json)) return mismatch('a tag', json)
  const quote = (tag: unknown): string => JSON.stringify(String(tag).slice(0, 64))
  return fail(
    'type',
    `Expected one of the tags ${[...known].map(quote).join(', ')}, got ${quote(json)}`,
  )
}
