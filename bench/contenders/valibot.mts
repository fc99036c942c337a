import * as v from 'valibot'
import { wireShape } from '../wire-shape.mjs'
import type { Contender } from '../workload.mjs'
import handWritten from './hand-written.mjs'

const schema = wireShape({ ...v, string: v.string(), number: v.number(), boolean: v.boolean() })

export default { read: (json) => handWritten.read(v.parse(schema, json)) } satisfies Contender
