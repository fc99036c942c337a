import { isEqual } from '../data/equal.js'
import { isArray, isMap, isPlainObject, isSet, isTypedArray } from '../data/kind.js'
import type { ValueOptions } from '../declare/options.js'
import { synchronous } from '../errors.js'

function isEmpty(value: unknown): boolean {
  if (isArray(value) || isTypedArray(value)) return value.length === 0
  if (isMap(value) || isSet(value)) return value.size === 0
  return isPlainObject(value) ? Object.keys(value).length === 0 : value === null || value === ''
}

export function omitterOf(
  omit: NonNullable<ValueOptions['omit']>,
  where: string,
): (value: unknown) => unknown {
  if (omit === 'null') return (value) => value === null
  if (omit === 'empty') return isEmpty
  if (typeof omit === 'object') return (value) => isEqual(value, omit.equals)
  return (value) => synchronous(omit(value), where, 'omit')
}
