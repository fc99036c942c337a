import { inspect } from 'node:util'
import { createMapper, type Type } from '../../src'

const [sifting, whole] = [true, false].map((codegen) => createMapper({ codegen }))

export const shown = (value) =>
  inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null })

/** The lengths of the texts that `JSON.parse` got during some work. */
export function parsedLengths(work: () => unknown) {
  const { parse } = JSON
  const lengths: number[] = []
  JSON.parse = (text, reviver) => (lengths.push(text.length), parse(text, reviver))
  try {
    work()
  } finally {
    JSON.parse = parse
  }
  return lengths
}

/** Something that no model reads, and that makes a text worth sifting. */
export const PADDING = JSON.stringify(
  Array.from({ length: 40 }, (_, n) => ({ n, text: 'not wanted' })),
)

/** Reads with the sieve and without, checks that nothing tells them apart, and says whether it ran. */
export function sifts(input: string | Uint8Array, type: Type, calls: unknown[] = []) {
  const outcomeOf = (mapper) => {
    calls.length = 0
    // A new thunk is a new root, which no earlier text has paused.
    const { data, errors } = mapper.safeDeserialize(input, () => type)
    return shown([errors?.map(({ message, code, path }) => [message, code, path]) ?? data, calls])
  }
  let actual
  const [length] = parsedLengths(() => (actual = outcomeOf(sifting)))
  const expected = outcomeOf(whole)
  if (actual !== expected) expect([`${input}`, actual]).toEqual([`${input}`, expected])
  return length < input.length * 0.49
}
