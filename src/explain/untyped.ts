import { type Codec, labelOf } from '../codec/codec.js'
import { innerTypes } from '../codec/shape.js'
import { isArray, isObject } from '../data/kind.js'
import { addIfNew, lazy } from '../data/memo.js'
import { attempt } from '../failure.js'
import { currentOf } from '../plan/member.js'
import { planOf, subclassesOf } from '../plan/model-plans.js'
import type { ModelPlan, Property } from '../plan/plan.js'
import type { Explanation, Visit } from './explain.js'

/** In every model that the type names or that a sample led to. */
export function untypedIn(
  root: Codec,
  visits: Visit[],
  args: readonly unknown[],
): Explanation['untyped'] {
  const found = new Map<string, Explanation['untyped'][number]>()
  const seen = new Set<unknown>()

  function inType({ shape }: Codec): void {
    if (!addIfNew(seen, shape)) return
    for (const { codec } of innerTypes(shape)) inType(codec)
    if (shape.kind !== 'model') return
    inPlan(planOf(shape))
    for (const [, Class] of subclassesOf(planOf(shape))) inPlan(planOf({ Class, site: shape.site }))
  }

  function inPlan(plan: ModelPlan): void {
    if (!addIfNew(seen, plan)) return
    const blank = lazy(
      () =>
        (!plan.create &&
          attempt(() => new (plan.Class as new (...args: unknown[]) => object)(...args))) ||
        {},
    )
    for (const property of plan.properties.filter(({ isRead }) => isRead)) {
      const { site, name, codec } = property
      if (isUntyped(property, blank))
        found.set(labelOf(site), { model: site.model, property: name })
      inType(codec)
    }
  }

  inType(root)
  for (const { plan } of visits) inPlan(plan)
  return [...found.values()]
}

function isUntyped(property: Property, blank: () => object): boolean {
  const { options, codec, access } = property
  if (options.type ?? options.deserialize ?? options.parent ?? codec.shape.kind !== 'any')
    return false
  // The class of an initial value is a type too.
  const initial = access.isField ? attempt(() => currentOf(property, blank())) : undefined
  return isArray(initial) || !(isObject(initial) || typeof initial === 'bigint')
}
