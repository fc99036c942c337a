import * as S from 'sury'
import { wireShape } from '../wire-shape.mjs'
import type { Contender, Json } from '../workload.mjs'
import handWritten from './hand-written.mjs'

const parse: Json = S.parseOrThrow(
  wireShape({ ...S, object: S.schema, nullable: (value) => S.union([value, null]) }),
)

export default { read: (json) => handWritten.read(parse(json)) } satisfies Contender
