import toPath from 'lodash/toPath.js'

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
const QUOTED_OR_EACH = /\[(["'])((?:(?!\1)[^\\]|\\.)*?)\1\]|\[\*\]/g

// `toPath` drops quotes, and with them the difference between `[0]` and `["0"]`, `[*]` and `["*"]`.
// These noncharacters carry it through.
const QUOTED_MARK = '\uFDD0'
const EACH_MARK = '\uFDD1'

export function parsePath(text: string): Path {
  if (!IS_NESTED.test(text)) return { segments: [toSegment(text)] }
  const marked = text.replace(QUOTED_OR_EACH, (_, quote?: string, key: string = '') =>
    quote ? `[${quote}${QUOTED_MARK}${key}${quote}]` : `[${EACH_MARK}]`,
  )
  const segments = toPath(marked).map(toSegment)
  return segments.includes(EACH) ? { segments } : { segments, literal: text }
}

function toSegment(key: string): Segment {
  if (key === EACH_MARK) return EACH
  if (key.startsWith(QUOTED_MARK)) return key.slice(1)
  return INDEX.test(key) ? Number(key) : key
}

/** Every place that reading a path may look at. */
export const routesOf = ({ segments, literal }: Path): Route[] =>
  literal === undefined ? [segments] : [segments, [literal]]

export const wildcardsIn = (path: Path): number =>
  path.segments.filter((segment) => segment === EACH).length
