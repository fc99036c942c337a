// The top-level functions: the mapper with default options.
import { createMapper, type Mapper } from './mapper.js'

export const defaultMapper: Mapper = createMapper()

/**
 * Reads one value from parsed data, JSON text or bytes. Arguments after the class go to its
 * constructor. Bad data throws a `MappingError` that says where.
 */
export const deserialize: Mapper['deserialize'] = defaultMapper.deserialize

/** Reads a list. Each element gets the constructor arguments. */
export const deserializeArray: Mapper['deserializeArray'] = defaultMapper.deserializeArray

/** Like `deserialize`, but gives every data error, up to 100, and throws none of them. */
export const safeDeserialize: Mapper['safeDeserialize'] = defaultMapper.safeDeserialize

/** Updates an instance with the keys that are present, or leaves it as it is and throws. */
export const deserializeInto: Mapper['deserializeInto'] = defaultMapper.deserializeInto

/** An instance, or an array of them, as JSON data that shares no object with it. */
export const serialize: Mapper['serialize'] = defaultMapper.serialize

/** A value as JSON data, by a stated type: for a spread copy, a partial object, a collection. */
export const serializeAs: Mapper['serializeAs'] = defaultMapper.serializeAs

/** `JSON.stringify(serialize(instance))`, only faster. */
export const stringify: Mapper['stringify'] = defaultMapper.stringify
