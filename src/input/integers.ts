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

/** The fewest digits that an unsafe integer has. */
const RUN = 16

const isDigit = (code: number): boolean => code >= 48 && code <= 57

/** A quick test with no false negatives: any run of 16 digits covers one of every 16th character. */
export function mayHaveLargeInteger(text: string): boolean {
  for (let at = RUN - 1; at < text.length; at += RUN) {
    if (!isDigit(text.charCodeAt(at))) continue
    let start = at
    while (isDigit(text.charCodeAt(start - 1))) start--
    while (isDigit(text.charCodeAt(at + 1))) at++
    if (at - start >= RUN - 1 && !/["\w.]/.test(text.charAt(start - 1))) return true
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
