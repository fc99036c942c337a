import { type Fields, isArray, isObject, isPlainObject, isThenable } from '../data/kind.js'
import type { PropertyOptions } from '../declare/options.js'
import { type Fault, mistake } from '../errors.js'
import { fail, Failure } from '../failure.js'
import type { Key } from '../path/parse.js'

interface Issue {
  readonly message: string
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[]
}

/** A function that throws unless a value is valid. */
export function validatorOf(
  validate: NonNullable<PropertyOptions['validate']>,
  where: string,
): (value: unknown) => void {
  // A promise is truthy and has no issues, so it would pass for a yes.
  function settled<T>(result: T): T {
    if (!isThenable(result)) return result
    result.then(undefined, () => undefined)
    throw mistake(where, 'validate must be synchronous, but returned a Promise')
  }

  // Asked first, since some libraries' schemas are functions too.
  if ('~standard' in validate) {
    const schema = validate['~standard']
    return (value) => {
      if (value === undefined) return
      const { issues } = settled(schema.validate(value)) as { issues?: readonly Issue[] }
      if (issues) throw new Failure(Array.from(issues, (issue) => toFault(issue, value)))
    }
  }
  return (value) => {
    if (!settled(validate(value))) throw fail('invalid', 'Failed validation')
  }
}

/** The issue's path is one in the mapped value. It is the document's too, as far as that is plain. */
function toFault({ message, path = [] }: Issue, value: unknown): Fault {
  const keys: Key[] = []
  for (const segment of path) {
    if (!isArray(value) && !isPlainObject(value)) break
    const key = (isObject(segment) ? segment.key : segment) as Key
    keys.push(key)
    value = (value as Fields)[key]
  }
  return { code: 'invalid', reason: message, path: keys }
}
