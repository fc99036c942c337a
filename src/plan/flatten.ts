// `flatten` and `rest`: properties whose keys sit on their holder's own object.
import type { Frame } from '../codec/frame.js'
import { type Place, WHOLE } from '../types/place.js'
import { type Fields, isObject } from '../data/kind.js'
import type { PropertyOptions } from '../declare/options.js'
import { plain } from '../input/integers.js'
import type { Claims } from './plan.js'

export function affixed(key: string, { flatten }: PropertyOptions): string {
  const { prefix = '', suffix = '' } = isObject(flatten) ? flatten : {}
  return prefix + key + suffix
}

/** A copy with some of the keys, under other names. `rename` gives `undefined` for the rest. */
export function rekey(json: unknown, rename: (key: string) => string | undefined): Fields {
  return Object.fromEntries(
    Object.entries(json as Fields).flatMap(([key, value]) => {
      const renamed = rename(key)
      return renamed === undefined ? [] : [[renamed, value]]
    }),
  )
}

/** `rekey` for part of a document, which `plain` has to know as well. */
function view(json: unknown, { call }: Frame, rename: (key: string) => string | undefined): Fields {
  const part = rekey(json, rename)
  call.integers?.rounded.set(part, rekey(plain(json, call), rename))
  return part
}

/** The model is missing when all of its keys are. */
export function flattenedPlace(claims: Claims, options: PropertyOptions): Place {
  const innerKeys = new Map(Object.keys(claims.children).map((key) => [affixed(key, options), key]))
  const outerKeys = [...innerKeys.keys()]
  const hasAffix = affixed('', options) !== ''
  return {
    read(json, frame) {
      if (!outerKeys.some((key) => Object.hasOwn(json as Fields, key))) return undefined
      return hasAffix ? view(json, frame, (key) => innerKeys.get(key)) : json
    },
    locate: (_, path) =>
      path.length > 0 ? [affixed(String(path[0]), options), ...path.slice(1)] : path,
  }
}

export const ifUnclaimed =
  (claims: Claims) =>
  (key: string): string | undefined =>
    key in claims.children ? undefined : key

export const restPlace = (claims: Claims): Place => ({
  ...WHOLE,
  read: (json, frame) => view(json, frame, ifUnclaimed(claims)),
})
