import { isUnsafeInteger } from '../data/decimal.js'
import { type Fields, isArray } from '../data/kind.js'
import { obtain } from '../data/memo.js'
import { parseIso } from '../types/dates/date-text.js'

export type Kind =
  | 'string'
  | 'day'
  | 'date'
  | 'zoneless'
  | 'integer'
  | 'unsafe'
  | 'fraction'
  | 'boolean'
  | 'object'
  | 'array'
  | 'other'

/** What lies deeper stays a plain value. */
const MAX_DEPTH = 40

/** All that the samples have at one place. It keeps kinds and counts, and no value. */
export class Sample {
  /** How many values there were, and how many of them were null or objects. */
  count = 0
  nulls = 0
  objects = 0
  readonly kinds = new Set<Kind>()
  readonly keys = new Map<string, Sample>()
  element: Sample | undefined
  /** `--pick` has chosen among its keys. */
  isPicked = false

  add(json: unknown, depth = 0): void {
    this.count++
    if (json === null) return void this.nulls++
    const kind = depth > MAX_DEPTH ? 'other' : this.#kindOf(json)
    this.kinds.add(kind)
    if (kind === 'array')
      for (const each of json as unknown[]) (this.element ??= new Sample()).add(each, depth + 1)
    if (kind !== 'object') return
    this.objects++
    for (const key of Object.keys(json as Fields))
      this.#at(key).add((json as Fields)[key], depth + 1)
  }

  merge(other: Sample): this {
    this.count += other.count
    this.nulls += other.nulls
    this.objects += other.objects
    for (const kind of other.kinds) this.kinds.add(kind)
    for (const [key, inner] of other.keys) this.#at(key).merge(inner)
    if (other.element) (this.element ??= new Sample()).merge(other.element)
    return this
  }

  isOnly(...kinds: Kind[]): boolean {
    return this.kinds.size > 0 && [...this.kinds].every((kind) => kinds.includes(kind))
  }

  /** Is there such a value here, or anywhere below? */
  holds(kind: Kind): boolean {
    return (
      this.kinds.has(kind) ||
      [...this.keys.values(), this.element].some((inner) => inner?.holds(kind))
    )
  }

  #at(key: string): Sample {
    return obtain(this.keys, key, () => new Sample())
  }

  #kindOf(json: unknown): Kind {
    if (typeof json === 'string') {
      const isDate =
        !this.kinds.has('string') &&
        /^\d{4}-\d\d-\d\d(?:$|[T ]\d\d:)/.test(json) &&
        !Number.isNaN(parseIso(json))
      if (!isDate) return 'string'
      return json.length === 10 ? 'day' : /[Z+-]/i.test(json.slice(10)) ? 'date' : 'zoneless'
    }
    if (typeof json !== 'number') return isArray(json) ? 'array' : (typeof json as Kind)
    if (isUnsafeInteger(json)) return 'unsafe'
    return Number.isInteger(json) ? 'integer' : Number.isFinite(json) ? 'fraction' : 'other'
  }
}
