import type { Convert } from '../codec/codec.js'
import type { Frame } from '../codec/frame.js'
import type { Place } from '../types/place.js'
import { type Fields, isArray, isMap, isObject, isPlainObject } from '../data/kind.js'
import { valueOf } from './member.js'
import type { ModelPlan, Planner, Property, ReadStep } from './plan.js'
import { readerOf, readStep } from './read-step.js'

/** A read step for `deserializeInto`: what is missing stays as it is, and runs no hook. */
export function patchStep(property: Property, place: Place, planner: Planner): ReadStep {
  const { name, options, access, codec, flattened } = property
  const read = readerOf({ ...property, options: { ...options, required: false } })
  const hasParts = options.paths ?? options.rest
  const current = ({ holder }: Frame): unknown =>
    holder && access.canGet ? valueOf(holder, name, access.get) : undefined

  const readChange: Convert = (json, frame) => {
    if (options.deserialize ?? options.afterDeserialize) return read(json, frame)
    if (hasParts) return complete(read(json, frame), current(frame))
    const inner = flattened && current(frame)
    return isObject(inner) && codec.shape.kind === 'model'
      ? planner.patch(json, inner, frame, codec.shape.site)
      : read(json, frame)
  }
  const step = readStep(property, place, readChange)
  const isMissing = (json: unknown): boolean =>
    json === undefined || (json === null && options.nulls === 'skip')
  return {
    ...step,
    convert(json, frame) {
      const parts = hasParts ? Object.values(json as Fields) : [json]
      return parts.every(isMissing) ? undefined : step.convert(json, frame)
    },
  }
}

/** The instance may well be immutable, so `create` gets its values again, with the changes. */
export const rebuilder =
  (create: NonNullable<ModelPlan['create']>, properties: Property[]): ModelPlan['rebuild'] =>
  (changes, frame) => {
    const current = properties
      .filter(({ access }) => access.canGet && access.canSet)
      .map(({ name, access }) => [name, valueOf(frame.holder as object, name, access.get)])
    return create({ ...(Object.fromEntries(current) as Fields), ...changes }, frame)
  }

/** Several keys share the property, and those that are missing keep their part of it. */
function complete(value: unknown, current: unknown): unknown {
  if (isArray(value) && isArray(current))
    return value.map((part, at) => (part === undefined ? current[at] : part))
  if (isMap(value) && isMap(current)) return new Map([...current, ...value])
  return isPlainObject(value) && isPlainObject(current) ? { ...current, ...value } : value
}
