import { compose } from '../codec/composed.js'
import type { ComposedType } from '../codec/type.js'
import { isArray, isScalar } from '../data/kind.js'
import { mismatch } from '../failure.js'

type Literal = string | number | boolean | null
type Values = readonly Literal[] | Readonly<Record<string, Literal>>
type Member<V> = V extends readonly (infer Element)[] ? Element : V[keyof V]

/** One of a TypeScript enum's values or a list's. Any other is an error, or reads as `fallback`. */
export function enumOf<const V extends Values, const Fallback extends Literal = never>(
  values: V,
  { fallback }: { fallback?: Fallback } = {},
): ComposedType<Member<V> | Fallback> {
  const members = valuesOf(values)
  const known = new Set<unknown>(members)
  const byText = new Map(members.map((member) => [String(member), member]))
  const name = `one of ${members.map((member) => JSON.stringify(member)).join(', ')}`
  return compose(({ strict }) => ({
    name,
    shape: fallback === undefined ? { kind: 'enum', values: members } : { kind: 'scalar' },
    holds: (value) => known.has(value) || value === fallback,
    read(json) {
      if (known.has(json)) return json
      if (isScalar(json)) {
        const value = (strict ? undefined : byText.get(String(json))) ?? fallback
        if (value !== undefined) return value
      }
      throw mismatch(name, json)
    },
    write: (value) => value,
  }))
}

function valuesOf(values: Values): Literal[] {
  if (isArray(values)) return values as Literal[]
  const table = values as Record<string, Literal>
  // A numeric enum also maps each number back to its name.
  const isReverse = (key: string): boolean =>
    typeof table[key] === 'string' && table[table[key]] === Number(key)
  return Object.keys(table)
    .filter((key) => !isReverse(key))
    .map((key) => table[key])
}
