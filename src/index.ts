export { base64 } from './types/base64.js'
export { arrayOf, mapOf, recordOf, setOf } from './types/collections.js'
export { codec } from './types/custom.js'
export { enumOf } from './types/enum.js'
export { jsonString } from './types/json-string.js'
export { oneOf } from './types/one-of.js'
export { dateOnly, unixMillis, unixSeconds } from './types/dates/timestamps.js'
export type { ComposedType, Ref, Scope, Type, ValueOf } from './codec/type.js'
export { withTypes } from './types/with-types.js'
export { defineModel, type ModelDefinition } from './declare/define-model.js'
export type {
  CheckedDecorator,
  ElementsDecorator,
  MemberDecorator,
} from './declare/field-checks.js'
export { JsonProperty } from './declare/json-property.js'
export type { Class } from './data/kind.js'
export type {
  ClassOptions,
  MapperOptions,
  Naming,
  PropertyOptions,
  Validator,
} from './declare/options.js'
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
export { createMapper } from './mapper.js'
export type { Constructor, Mapper, SafeResult } from './mapper-type.js'
export { type Query } from './path/parse.js'
export { query } from './query/query.js'
export { jsonNumber } from './types/json-number.js'
export { oneOrMany } from './types/one-or-many.js'
