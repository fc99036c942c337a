// lodash's path syntax, with `[*]` added. Its own `toPath` can't tell `[0]` from `["0"]` or `[*]` from
// `["*"]`, and would add a tenth to the bundle; the tests hold this parser to it.
import type { Slot } from './access.js'
import type { Place } from './place.js'

/** An object key, or an array index. */
export type Key = string | number

/** `[*]`: every element of an array. */
export const EACH = null

/** `[key=value]`. It brings its own behaviour, so that a bundle without `query` has none of it. */
export interface Selector {
  /** More conditions make it heavier. Light ones are written first, so that each finds its own. */
  readonly weight: number
  /** The place of `rest` in the first match, in the array at `head`. */
  place(head: Place, rest: Place): Place
  /** The slots at `rest` in every match. */
  slots(list: unknown, rest: Route): Slot[]
  /** Puts a value at `rest` in the first match, or in a new element. Gives the array. */
  put(list: unknown, rest: Route, value: unknown): unknown
}

export type Segment = Key | typeof EACH | Selector

export type Route = readonly Segment[]

export interface Path {
  readonly segments: Route
  /** The whole text as one key, which is read when the segments lead nowhere. */
  readonly literal?: string
  /** In a plain string: the number of keys before what looks like a selector. */
  readonly mistakenAt?: number
  readonly query?: QueryRules
}

/** What a path that came from `query` adds to a plan. */
export interface QueryRules {
  readonly text: string
  /** The lengths of the routes that `?.` follows. */
  readonly nullAt: readonly number[]
  place(path: Path): Place
  /** What is wrong with the path beside the routes that its class writes. */
  conflict(path: Path, written: readonly Route[]): string | undefined
  /** The routes that it claims in one document. */
  found(path: Path, json: unknown): Route[]
  /** Puts `null` in place of the parents that have only `null` below them. */
  finish(path: Path, written: readonly Route[], output: object): void
}

/** A path that may select by key, or pass through `null`. `query` makes one. */
export interface Query {
  readonly '~query': object
}

export const isPath = (spec: unknown): spec is string | Query =>
  typeof spec === 'string' || '~query' in Object(spec)

export const toPath = (spec: string | Query): Path =>
  typeof spec === 'string' ? parsePath(spec) : (spec['~query'] as Path)

const IS_NESTED = /\.|\[.*\]/s
const INDEX = /^(?:0|[1-9]\d{0,3})$/

/** A quoted key, `[*]`, a decimal in brackets, a separator, or a bare key. Stray brackets match nothing. */
const TOKEN = /\[(["'])((?:\\.|(?!\1)[^\\])*)\1]|\[\*]|\[(-?\d+\.\d+)]|(\.|\[])|[^.[\]]+/g
const NO_KEY = /^(?:\.|\[]|$)/

export function parsePath(text: string): Path {
  const segments: Segment[] = text[0] === '.' ? [''] : []
  let mistakenAt: number | undefined
  for (const match of IS_NESTED.test(text) ? text.matchAll(TOKEN) : []) {
    const [token, , quoted, decimal, separator] = match as (string | undefined)[]
    if (/^\[(?:\?|[^\]]*=)/.test(text.slice(match.index - 1)) && token?.[0] !== '[')
      mistakenAt ??= segments.length
    if (quoted !== undefined) segments.push(quoted.replace(/\\(.)/g, '$1'))
    else if (!separator) segments.push(token === '[*]' ? EACH : toKey(decimal ?? match[0]))
    else if (NO_KEY.test(text.slice(match.index + separator.length))) segments.push('')
  }
  if (segments.length === 0) return { segments: [toKey(text)] }
  return { segments, literal: segments.includes(EACH) ? undefined : text, mistakenAt }
}

export const toKey = (text: string): Key => (INDEX.test(text) ? Number(text) : text)

/** Every place that reading a path may look at. */
export const routesOf = ({ segments, literal }: Path): Route[] =>
  literal === undefined ? [segments] : [segments, [literal]]

export const wildcardsIn = (path: Path): number =>
  path.segments.filter((segment) => segment === EACH).length

/** A route up to its first `[*]`. */
export const fixedPart = (route: Route): Route => route.slice(0, [...route, EACH].indexOf(EACH))
