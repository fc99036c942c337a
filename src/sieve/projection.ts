// A projection says which parts of a document a type may look at, as a query's does in a database.
// It is a graph with a node for each place, and with cycles for recursive types. For a model with
// the paths `id` and `labels[*].name`:
//
//   root ── id ──> whole
//        └─ labels ──> node ── elements ──> node ── name ──> whole
import type { Codec, Site } from '../codec/codec.js'
import { innerTypes, isLeaf, type ModelShape } from '../codec/shape.js'
import { isIndex } from '../data/json.js'
import { isObject } from '../data/kind.js'
import { obtain } from '../data/memo.js'
import { revision } from '../declare/storage.js'
import { attempt } from '../failure.js'
import { type Path, type Route, routesOf } from '../path/parse.js'
import { lifted, pathsIn } from '../plan/flatten.js'
import { subclassesOf, typeAtEnd } from '../plan/model-plans.js'
import type { ModelPlan, Planner, Property } from '../plan/plan.js'
import type { KeySelector } from '../query/selector.js'

export class ProjectionNode {
  /** Its reader may look at anything in the value. */
  isWhole = false
  readonly keys = new Map<string, ProjectionNode>()
  /** For each element of an array. */
  readonly elements: ProjectionNode[] = []
  /** For each value of an object, under any key. */
  readonly values: ProjectionNode[] = []
  /** Other nodes for this same value. */
  readonly same: ProjectionNode[] = []

  /** The node at the end of a route. An index may be a key too, and stands for all elements. */
  at(route: Route): ProjectionNode {
    return route.reduce((node: ProjectionNode, segment) => {
      const inner =
        typeof segment === 'object'
          ? new ProjectionNode()
          : obtain(node.keys, String(segment), () => new ProjectionNode())
      if (typeof segment === 'object' || isIndex(segment)) node.elements.push(inner)
      if (isObject(segment))
        for (const { keys } of (segment as KeySelector).conditions) inner.at(keys)
      return inner
    }, this)
  }
}

/** The projection of one type, and the declarations that it was made from. */
export class Projection {
  readonly root = new ProjectionNode()
  /** The type looks all over its document, as `identity` does. */
  needsAll = false
  /** A hook may pass on a number, whose digits then depend on the others anywhere in the text. */
  comparesNumbers = false
  readonly #revision = revision()
  readonly #nodes = new Map<unknown, ProjectionNode>()
  /** Each hierarchy's subclasses, and how many there were. */
  readonly #hierarchies: [ReadonlyMap<unknown, unknown>, number][] = []

  constructor(codec: Codec, envelope: Path | undefined, readsEnvelope: boolean) {
    for (const route of envelope ? routesOf(envelope) : [[]])
      this.root.at(route).same.push(this.#ofType(codec))
    this.root.isWhole = !!envelope && readsEnvelope
  }

  /** Has a class changed, or a subclass loaded, since? */
  get isOutdated(): boolean {
    return (
      revision() !== this.#revision ||
      this.#hierarchies.some(([subclasses, size]) => subclasses.size !== size)
    )
  }

  /** A node is stored before it is filled, so that a recursive type finds its own. */
  #nodeFor(key: unknown, fill: (node: ProjectionNode) => void): ProjectionNode {
    let node = this.#nodes.get(key)
    if (!node) {
      this.#nodes.set(key, (node = new ProjectionNode()))
      fill(node)
    }
    return node
  }

  #ofType({ shape }: Codec): ProjectionNode {
    return this.#nodeFor(shape, (node) => {
      if (isLeaf(shape)) node.isWhole = true
      if (shape.kind === 'model') node.same.push(this.#ofClass(shape))
      if (shape.kind === 'union' && isObject(shape.form)) {
        for (const route of routesOf(shape.form)) node.at(route)
      }
      for (const { codec, at } of innerTypes(shape)) node[at].push(this.#ofType(codec))
    })
  }

  #ofClass({ Class, site }: Pick<ModelShape, 'Class' | 'site'>): ProjectionNode {
    // The user's filter must not be called for this, and could only take properties away.
    const planner = (site.models as Planner).with({ filter: undefined })
    // A class with a mistake fails when it meets a value, and not before.
    const plan = attempt(() => planner.plan(Class, site))
    return this.#nodeFor(plan, (node) => {
      if (plan) this.#addModel(node, plan, site)
      else node.isWhole = true
    })
  }

  #addModel(node: ProjectionNode, plan: ModelPlan, site: Site): void {
    const { identity, unknownKeys, readsFrom, fieldsOf, properties, hierarchy, taggings } = plan
    if (identity) this.needsAll = true
    if (unknownKeys !== 'ignore' || readsFrom === 'value' || fieldsOf) node.isWhole = true
    for (const property of properties) if (property.isRead) this.#addProperty(node, property)
    for (const { path } of taggings) for (const route of routesOf(path)) node.at(route)
    if (hierarchy) this.#hierarchies.push([hierarchy.subclasses, hierarchy.subclasses.size])
    for (const [, Class] of subclassesOf(plan)) node.same.push(this.#ofClass({ Class, site }))
  }

  #addProperty(node: ProjectionNode, property: Property): void {
    const { options, flattened, codec, isRead } = property
    const isSeenByHook = isRead && !!(options.beforeDeserialize ?? options.deserialize)
    if (options.beforeDeserialize) this.comparesNumbers = true
    if (options.rest || (flattened && isSeenByHook)) node.isWhole = true
    // Hidden paths too say whether a flattened model is there.
    for (const inner of flattened?.properties ?? [])
      this.#addProperty(node, lifted(inner, property))
    // Even where its node is not used, the type may hold one that needs all.
    if (isRead) this.#ofType(codec)
    for (const path of pathsIn(property)) {
      if (path.mistakenAt) this.needsAll = true
      const type = typeAtEnd(property, path)
      for (const route of routesOf(path)) {
        const end = node.at(route)
        if (isSeenByHook || (isRead && !type)) end.isWhole = true
        else if (isRead && type) end.same.push(this.#ofType(type))
      }
    }
  }
}
