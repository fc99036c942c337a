// A model is compared property by property, if it is still of the same class and has the same key.
import type { Codec, Tagging } from '../codec/codec.js'
import type { Frame } from '../codec/frame.js'
import { innerTypes, type ModelShape } from '../codec/shape.js'
import {
  classOf,
  type Fields,
  isContainer,
  isInstance,
  isNullish,
  isObject,
  isPlainObject,
  isRecord,
  isSameClass,
  isScalar,
  isSubclass,
} from '../data/kind.js'
import { boundedStore, obtain, type Store } from '../data/memo.js'
import { declarationOf } from '../declare/declaration.js'
import type { ClassOptions } from '../declare/options.js'
import { pickerOf } from '../path/place.js'
import { valueOf } from '../plan/member.js'
import { planOf } from '../plan/model-plans.js'
import type { ModelPlan } from '../plan/plan.js'
import type { Comparison } from './comparison.js'
import type { Draft } from './draft.js'
import { type Identifier, markKey, type Parts, type Sides } from './form.js'
import { markProperties } from './marking.js'
import { editProperties } from './properties.js'

/** The plan of a value's own class, where the type can hold it. A copy goes by the declared class. */
function planFor({ shape }: Codec, value: object): ModelPlan | undefined {
  const Class = classOf(value)
  if (shape.kind === 'union') {
    const shapes = innerTypes(shape).map(({ codec }) => codec.shape as ModelShape)
    const own =
      shapes.find((each) => isSameClass(each.Class, Class)) ??
      shapes.find((each) => isSubclass(Class, each.Class))
    return own && planOf({ Class, site: own.site })
  }
  const site = shape.kind === 'model' || shape.kind === 'any' ? shape.site : undefined
  if (site && !isPlainObject(value) && site.models.has(Class)) return planOf({ Class, site })
  return shape.kind === 'model' ? planOf(shape) : undefined
}

const keyOptions = new WeakMap<ModelPlan, { key?: ClassOptions['key'] }>()

function identify(plan: ModelPlan, value: object, frame: Frame): Identifier {
  const { key } = obtain(keyOptions, plan, ({ Class }) => declarationOf(Class).options)
  if (key === undefined || key === false) return key
  const parts = [key]
    .flat()
    .map((name) =>
      valueOf(value, name, plan.properties.find((each) => each.name === name)?.access.get),
    )
  if (parts.every(isNullish)) return null
  return JSON.stringify(parts.map((part) => (isScalar(part) ? part : plan.writeAny(part, frame))))
}

export function identifierOf(codec: Codec, value: unknown, frame: Frame): Identifier {
  const plan = isObject(value) ? planFor(codec, value) : undefined
  return plan && identify(plan, value as object, frame)
}

export function modelParts(
  codec: Codec,
  json: unknown,
  instance: object,
  comparison: Comparison,
): Parts | undefined {
  const plan = isPlainObject(instance) ? undefined : planFor(codec, instance)
  if (!plan || plan.readWhole || plan.writeWhole || !isContainer(json)) return undefined
  const { shape } = codec
  const wrapper = shape.kind === 'union' && typeof shape.form === 'string' ? shape.form : undefined
  const key = wrapper && (wrapper === 'array' ? 1 : Object.keys(json)[0])
  const content = key === undefined ? json : json[key]
  // A hook or a setter may have put another instance in its place.
  const origin = comparison.trace.origins.get(instance) ?? content
  if (origin !== content && Object.keys(content as Fields).length > 0) return undefined
  const form = comparison.formOf(codec)

  /** A plain copy is of the same class, unless it has to carry a tag and that says otherwise. */
  function isSameObject(after: unknown, draft: Draft, sides: Sides): after is object {
    if (!isRecord(after) && !isInstance(after, (plan as ModelPlan).Class)) return false
    const own = plan as ModelPlan
    const now = isPlainObject(after) ? own : planFor(codec, after)
    if (!now || !isSameClass(now.Class, own.Class)) return false
    const isCopy =
      isPlainObject(after) &&
      (shape.kind === 'union' || (shape.kind === 'model' && !isSameClass(shape.Class, own.Class)))
    if (isCopy) {
      const written = form.write(after, sides[1], draft)
      const tagIn = (object: unknown, { path }: Tagging): string =>
        String(pickerOf(path.segments)(object))
      if (own.taggings.some((tagging) => tagIn(written, tagging) !== tagIn(json, tagging)))
        return false
    }
    // The document itself is the same whatever its key.
    const isRoot = sides[0].depth === 0 && sides[0].source === instance
    return isRoot || identify(own, instance, sides[0]) === identify(own, after, sides[1])
  }

  return {
    edit(draft, _, after, sides) {
      if (!isSameObject(after, draft, sides))
        return comparison.put(draft, form.write(after, sides[1], draft), sides)
      const inner = key === undefined ? draft : draft.child(key)
      editProperties(
        withFieldsOf(plan, [instance, after]),
        inner,
        instance,
        after,
        sides,
        comparison,
      )
    },
    mark(_, __, marks) {
      const own = withFieldsOf(plan, [instance])
      if (key === undefined) return markProperties(own, json, instance, marks, comparison)
      if (wrapper === 'array') markKey(json, 0, marks, () => true)
      markKey(json, key, marks, (inner) => markProperties(own, inner, instance, marks, comparison))
      return false
    },
  }
}

const autoPlans = new WeakMap<ModelPlan, Store<string, ModelPlan>>()

/** For `auto`: a plan that has the fields of these instances as properties. */
function withFieldsOf(plan: ModelPlan, instances: object[]): ModelPlan {
  const { fieldsOf } = plan
  if (!fieldsOf) return plan
  const fields = [...new Set(instances.flatMap((instance) => fieldsOf(instance)))]
  const plans = obtain(autoPlans, plan, () => boundedStore<string, ModelPlan>(256))
  return obtain(plans, JSON.stringify(fields), () => plan.withFields(fields))
}
