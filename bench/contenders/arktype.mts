import { type } from 'arktype'
import { wireShape } from '../wire-shape.mjs'
import type { Contender } from '../workload.mjs'
import handWritten from './hand-written.mjs'

const schema = wireShape({
  string: type.string,
  number: type.number,
  boolean: type.boolean,
  object: (fields) => type.raw(fields),
  array: (element) => element.array(),
  optional: (value) => value.optional(),
  nullable: (value) => value.or('null'),
})

export default { read: (json) => handWritten.read(schema.assert(json)) } satisfies Contender
