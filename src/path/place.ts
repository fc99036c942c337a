import { getOwn, isIndex } from '../data/json.js'
import { isNullish } from '../data/kind.js'
import {
  accumulate,
  asArray,
  attempt,
  type Failure,
  MAX_ERRORS,
  mismatch,
  toFailure,
} from '../failure.js'
import { readerOf, readKey } from './access.js'
import { EACH, type Key, type Path, type Route } from './parse.js'

/** Turns a position within a value into one within the object that holds it. */
export interface Locator {
  /** `json` is that object, or `undefined` when writing. */
  locate(this: void, json: unknown, inner: Key[]): Key[]
}

/** Where in a JSON object a value is found. */
export interface Place extends Locator {
  read(this: void, json: unknown): unknown
  /** Set when the place is just this path, without wildcards, which an engine may unroll. */
  readonly path?: Path
}

export const WHOLE: Place = { read: (json) => json, locate: (_, inner) => inner }

export function pathPlace(path: Path): Place {
  const { segments } = path
  const wildcard = segments.indexOf(EACH)
  if (wildcard < 0) return keysPlace(path)
  const rest = pathPlace({ segments: segments.slice(wildcard + 1) })
  return eachPlace(keysPlace({ segments: segments.slice(0, wildcard) }), rest)
}

function keysPlace(path: Path): Place {
  const { literal } = path
  const keys = path.segments as Key[]
  const nested = readerOf(keys)
  const byLiteral = (json: unknown): unknown =>
    literal === undefined ? undefined : readKey(json, literal)
  const last = keys[keys.length - 1]
  const parent = isIndex(last) && readerOf(keys.slice(0, -1))
  /** A string stands where the path expects an array. */
  const findsCharacter = (json: unknown): boolean => {
    const holder = parent && parent(json)
    return typeof holder === 'string' && Number(last) < holder.length
  }
  return {
    path,
    read(json) {
      let value = nested(json)
      if (value === undefined) value = byLiteral(json)
      if (value === undefined && findsCharacter(json)) throw mismatch('array', '')
      return value
    },
    locate(json, inner) {
      if (nested(json) === undefined && byLiteral(json) !== undefined) {
        return [literal as string, ...inner]
      }
      return findsCharacter(json) ? keys.slice(0, -1) : [...keys, ...inner]
    },
  }
}

/** Reads a value for each item, and puts the item's index before what goes wrong. */
function gather<T>(items: readonly T[], read: (item: T) => unknown): unknown[] {
  const values: unknown[] = []
  let failure: Failure | undefined
  for (let index = 0; index < items.length; index++) {
    try {
      values.push(read(items[index]))
    } catch (thrown) {
      const next = toFailure(thrown)
      for (const { path } of next.faults) path.unshift(index)
      failure = accumulate(failure, next, MAX_ERRORS)
    }
  }
  if (failure) throw failure
  return values
}

const eachPlace = (head: Place, rest: Place): Place => ({
  read(json) {
    const list = head.read(json)
    return isNullish(list) ? list : gather(asArray(list), rest.read)
  },
  locate(json, [index, ...inner]) {
    if (index === undefined) return head.locate(json, [])
    return head.locate(json, [index, ...rest.locate(getOwn(head.read(json), index), inner)])
  },
})

/** `paths`: an array with an element for each place. */
export const gatheredPlace = (places: Place[]): Place => ({
  read: (json) => gather(places, (place) => place.read(json)),
  locate: (json, [index, ...inner]) => (places[Number(index)] ?? places[0]).locate(json, inner),
})

/** Among alternatives: the first with a value, else with an error, else with `null`, else the first. */
export function pickPlace(places: Place[], json: unknown): Place {
  let withError: Place | undefined
  let withNull: Place | undefined
  for (const place of places) {
    try {
      const value = place.read(json)
      if (value === null) withNull ??= place
      else if (value !== undefined) return place
    } catch {
      // Reading it again reports the error. To `[*]`, what is no array is a value, if a bad one.
      if (!place.path) return place
      withError ??= place
    }
  }
  return withError ?? withNull ?? places[0]
}

/** `pathAlternatives`. */
export const firstPlace = (places: Place[]): Place => ({
  read: (json) => pickPlace(places, json).read(json),
  locate: (json, inner) => pickPlace(places, json).locate(json, inner),
})

/** Reads a route in the output, where a value of another kind may have taken its way. */
export function pickerOf(segments: Route): (json: unknown) => unknown {
  const { read } = pathPlace({ segments })
  return (json) => attempt(() => read(json))
}
