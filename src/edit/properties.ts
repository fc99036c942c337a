// Each written property of a model: by its parts where it can be, and else by what it writes.
import { descend, frameAt } from '../codec/frame.js'
import { locate } from '../codec/locate.js'
import { classOf, isContainer, isNullish, isObject, isRecord } from '../data/kind.js'
import { obtain } from '../data/memo.js'
import { attempt, blame } from '../failure.js'
import { wildcardsIn } from '../path/parse.js'
import type { Place } from '../path/place.js'
import { leavesOf } from '../plan/flatten.js'
import { currentOf } from '../plan/member.js'
import { planOf } from '../plan/model-plans.js'
import type { ModelPlan, Property, WriteStep } from '../plan/plan.js'
import { placeOf } from '../plan/read-step.js'
import { runWrite } from '../plan/step.js'
import { hasWritingHook } from '../plan/write-step.js'
import type { Comparison } from './comparison.js'
import type { Draft } from './draft.js'
import type { Form, Sides } from './form.js'
import { coversSource, dropsSource, isSameJson } from './json-form.js'
import { place } from './placing.js'
import { isSameRoute, routesBeside, type Scene, seenFrom, writtenIn } from './scene.js'

const hasReadingHook = ({ options }: Property): boolean =>
  !!(options.beforeDeserialize ?? options.deserialize ?? options.afterDeserialize)

export function editProperties(
  plan: ModelPlan,
  draft: Draft,
  before: object,
  after: object,
  sides: Sides,
  comparison: Comparison,
): void {
  editAll({ plan, draft, instances: [before, after], sides, comparison, taken: [] })
}

function editAll(outer: Scene): void {
  const { plan, instances, sides } = outer
  const [old, now] = instances.map((instance, side) =>
    descend(sides[side], undefined, instance, instance),
  )
  const scene: Scene = { ...outer, sides: [old, now] }
  for (const property of writtenIn(plan)) {
    try {
      editProperty(property, scene)
    } catch (thrown) {
      const step = stepOf(property, plan)
      throw blame(
        locate(thrown, frameAt(frameAt(now, undefined, scene.draft), undefined, step.place)),
        plan.name,
        property.name,
      )
    }
  }
}

const places = new WeakMap<Property, Place>()

const placeIn = (property: Property, { claims }: ModelPlan): Place =>
  obtain(places, property, () => placeOf(property, claims))

const stepOf = ({ name }: Property, plan: ModelPlan): WriteStep =>
  plan.writing().steps.find((step) => step.name === name) as WriteStep

/** What the property writes for one side, with all of its options. */
function writtenBy(
  property: Property,
  side: 0 | 1,
  { plan, draft, instances, sides }: Scene,
): unknown {
  const instance = instances[side]
  return (
    instance &&
    runWrite(
      plan,
      stepOf(property, plan),
      instance,
      frameAt(frameAt(sides[side], undefined, draft), undefined),
    )
  )
}

function editProperty(own: Property, scene: Scene): void {
  const { plan, draft, instances, comparison } = scene
  const [before, after] = instances.map((instance) => instance && currentOf(own, instance))
  const isPlain = !hasWritingHook(own) && own.codec.shape.kind !== 'any' && instances.every(Boolean)
  if (before === after && !isObject(before) && isPlain) return
  const property = seenFrom(scene.holder, own)
  const { paths, options, flattened } = property
  if (paths.length === 1 && scene.taken.some((route) => isSameRoute(route, paths[0].segments)))
    return

  const source = attempt(() => placeIn(property, plan).read(draft.data, comparison.reading))
  const isAbsent = [options.paths ? source : [source]]
    .flat()
    .every((json) => json === undefined || (json === null && options.nulls === 'skip'))
  const byParts = (old: unknown): void =>
    flattened
      ? editFlattened(property, old, after, scene)
      : place(property, comparison.formOf(own.codec), old, after, scene)
  if (!isAbsent && !mayDiffer(own, before, source, scene)) return byParts(before)

  const [old, now] = [writtenBy(own, 0, scene), writtenBy(own, 1, scene)]
  const isSame = isSameJson(old, now)
  // Of an initial value, nothing is in the source yet.
  if (isAbsent && now !== undefined) {
    if (isSame) return
    return flattened && !hasWritingHook(own)
      ? byParts(undefined)
      : placeJson(own, comparison.json, undefined, now, scene)
  }
  if (isSame) return
  const isMade = hasReadingHook(own) && !passesOn(own, source, scene)
  if (
    !isMade &&
    !hasWritingHook(own) &&
    now !== undefined &&
    !isRawView(own, before, source, scene)
  )
    return byParts(before)
  const isSafe =
    !isMade ||
    flattened ||
    (coversSource(old, source) && !(paths.some(wildcardsIn) && isReordered(old, source)))
  if (!isSafe)
    throw dropsSource(
      placeIn(property, plan)
        .locate(draft.data, [])
        .reduce((at, key) => at.child(key), draft),
    )
  placeJson(own, isMade ? comparison.made : comparison.json, old, now, scene)
}

/** May the property write something other than its type does, or refuse to? */
function mayDiffer(property: Property, before: unknown, source: unknown, scene: Scene): boolean {
  const { options, paths } = property
  return (
    hasReadingHook(property) ||
    hasWritingHook(property) ||
    !!options.omit ||
    !!options.paths ||
    paths.some(({ query }) => query) ||
    isRawView(property, before, source, scene)
  )
}

/** Its JSON is compared as it is written: without what others hide, and as the tag that it mirrors. */
function isRawView(
  { paths, codec, options }: Property,
  before: unknown,
  source: unknown,
  { plan }: Scene,
): boolean {
  const isTag = plan.taggings.some(({ path }) =>
    paths.some(({ segments }) => isSameRoute(segments, path.segments)),
  )
  return isTag || (codec.shape.kind === 'any' && !options.rest && isSameJson(before, source))
}

/** The hook that turns `false` into `null` leaves an object as it is. */
function passesOn({ options }: Property, source: unknown, { draft, sides }: Scene): boolean {
  if (options.deserialize ?? options.afterDeserialize ?? !isContainer(source)) return false
  return (
    options.beforeDeserialize?.(source, { context: sides[0].call.context, source: draft.data }) ===
    source
  )
}

function isReordered(written: unknown, source: unknown): boolean {
  const texts = (list: unknown): string[] => [list].flat().map((json) => JSON.stringify(json))
  const [olds, sources] = [texts(written), texts(source)]
  return olds.join() !== sources.join() && olds.sort().join() === sources.sort().join()
}

function editFlattened(property: Property, before: unknown, after: unknown, scene: Scene): void {
  const { codec, flattened, site, name } = property
  if (!isNullish(after) && !isRecord(after))
    scene.comparison.formOf(codec).write(after, scene.sides[1], scene.draft)
  const [old, now] = [before, after].map((value) => (isObject(value) ? value : undefined))
  const planIn = (instance?: object): ModelPlan | undefined =>
    instance &&
    (site.models.has(classOf(instance)) ? planOf({ Class: classOf(instance), site }) : flattened)
  const [was, is] = [planIn(old), planIn(now)]
  const inner = {
    ...scene,
    holder: property,
    taken: [...scene.taken, ...routesBeside(name, scene)],
  }
  if (was && was !== is) editAll({ ...inner, plan: was, instances: [old, undefined] })
  if (is) editAll({ ...inner, plan: is, instances: [was === is ? old : undefined, now] })
}

/** Places what a property writes. A flattened model's keys have its own affixes, but not yet its holder's. */
function placeJson(own: Property, form: Form, old: unknown, now: unknown, scene: Scene): void {
  if (!own.flattened) return place(seenFrom(scene.holder, own), form, old, now, scene)
  const taken = [...scene.taken, ...routesBeside(own.name, scene)]
  for (const leaf of leavesOf(own).filter(({ isWritten }) => isWritten)) {
    const pick = (json: unknown): unknown =>
      attempt(() => placeOf({ ...leaf, alternatives: [] }, scene.plan.claims).read(json))
    const seen = seenFrom(scene.holder, leaf)
    if (!taken.some((route) => isSameRoute(route, seen.paths[0].segments)))
      place(seen, form, pick(old), pick(now), scene)
  }
}
