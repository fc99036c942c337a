import type { Convert } from '../codec/codec.js'
import { forEachKey } from '../types/dictionary.js'
import type { Frame } from '../codec/frame.js'
import { setOwn } from '../data/json.js'
import { isArray, isObject, isRecord } from '../data/kind.js'
import { fail } from '../failure.js'
import { type Path, routesOf, type Route } from '../path/parse.js'
import { createTree, insert } from '../path/tree.js'
import { affixed } from './flatten.js'
import type { Claims, Property } from './plan.js'

/** The places that a property reads or writes, or that pass `test`, through flattened models too. */
export function routesIn(property: Property, test?: (property: Property) => boolean): Route[] {
  const { flattened, options, paths, alternatives } = property
  const passes = !test || test(property)
  if (!flattened) return passes ? [...paths, ...alternatives].flatMap(routesOf) : []
  return flattened.properties
    .flatMap((inner) => routesIn(inner, passes ? undefined : test))
    .map(([first, ...rest]) => [affixed(String(first), options), ...rest])
}

export function claimsOf(properties: readonly Property[], others: readonly Path[]): Claims {
  const claims: Claims = createTree()
  const routes = [
    ...properties.flatMap((property) => routesIn(property)),
    ...others.flatMap(routesOf),
  ]
  for (const route of routes) insert(claims, route, true)
  claims.hasRest = properties.some((property) => property.options.rest)
  return claims
}

const CLAIMED: Claims = { items: [true], children: {} }

const claimsOn = (key: string, holder: object, claims: Claims[]): Claims[] =>
  claims.flatMap(({ children, each, hasRest }) => {
    const named = key in children ? [children[key]] : hasRest ? [CLAIMED] : []
    return each && isArray(holder) ? [...named, each] : named
  })

const isClaimed = (claims: Claims[]): boolean => claims.some((claim) => claim.items.length > 0)

/** Fails for each key that no path leads to or through. Spare array elements are not keys. */
export function rejectUnclaimed(json: unknown, claims: Claims[], frame: Frame): void {
  if (!isObject(json) || isClaimed(claims)) return
  forEachKey(json, frame, (key, value) => {
    const inner = claimsOn(key, json, claims)
    if (inner.length > 0) rejectUnclaimed(value, inner, frame)
    else if (!isArray(json)) throw fail('unknown_key', 'Unknown key')
  })
}

/** A copy of what is not claimed. Claimed keys stay as `undefined`, to hold their place in the order. */
export const unclaimed = (
  json: unknown,
  claims: Claims[],
  frame: Frame,
  copy: Convert,
): unknown => {
  if (isClaimed(claims)) return undefined
  if (claims.length === 0 || !(isArray(json) || isRecord(json))) return copy(json, frame)
  const left = isArray(json) ? [] : {}
  forEachKey(json, frame, (key, value) => {
    setOwn(left, key, unclaimed(value, claimsOn(key, json, claims), frame, copy))
  })
  return left
}
