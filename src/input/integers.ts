// `JSON.parse` rounds integers above 2^53. A text that has one is parsed a second time with those
// integers quoted, and that document is the one mapped, each large integer replaced by a symbol:
// like a number it is no object and has no keys, and no JSON can forge it.
import { type Fields, isArray, isObject } from '../data/kind.js'
import { replaceOutsideStrings } from './scan.js'

export interface LargeIntegers {
  readonly digits: Map<unknown, string>
  /** For each symbol, and each object of a document with symbols, what `JSON.parse` gave. */
  readonly rounded: Map<unknown, unknown>
}

export interface IntegerStore {
  integers: LargeIntegers | undefined
}

// An unsafe integer has 16 digits or more. Spelled out, unlike `\d{16}`, the pattern lets the regular
// expression engine skip ahead and look at only a fraction of the characters.
const LONG_RUN = RegExp(`${'\\d'.repeat(16)}+`, 'g')

/** A quick test with no false negatives. It passes over fractions, and most digits in strings. */
export function mayHaveLargeInteger(text: string): boolean {
  LONG_RUN.lastIndex = 0
  for (let run; (run = LONG_RUN.exec(text));) {
    if (!/["\w.]/.test(text.charAt(run.index - 1))) return true
  }
  return false
}

/** `parsed` is what `JSON.parse` made of the text. */
export function markLargeIntegers(text: string, parsed: unknown, store: IntegerStore): unknown {
  const quoted = replaceOutsideStrings(text, /-?\d[\d.eE+-]*/, (token) =>
    /^-?\d{16,}$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token,
  )
  if (quoted.length === text.length) return parsed

  const { digits, rounded } = (store.integers ??= { digits: new Map(), rounded: new Map() })
  const marked = { root: JSON.parse(quoted) as unknown }
  const pending: [Fields, Fields][] = [[marked, { root: parsed }]]
  for (const [exact, plain] of pending) {
    for (const key of Object.keys(exact)) {
      const value = exact[key]
      if (isObject(value)) {
        pending.push([value as Fields, plain[key] as Fields])
      } else if (typeof value !== typeof plain[key]) {
        digits.set((exact[key] = Symbol()), value as string)
      } else continue
      rounded.set(exact[key], plain[key])
    }
  }
  return marked.root
}

/** The digits of a large integer; `undefined` for any other value. */
export const digitsOf = (json: unknown, store: IntegerStore): string | undefined =>
  store.integers?.digits.get(json)

/** Part of a document as user code may see it, with plain numbers. */
export function plain(json: unknown, store: IntegerStore): unknown {
  if (!store.integers) return json
  // An array that is not in the document was gathered from it by `paths` or `[*]`.
  return (
    store.integers.rounded.get(json) ??
    (isArray(json) ? json.map((element) => plain(element, store)) : json)
  )
}
