import { type Fields, isArray, isObject } from './kind.js'

/** Assigns a key that came from data, so that `__proto__` stays an own key. */
export function setOwn(target: object, key: string | number, value: unknown): void {
  if (key === '__proto__') {
    const descriptor = { value, writable: true, enumerable: true, configurable: true }
    Object.defineProperty(target, key, descriptor)
  } else {
    ;(target as Fields)[key] = value
  }
}

export const getOwn = (holder: unknown, key: string | number): unknown =>
  isObject(holder) && Object.hasOwn(holder, key) ? (holder as Fields)[key] : undefined

/** Arrays and strings have a `length` of their own, which is never written. */
export const hasOwnLength = (json: unknown): boolean => isArray(json) || typeof json === 'string'

/** A copy of the JSON data `under`, with `over` laid on it key by key. `undefined` is no value. */
export function overlay(under: unknown, over: unknown): unknown {
  if (hasOwnLength(under) && !isArray(over) && getOwn(over, 'length') !== undefined) {
    const entries = Object.entries(over as Fields).filter(([key]) => key !== 'length')
    over = entries.length > 0 ? Object.fromEntries(entries) : undefined
  }
  if (over !== undefined && !(isObject(under) && isObject(over))) return over
  if (!isObject(under)) return under
  const merged = isArray(under) && isArray(over ?? []) ? [] : {}
  for (const key of Object.keys({ ...(under as Fields), ...(over as Fields) })) {
    const value = overlay(getOwn(under, key), getOwn(over, key))
    if (value !== undefined) setOwn(merged, key, value)
  }
  return merged
}
