// From samples to classes: nested objects become paths, and the objects in lists become classes.
import { obtain } from '../data/memo.js'
import { spellRoute } from '../path/spell.js'
import { nameClasses, nameFields } from './names.js'
import { dictionaryValues } from './records.js'
import type { Sample } from './sample.js'

export interface InferredModel {
  /** The keys that lead to it, from which it is named. */
  readonly keys: readonly string[]
  name: string
  readonly fields: Field[]
  /** It has a key that no path can name. */
  hasProto: boolean
}

export interface Field {
  name: string
  /** `undefined` for `rest`. */
  readonly path: string | undefined
  readonly keys: readonly string[]
  readonly type: Typing
  readonly isOptional: boolean
}

/** A type as a decorator states it, and as TypeScript does. Classes are named last. */
export interface Typing {
  readonly stated: () => string
  readonly annotation: () => string
  /** What the samples left open. */
  readonly note?: string
}

const fixed = (stated: string, annotation: string, note?: string): Typing => ({
  stated: () => stated,
  annotation: () => annotation,
  note,
})

/** The classes in the order in which they can be declared, the root's last. */
export function modelsOf(root: Sample, name: string): InferredModel[] {
  const builder = new ModelBuilder()
  const values = dictionaryValues(root)
  const type = values && builder.typingOf(root, [name])
  const main = type
    ? {
        keys: [],
        name,
        hasProto: false,
        fields: [{ name: 'entries', path: undefined, keys: [], type, isOptional: false }],
      }
    : { ...builder.modelOf(root, []), name }
  const models = [...builder.models.values()]
  nameClasses(models, name)
  return [...models, main]
}

class ModelBuilder {
  /** Lists of the same shape share a class. */
  readonly models = new Map<string, InferredModel>()

  modelOf(sample: Sample, keys: readonly string[]): InferredModel {
    const model: InferredModel = { keys, name: `#${this.models.size}`, fields: [], hasProto: false }
    const addFields = (holder: Sample, route: string[]): void => {
      for (const [key, inner] of holder.keys) {
        const own = [...route, key]
        if (key === '__proto__') model.hasProto = true
        else if (hasFields(inner)) addFields(inner, own)
        else {
          const type = this.typingOf(inner, [...keys, ...own])
          model.fields.push({
            name: '',
            path: pathOf(own, sample),
            keys: own,
            type,
            isOptional: inner.count < sample.objects,
          })
        }
      }
    }
    addFields(sample, [])
    nameFields(model.fields)
    return model
  }

  typingOf(sample: Sample, keys: readonly string[]): Typing {
    const typing = this.#withoutNull(sample, keys)
    const annotation = (): string =>
      typing.annotation() + (typing.annotation() === 'unknown' ? '' : ' | null')
    return sample.nulls > 0 ? { ...typing, annotation } : typing
  }

  #withoutNull(sample: Sample, keys: readonly string[]): Typing {
    if (sample.kinds.size === 0) return fixed('Object', 'unknown', 'The samples have only null.')
    if (sample.isOnly('day')) return fixed('dateOnly', 'Date')
    if (sample.isOnly('day', 'date')) return fixed('Date', 'Date')
    if (sample.isOnly('day', 'date', 'zoneless'))
      return fixed(
        'Date',
        'Date',
        'The samples have no time zone here, so it is read and written as UTC.',
      )
    if (sample.isOnly('day', 'date', 'zoneless', 'string')) return fixed('String', 'string')
    if (sample.isOnly('boolean')) return fixed('Boolean', 'boolean')
    if (sample.isOnly('integer', 'unsafe') && sample.kinds.has('unsafe'))
      return fixed('jsonNumber(BigInt)', 'bigint')
    if (sample.isOnly('array')) return this.#listOf(sample.element, keys)
    if (sample.isOnly('object')) return this.#objectOf(sample, keys)
    const note = sample.holds('unsafe')
      ? 'The samples have a long number here, which this type rounds.'
      : undefined
    return sample.isOnly('integer', 'unsafe', 'fraction')
      ? fixed('Number', 'number', note)
      : fixed('Object', 'unknown', note)
  }

  #listOf(element: Sample | undefined, keys: readonly string[]): Typing {
    if (!element) return fixed('Object', 'unknown[]', 'The samples have only empty lists.')
    const { stated, annotation, note } = this.typingOf(element, keys)
    const grouped = (): string =>
      annotation().endsWith(' | null') ? `(${annotation()})` : annotation()
    return { stated: () => `arrayOf(${stated()})`, annotation: () => `${grouped()}[]`, note }
  }

  #objectOf(sample: Sample, keys: readonly string[]): Typing {
    if (sample.keys.size === 0)
      return fixed('Object', 'Record<string, unknown>', 'The samples have only empty objects.')
    const values = dictionaryValues(sample)
    if (values) {
      const { stated, annotation, note } = this.typingOf(values, keys)
      return {
        stated: () => `recordOf(${stated()})`,
        annotation: () => `Record<string, ${annotation()}>`,
        note,
      }
    }
    const own = this.modelOf(sample, keys)
    const shape = JSON.stringify(
      own.fields.map(({ path, type, isOptional }) => [
        path,
        type.stated(),
        type.annotation(),
        isOptional,
      ]),
    )
    const model = obtain(this.models, shape, () =>
      Object.assign(own, { name: `#${this.models.size}` }),
    )
    return { stated: () => model.name, annotation: () => model.name }
  }
}

/** Is it an object whose keys become its holder's properties? */
const hasFields = (sample: Sample): boolean =>
  sample.keys.size > 0 &&
  (sample.isPicked || (sample.isOnly('object') && !dictionaryValues(sample)))

/** Where the object also has the whole path as one key, brackets keep the two apart. */
function pathOf(route: string[], { keys }: Sample): string {
  const path = spellRoute(route)
  return route.length > 1 && keys.has(path) ? path.replace(/\.([^."\]]+)$/, '["$1"]') : path
}
