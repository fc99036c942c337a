// lodash's path syntax, with `[*]` added. Its own `toPath` can't tell `[0]` from `["0"]` or `[*]` from
// `["*"]`, and would add a tenth to the bundle; the tests hold this parser to it.

/** An object key, or an array index. */
export type Key = string | number

/** `[*]`: every element of an array. */
export const EACH = null

export type Segment = Key | typeof EACH

export type Route = readonly Segment[]

export interface Path {
  readonly segments: Route
  /** The whole text as one key, which is read when the segments lead nowhere. */
  readonly literal?: string
}

const IS_NESTED = /\.|\[.*\]/s
const INDEX = /^(?:0|[1-9]\d{0,3})$/

/** A quoted key, `[*]`, a decimal in brackets, a separator, or a bare key. Stray brackets match nothing. */
const TOKEN = /\[(["'])((?:\\.|(?!\1)[^\\])*)\1]|\[\*]|\[(-?\d+\.\d+)]|(\.|\[])|[^.[\]]+/g
const NO_KEY = /^(?:\.|\[]|$)/

export function parsePath(text: string): Path {
  const segments: Segment[] = text[0] === '.' ? [''] : []
  for (const match of IS_NESTED.test(text) ? text.matchAll(TOKEN) : []) {
    const [token, , quoted, decimal, separator] = match as (string | undefined)[]
    if (quoted !== undefined) segments.push(quoted.replace(/\\(.)/g, '$1'))
    else if (!separator) segments.push(token === '[*]' ? EACH : toKey(decimal ?? match[0]))
    else if (NO_KEY.test(text.slice(match.index + separator.length))) segments.push('')
  }
  if (segments.length === 0) return { segments: [toKey(text)] }
  return segments.includes(EACH) ? { segments } : { segments, literal: text }
}

export const toKey = (text: string): Key => (INDEX.test(text) ? Number(text) : text)

/** Every place that reading a path may look at. */
export const routesOf = ({ segments, literal }: Path): Route[] =>
  literal === undefined ? [segments] : [segments, [literal]]

export const wildcardsIn = (path: Path): number =>
  path.segments.filter((segment) => segment === EACH).length

/** A route up to its first `[*]`. */
export const fixedPart = (route: Route): Route => route.slice(0, [...route, EACH].indexOf(EACH))
