import * as z from 'zod'
import { wireShape } from '../wire-shape.mjs'
import type { Contender } from '../workload.mjs'
import handWritten from './hand-written.mjs'

z.config({ jitless: true })
const schema = wireShape({ ...z, string: z.string(), number: z.number(), boolean: z.boolean() })

export default { read: (json) => handWritten.read(schema.parse(json)) } satisfies Contender
