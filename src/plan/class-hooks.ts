import { scopeOf } from '../codec/frame.js'
import { runtimeCodec } from '../types/runtime.js'
import { type Class, type Fields, isFunction, isInstance } from '../data/kind.js'
import type { Declaration } from '../declare/declaration.js'
import type { ClassOptions } from '../declare/options.js'
import { mistake } from '../errors.js'
import { plain } from '../input/integers.js'
import type { ModelPlan, Planner } from './plan.js'

type ClassHooks = Pick<ModelPlan, 'create' | 'readWhole' | 'writeWhole' | 'check' | 'writeAny'>

/** A class's own hooks, in the form that an engine calls. */
export function classHooks(
  Class: Class,
  options: ClassOptions<unknown>,
  models: Planner,
  hasProperties: boolean,
): ClassHooks {
  const { create, deserialize, serialize, afterDeserialize } = options
  const { write } = runtimeCodec({ model: Class.name, models, strict: false })
  // An inherited hook builds the parent class, which must not pose as this one.
  function built(instance: unknown, hook: string): object {
    if (isInstance(instance, Class)) return instance
    throw mistake(Class.name, `${hook} must return an instance of this class`)
  }
  // With one hook and no properties, the other direction would give an empty object.
  const lacking = (hook: string) => (): never => {
    throw mistake(Class.name, `is mapped as one value, so it needs ${hook} too`)
  }
  const hooks: { -readonly [K in keyof ClassHooks]: ClassHooks[K] } = { writeAny: write }
  if (create) {
    hooks.create = (values, { call }) =>
      built(create(values, { context: call.context, args: [...call.args] }), 'create')
  }
  if (deserialize) {
    hooks.readWhole = (json, frame) => {
      const instance = deserialize(plain(json, frame.call), scopeOf(frame))
      return instance === null ? null : built(instance, 'deserialize')
    }
  } else if (serialize && !hasProperties) hooks.readWhole = lacking('deserialize')
  if (serialize) {
    hooks.writeWhole = (instance, frame) => write(serialize(instance, scopeOf(frame)), frame)
  } else if (deserialize && !hasProperties) hooks.writeWhole = lacking('serialize')
  if (afterDeserialize)
    hooks.check = (instance, frame) => afterDeserialize(instance, scopeOf(frame))
  return hooks
}

export function autoFields(
  model: string,
  { options: { auto }, members }: Declaration,
): ModelPlan['fieldsOf'] {
  if (!auto) return undefined
  const declared = new Set(members.map(({ name }) => name))
  const hasMapped = members.some(({ options }) => !options.ignore)
  return (instance) => {
    // A field that holds a function is a method, which data must not replace.
    const found = Object.keys(instance).filter((name) => !isFunction((instance as Fields)[name]))
    if (found.length === 0 && !hasMapped) {
      throw mistake(model, 'auto found no field on the instance; give the fields initial values')
    }
    return found.filter(
      (name) => name !== '__proto__' && !declared.has(name) && (auto === true || auto(name)),
    )
  }
}
