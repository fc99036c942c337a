// lodash reads and writes the ordinary path. Whether a path is ordinary is decided once, here.
import get from 'lodash/get.js'
import set from 'lodash/set.js'
import { getOwn, hasOwnLength } from '../data/json.js'
import { type Fields, isArray, isFunction, isObject } from '../data/kind.js'
import { EACH, type Key, type Route, type Segment } from './parse.js'

/** Would a plain lookup find something that JSON values inherit, such as `toString` or `keys`? */
export const isInherited = (key: Key): boolean =>
  key !== 'length' && (key in Array.prototype || key in String.prototype || key in Number.prototype)

/** Looks a key up without finding built-in members. */
export function readKey(holder: unknown, key: Key): unknown {
  if (key in Object.prototype) return getOwn(holder, key)
  const value = (holder as Fields | null | undefined)?.[key]
  return isFunction(value) ? undefined : value
}

export function readerOf(keys: readonly Key[]): (json: unknown) => unknown {
  return keys.length === 0 || keys.some(isInherited)
    ? (json) => keys.reduce(readKey, json)
    : (json): unknown => get(json, keys)
}

export type Writer = (document: object, value: unknown) => void

/** `isAlone` says that no other path writes a value on this one's way. */
export function writerOf(segments: Route, isAlone: boolean): Writer {
  return isAlone && segments.every(suitsSet)
    ? (document, value) => set(document, segments as Key[], value)
    : (document, value) => put(document, segments, value)
}

/** `set` refuses some keys, follows inherited ones, and takes any digits for an index. */
const suitsSet = (segment: Segment): boolean =>
  typeof segment === 'number' ||
  (segment !== EACH && !isInherited(segment) && !/^(?:\d+|prototype|length)$/.test(segment))

/** Returns the container that now holds the value: the given one, if it can. */
function put(container: unknown, [segment, ...rest]: Route, value: unknown): unknown {
  if (segment === undefined) return value
  if (segment === EACH)
    return isArray(value) ? putEach(container, rest, value) : (container ?? null)
  if (segment === 'length' && hasOwnLength(container)) return container
  const holder = holderFor(container, segment) as Fields
  holder[segment] = put(getOwn(holder, segment), rest, value)
  return holder
}

function putEach(container: unknown, rest: Route, values: unknown[]): unknown[] {
  const list = isArray(container) ? container : []
  list.length = Math.max(list.length, values.length)
  values.forEach((value, index) => {
    if (value !== undefined) list[index] = put(list[index], rest, value)
  })
  return list
}

function holderFor(container: unknown, key: Key): object {
  if (typeof key === 'number') return isObject(container) ? container : []
  // A named key on an array would not survive as JSON.
  if (isArray(container)) return Object.fromEntries(Object.entries(container))
  return isObject(container) ? container : {}
}

export function remove(container: unknown, [segment, ...rest]: Route): void {
  if (!isObject(container)) return
  for (const key of segment === EACH ? Object.keys(container) : [segment]) {
    if (rest.length > 0) remove(getOwn(container, key), rest)
    else Reflect.deleteProperty(container, key)
  }
}
