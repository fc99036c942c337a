import { obtain } from '../data/memo.js'
import type { Route } from '../path/parse.js'
import { lifted } from '../plan/flatten.js'
import type { ModelPlan, Property } from '../plan/plan.js'
import { idOf } from '../query/selector.js'
import type { Comparison } from './comparison.js'
import type { Draft } from './draft.js'
import type { Sides } from './form.js'

/** One model that is being compared. A flattened one has its holder's draft and rivals. */
export interface Scene {
  readonly plan: ModelPlan
  readonly draft: Draft
  readonly instances: readonly [before: object | undefined, after: object | undefined]
  readonly sides: Sides
  readonly comparison: Comparison
  /** The property that it is flattened by, as the object's own model sees that. */
  readonly holder?: Property
  /** The routes that a holder writes itself, and so wins. */
  readonly taken: readonly Route[]
}

export const seenFrom = (holder: Property | undefined, property: Property): Property =>
  holder ? lifted(property, holder) : property

const depthOf = ({ paths }: Property): number => paths[0]?.segments.length ?? 0

/** The deeper path comes later, and so wins, as in writing. */
const inOrders = new WeakMap<ModelPlan, Property[]>()
export const writtenIn = (plan: ModelPlan): Property[] =>
  obtain(inOrders, plan, () =>
    plan.properties.filter(({ isWritten }) => isWritten).sort((a, b) => depthOf(a) - depthOf(b)),
  )

export const isSameRoute = (a: Route, b: Route): boolean =>
  a.length === b.length && a.every((segment, at) => idOf(segment) === idOf(b[at]))

/** The routes that a model writes itself, tags included, but for one property's. */
export const routesBeside = (name: string, { plan, holder }: Scene): Route[] => [
  ...plan.tagPaths.map(({ segments }) => segments),
  ...writtenIn(plan)
    .filter((other) => other.name !== name)
    .flatMap((other) => seenFrom(holder, other).paths.map(({ segments }) => segments)),
]
