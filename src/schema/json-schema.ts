import type { Type } from '../codec/type.js'
import { setupOf } from '../mapper.js'
import type { Mapper } from '../mapper-type.js'
import type { Path } from '../path/parse.js'
import type { ModelPlan } from '../plan/plan.js'
import { Describer } from './describer.js'
import type { JsonSchema } from './keywords.js'
import { nest } from './nesting.js'

export type { JsonSchema }

/**
 * The nested JSON that a type reads, as a schema of draft 2020-12. It describes each value's own
 * form, as `strict` reads it; where a hook or a custom codec decides, it accepts anything.
 */
export function toJsonSchema(type: Type, mapper?: Mapper): JsonSchema {
  const { codec, plan } = setupOf(mapper).roots().of(type)
  const describer = new Describer()
  const content = describer.root(codec)
  const { definitions } = describer
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    ...(plan?.root ? envelopeOf(plan.root, plan, content) : content),
    ...(definitions.size > 0 && { $defs: Object.fromEntries(definitions) }),
  }
}

const envelopeOf = (
  { segments }: Path,
  { unknownKeys }: ModelPlan,
  schema: JsonSchema,
): JsonSchema =>
  nest(
    [{ route: segments, schema, required: segments.length }],
    typeof segments[0] === 'number',
    unknownKeys === 'reject',
  )
