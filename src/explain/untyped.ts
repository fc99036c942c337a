import { type Codec, labelOf, membersIn } from '../codec/codec.js'
import { isArray, isObject, isSubclass } from '../data/kind.js'
import { lazy } from '../data/memo.js'
import { attempt } from '../failure.js'
import { currentOf } from '../plan/member.js'
import type { ModelPlan, Property } from '../plan/plan.js'
import { planOf } from '../plan/survey.js'
import type { Explanation, Visit } from './explain.js'

/** In every model that the type names or that a sample led to. */
export function untypedIn(
  root: Codec,
  visits: Visit[],
  args: readonly unknown[],
): Explanation['untyped'] {
  const found = new Map<string, Explanation['untyped'][number]>()
  const seen = new Set<unknown>()
  const isNew = (item: unknown): boolean => seen.size < seen.add(item).size

  function inType({ shape }: Codec): void {
    if (!isNew(shape)) return
    if (shape.kind === 'lazy') inType(shape.target())
    else if (shape.kind === 'jsonString') inType(shape.content)
    else if (shape.kind === 'union') membersIn(shape).forEach(inType)
    else if ('of' in shape) [shape.of].flat().forEach(inType)
    else if (shape.kind === 'model') {
      const subclasses = [...(planOf(shape).hierarchy?.subclasses.values() ?? [])].filter((Class) =>
        isSubclass(Class, shape.Class),
      )
      for (const Class of [shape.Class, ...subclasses]) inPlan(planOf({ Class, site: shape.site }))
    }
  }

  function inPlan(plan: ModelPlan): void {
    if (!isNew(plan)) return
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
