import type { Type } from '../codec/type.js'
import { defaultMapper } from '../functions.js'
import type { Mapper } from '../mapper.js'
import { Describer } from './describer.js'
import { rootIn } from '../mapper-internals.js'
import type { JsonSchema } from './keywords.js'
import { atPath } from './nesting.js'

export type { JsonSchema }

/**
 * The nested JSON that a type reads, as a schema of draft 2020-12. It describes each value's own
 * form, as `strict` reads it; where a hook or a custom codec decides, it accepts anything.
 */
export function toJsonSchema(type: Type, mapper: Mapper = defaultMapper): JsonSchema {
  const { codec, plan } = rootIn(mapper, type)
  const describer = new Describer()
  const content = describer.root(codec)
  const { definitions } = describer
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    ...(plan?.root ? atPath(plan.root, content) : content),
    ...(definitions.size > 0 && { $defs: Object.fromEntries(definitions) }),
  }
}
