import { isArray } from '../data/kind.js'
import { readerOf, readKey } from '../path/access.js'
import { EACH, type Key, type Path } from '../path/parse.js'
import type { Frame } from '../codec/frame.js'
import { asArray, mapElements } from './list.js'

/** Where in a JSON object a value is found. */
export interface Place {
  read(this: void, json: unknown, frame: Frame): unknown
  /**
   * Turns a position within the value into one within the object. `json` is `undefined` when
   * writing.
   */
  locate(this: void, json: unknown, inner: Key[], frame: Frame): Key[]
  /** Set when the place is just this path, without wildcards, which an engine may unroll. */
  readonly path?: Path
}

export const WHOLE: Place = { read: (json) => json, locate: (_, inner) => inner }

export function pathPlace(path: Path): Place {
  const { segments, literal } = path
  const wildcard = segments.indexOf(EACH)
  if (wildcard >= 0) {
    const rest = pathPlace({ segments: segments.slice(wildcard + 1) })
    return eachPlace(pathPlace({ segments: segments.slice(0, wildcard) }), rest)
  }
  const keys = segments as Key[]
  const nested = readerOf(keys)
  if (literal === undefined)
    return { path, read: nested, locate: (_, inner) => [...keys, ...inner] }
  return {
    path,
    read(json) {
      const value = nested(json)
      return value === undefined ? readKey(json, literal) : value
    },
    locate(json, inner) {
      const isLiteral = nested(json) === undefined && readKey(json, literal) !== undefined
      return isLiteral ? [literal, ...inner] : [...keys, ...inner]
    },
  }
}

const eachPlace = (head: Place, rest: Place): Place => ({
  read(json, frame) {
    const list = head.read(json, frame)
    return list === null || list === undefined ? list : mapElements(asArray(list), frame, rest.read)
  },
  locate(json, [index, ...inner], frame) {
    if (index === undefined) return head.locate(json, [], frame)
    const list = head.read(json, frame)
    const element = isArray(list) ? list[Number(index)] : undefined
    return head.locate(json, [index, ...rest.locate(element, inner, frame)], frame)
  },
})

/** `paths`: an array with an element for each place. */
export const gatheredPlace = (places: Place[]): Place => ({
  read: (json, frame) => mapElements(places, frame, (place) => (place as Place).read(json, frame)),
  locate: (json, [index, ...inner], frame) =>
    (places[Number(index)] ?? places[0]).locate(json, inner, frame),
})

/** `pathAlternatives`: the first place with a value, else the first with `null`, else the first. */
export function firstPlace(places: Place[]): Place {
  function pick(json: unknown, frame: Frame): Place {
    let withNull: Place | undefined
    for (const place of places) {
      try {
        const value = place.read(json, frame)
        if (value === null) withNull ??= place
        else if (value !== undefined) return place
      } catch {
        // `[*]` met something that is no array: reading it again reports that.
        return place
      }
    }
    return withNull ?? places[0]
  }
  return {
    read: (json, frame) => pick(json, frame).read(json, frame),
    locate: (json, inner, frame) => pick(json, frame).locate(json, inner, frame),
  }
}
