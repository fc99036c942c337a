// What a type may look at in a document. Wishes form a graph, with cycles for recursive types.
import { type Codec, membersIn, type ModelShape, type UnionShape } from '../codec/codec.js'
import { isIndex } from '../data/json.js'
import { isObject, isSubclass } from '../data/kind.js'
import { obtain } from '../data/memo.js'
import { revision } from '../declare/storage.js'
import { attempt } from '../failure.js'
import { type Path, type Route, routesOf, wildcardsIn } from '../path/parse.js'
import { lifted, pathsIn } from '../plan/flatten.js'
import type { ModelPlan, Planner, Property } from '../plan/plan.js'
import type { KeySelector } from '../query/selector.js'

export class Wish {
  /** Its reader may look at anything in the value. */
  isWhole = false
  readonly keys = new Map<string, Wish>()
  /** For an array's elements, and for an object's values under any key. */
  readonly elements: Wish[] = []
  readonly values: Wish[] = []
  /** Other wishes for the same value. */
  readonly also: Wish[] = []

  /** The wish at the end of a route. An index may be a key too, and stands for all elements. */
  at(route: Route): Wish {
    return route.reduce((wish: Wish, segment) => {
      const inner =
        typeof segment === 'object'
          ? new Wish()
          : obtain(wish.keys, String(segment), () => new Wish())
      if (typeof segment === 'object' || isIndex(segment)) wish.elements.push(inner)
      for (const { keys } of (isObject(segment) && (segment as KeySelector).conditions) || [])
        inner.at(keys)
      return inner
    }, this)
  }
}

/** The wishes of one type, and what they rest on. */
export class Wishes {
  readonly root: Wish
  /** The type looks all over its document, as `identity` does. */
  needsAll = false
  /** A hook may pass on a number, whose digits then depend on the others anywhere in the text. */
  comparesNumbers = false
  readonly #revision = revision()
  readonly #made = new Map<unknown, Wish>()
  readonly #hierarchies: [ReadonlyMap<unknown, unknown>, number][] = []

  constructor(codec: Codec, envelope: Path | undefined, readsEnvelope: boolean) {
    this.root = new Wish()
    for (const route of envelope ? routesOf(envelope) : [[]])
      this.root.at(route).also.push(this.#of(codec))
    this.root.isWhole = !!envelope && readsEnvelope
  }

  /** Has a class changed, or a subclass loaded, since? */
  get isOutdated(): boolean {
    return (
      revision() !== this.#revision ||
      this.#hierarchies.some(([subclasses, size]) => subclasses.size !== size)
    )
  }

  #once(key: unknown, fill: (wish: Wish) => void): Wish {
    let wish = this.#made.get(key)
    if (!wish) {
      this.#made.set(key, (wish = new Wish()))
      fill(wish)
    }
    return wish
  }

  #of({ shape }: Codec): Wish {
    return this.#once(shape, (wish) => {
      if (shape.kind === 'model') wish.also.push(this.#ofClass(shape))
      else if (shape.kind === 'lazy') wish.also.push(this.#of(shape.target()))
      else if (shape.kind === 'union') this.#union(wish, shape)
      else if (shape.kind === 'tuple') wish.elements.push(...shape.of.map((part) => this.#of(part)))
      else if ('of' in shape) {
        const element = this.#of(shape.of)
        wish.elements.push(element)
        if (shape.kind !== 'list') wish.values.push(element)
        if (shape.takesOne) wish.also.push(element)
      } else wish.isWhole = true
    })
  }

  /** Each `[*]`, and `paths`, takes a level of lists off the type. */
  #below(codec: Codec, levels: number): Wish[] {
    const { shape } = codec
    if (levels === 0) return [this.#of(codec)]
    if (!('of' in shape)) return [Object.assign(new Wish(), { isWhole: true })]
    return [shape.of].flat().flatMap((element) => this.#below(element, levels - 1))
  }

  #union(wish: Wish, union: UnionShape): void {
    const { form } = union
    const contents = membersIn(union).map((member) => this.#of(member))
    if (typeof form === 'object') for (const route of routesOf(form)) wish.at(route)
    wish[form === 'object' ? 'values' : form === 'array' ? 'elements' : 'also'].push(...contents)
  }

  #ofClass({ Class, site }: Pick<ModelShape, 'Class' | 'site'>): Wish {
    // A filter is the user's to be called, and only takes properties away.
    const planner = (site.models as Planner).with({ filter: undefined })
    // A class with a mistake fails when it meets a value, and not before.
    const plan = attempt(() => planner.plan(Class, site))
    return this.#once(plan, (wish) => {
      if (!plan) return void (wish.isWhole = true)
      const { hierarchy, taggings } = plan
      this.#model(wish, plan)
      for (const { path } of taggings) for (const route of routesOf(path)) wish.at(route)
      if (!hierarchy) return
      this.#hierarchies.push([hierarchy.subclasses, hierarchy.subclasses.size])
      for (const Subclass of hierarchy.subclasses.values()) {
        if (isSubclass(Subclass, Class)) wish.also.push(this.#ofClass({ Class: Subclass, site }))
      }
    })
  }

  #model(wish: Wish, plan: ModelPlan): void {
    const { identity, unknownKeys, form, fieldsOf, properties } = plan
    if (identity) this.needsAll = true
    if (unknownKeys !== 'ignore' || form === 'value' || fieldsOf) wish.isWhole = true
    for (const property of properties) if (property.isRead) this.#property(wish, property)
  }

  #property(wish: Wish, property: Property): void {
    const { options, flattened, codec, isRead } = property
    const seesJson = isRead && !!(options.beforeDeserialize ?? options.deserialize)
    if (options.beforeDeserialize) this.comparesNumbers = true
    if (options.rest || (flattened && seesJson)) wish.isWhole = true
    // Hidden paths too say whether a flattened model is there.
    for (const inner of flattened?.properties ?? []) this.#property(wish, lifted(inner, property))
    // Even where it is not followed, the type may hold one that needs all.
    if (isRead) this.#of(codec)
    for (const path of pathsIn(property)) {
      if (path.mistakenAt) this.needsAll = true
      const wishes = isRead ? this.#below(codec, wildcardsIn(path) + (options.paths ? 1 : 0)) : []
      for (const route of routesOf(path)) {
        const leaf = wish.at(route)
        if (seesJson) leaf.isWhole = true
        else leaf.also.push(...wishes)
      }
    }
  }
}
