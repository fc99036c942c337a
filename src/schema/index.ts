export { type JsonSchema, toJsonSchema } from './json-schema.js'
export { type StandardSchema, toStandardSchema } from './standard-schema.js'
export type { Dialect } from './targets.js'
