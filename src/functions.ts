// The top-level functions: the mapper with default options.
import {
  bindDeserialize,
  bindDeserializeArray,
  bindDeserializeInto,
  bindSafeDeserialize,
  bindSerialize,
  bindSerializeAs,
  bindStringify,
} from './calls.js'
import { defaultEngine } from './compiler/server.js'
import { setUp, type Setup } from './compiler/setup.js'
import type { Mapper } from './mapper-type.js'

export const DEFAULTS: Setup = /* @__PURE__ */ setUp({}, defaultEngine)

/**
 * Reads one value from parsed data, JSON text or bytes. Arguments after the class go to its
 * constructor. Bad data throws a `MappingError` that says where.
 */
export const deserialize: Mapper['deserialize'] = /* @__PURE__ */ bindDeserialize(DEFAULTS)

/** Reads a list. Each element gets the constructor arguments. */
export const deserializeArray: Mapper['deserializeArray'] =
  /* @__PURE__ */ bindDeserializeArray(DEFAULTS)

/** Like `deserialize`, but gives every data error, up to 100, and throws none of them. */
export const safeDeserialize: Mapper['safeDeserialize'] =
  /* @__PURE__ */ bindSafeDeserialize(DEFAULTS)

/** Updates an instance with the keys that are present, or leaves it as it is and throws. */
export const deserializeInto: Mapper['deserializeInto'] =
  /* @__PURE__ */ bindDeserializeInto(DEFAULTS)

/** An instance, or an array of them, as JSON data that shares no object with it. */
export const serialize: Mapper['serialize'] = /* @__PURE__ */ bindSerialize(DEFAULTS)

/** A value as JSON data, by a stated type: for a spread copy, a partial object, a collection. */
export const serializeAs: Mapper['serializeAs'] = /* @__PURE__ */ bindSerializeAs(DEFAULTS)

/** `JSON.stringify(serialize(instance))`, only faster. */
export const stringify: Mapper['stringify'] = /* @__PURE__ */ bindStringify(DEFAULTS)
