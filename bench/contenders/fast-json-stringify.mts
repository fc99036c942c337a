import build from 'fast-json-stringify'
import { wireShape } from '../wire-shape.mjs'
import type { Contender } from '../workload.mjs'
import handWritten from './hand-written.mjs'

const stringify = build(
  wireShape({
    string: { type: 'string' },
    number: { type: 'number' },
    boolean: { type: 'boolean' },
    object: (properties) => ({ type: 'object', properties }),
    array: (items) => ({ type: 'array', items }),
    optional: (schema) => schema,
    nullable: (schema) => ({ ...schema, nullable: true }),
  }),
)

export default {
  read: handWritten.read,
  writeText: (instance) => stringify(handWritten.write(instance)),
} satisfies Contender
