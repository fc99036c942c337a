import { compose } from '../codec/composed.js'
import type { ComposedType, Type, ValueOf } from '../codec/type.js'
import { createMemo } from '../data/memo.js'
import { mapCodec, recordCodec } from './dictionary.js'
import { arrayCodec, setCodec } from './list.js'
import { resolve } from './resolve.js'

// Equal calls give the same type, so `deserialize(text, arrayOf(User))` is resolved only once.
const intern = /* @__PURE__ */ createMemo()

/** An array whose elements are of a type. */
export function arrayOf<const T extends Type>(element: T): ComposedType<ValueOf<T>[]> {
  return intern(['array', element], () => compose((site) => arrayCodec(resolve(element, site))))
}

/** A `Set`, which is an array in JSON. */
export function setOf<const T extends Type>(element: T): ComposedType<Set<ValueOf<T>>> {
  return intern(['set', element], () => compose((site) => setCodec(resolve(element, site))))
}

/** A plain object with any keys, whose values are of a type. */
export function recordOf<const T extends Type>(value: T): ComposedType<Record<string, ValueOf<T>>> {
  return intern(['record', value], () => compose((site) => recordCodec(resolve(value, site), site)))
}

/** A `Map`, which is an object in JSON. `key` is the type that its keys are read as. */
export function mapOf<const T extends Type, K extends Type = StringConstructor>(
  value: T,
  { key }: { key?: K } = {},
): ComposedType<Map<ValueOf<K>, ValueOf<T>>> {
  return intern(['map', value, key], () =>
    compose((site) =>
      // A key is always text, so it has to convert even at a strict site.
      mapCodec(resolve(value, site), site, Map, key && resolve(key, { ...site, strict: false })),
    ),
  )
}
