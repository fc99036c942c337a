// Finds the objects in a document that models could be read from, without reading them. It errs on
// the side of more: every subclass counts, whatever the tag, and a list stands for its elements.
import { type Codec, membersIn, type ModelShape } from '../codec/codec.js'
import { getOwn } from '../data/json.js'
import { type Class, isArray, isObject, isSubclass } from '../data/kind.js'
import { obtain } from '../data/memo.js'
import { slotsAt } from '../path/access.js'
import { routesIn } from './flatten.js'
import type { ModelPlan, Planner, Property } from './plan.js'

export const planOf = ({ Class, site }: Pick<ModelShape, 'Class' | 'site'>): ModelPlan =>
  (site.models as Planner).plan(Class, site)

export class Survey {
  readonly #seen = new Map<object, Set<unknown>>()

  /** `visit` gets each object, with the properties of a model that it may be. */
  constructor(readonly visit: (json: object, leaves: readonly Property[], Class?: Class) => void) {}

  model(json: object, leaves: readonly Property[], Class?: Class): void {
    this.visit(json, leaves, Class)
    for (const leaf of leaves) {
      if (leaf.options.rest) this.#dictionary(json, leaf.codec)
      for (const route of routesIn(leaf)) {
        for (const [holder, key] of slotsAt(json, route))
          this.value(getOwn(holder, key), leaf.codec)
      }
    }
  }

  value(json: unknown, codec: Codec): void {
    const { shape } = codec
    if (!isObject(json) || codec.passes || !this.#isNew(json, shape)) return
    if (isArray(json)) for (const element of json) this.value(element, codec)
    if (shape.kind === 'model') {
      const plan = planOf(shape)
      const subclasses = [...(plan.hierarchy?.subclasses.values() ?? [])]
      if (this.#isNew(json, plan)) this.model(json, plan.leaves(), plan.Class)
      for (const Class of subclasses.filter((Class) => isSubclass(Class, shape.Class))) {
        if (this.#isNew(json, Class)) this.value(json, shape.site.models.codec(Class, shape.site))
      }
    } else if (shape.kind === 'union') {
      const contents = shape.form === 'object' ? Object.values(json) : [json]
      for (const member of membersIn(shape)) {
        for (const content of contents) this.value(content, member)
      }
    } else if (shape.kind === 'lazy') this.value(json, shape.target())
    else if ('of' in shape) {
      if (shape.kind !== 'dictionary') for (const part of [shape.of].flat()) this.value(json, part)
      this.#dictionary(json, codec)
    }
  }

  #dictionary(json: object, { shape }: Codec): void {
    if (shape.kind !== 'dictionary' && shape.kind !== 'collection') return
    for (const value of Object.values(json)) this.value(value, shape.of)
  }

  #isNew(json: object, as: unknown): boolean {
    const seen = obtain(this.#seen, json, () => new Set())
    return seen.size < seen.add(as).size
  }
}
