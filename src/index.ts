export { base64 } from './codecs/base64.js'
export { arrayOf, mapOf, recordOf, setOf } from './codecs/collections.js'
export { codec } from './codecs/custom.js'
export { enumOf } from './codecs/enum.js'
export { jsonString } from './codecs/json-string.js'
export { oneOf } from './codecs/one-of.js'
export { dateOnly, unixMillis, unixSeconds } from './codecs/timestamps.js'
export type { ComposedType, Ref, Scope, Type, ValueOf } from './codecs/type.js'
export { withTypes } from './codecs/with-types.js'
export { defineModel, type ModelDefinition } from './declare/define-model.js'
export { JsonProperty } from './declare/json-property.js'
export type { ClassOptions, MapperOptions, PropertyOptions } from './declare/options.js'
export { Serializable } from './declare/serializable.js'
export { SerializableEntity } from './entity.js'
export {
  type ErrorCode,
  MappingError,
  RequiredPropertyError,
  SerializableError,
  TypeMismatchError,
  ValidatePropertyError,
} from './errors.js'
export {
  deserialize,
  deserializeArray,
  deserializeInto,
  safeDeserialize,
  serialize,
  serializeAs,
  stringify,
} from './functions.js'
export { createMapper, type Mapper, type SafeResult } from './mapper.js'
