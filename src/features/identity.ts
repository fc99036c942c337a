// `identity`: within one call an object is whole once, and its id everywhere else.
import type { Call, Frame } from '../codec/frame.js'
import { textOf } from '../types/tag.js'
import { isEqual } from '../data/equal.js'
import { isScalar } from '../data/kind.js'
import { fail } from '../failure.js'
import { plain } from '../input/integers.js'
import { obtain } from '../data/memo.js'
import { valueOf } from '../plan/member.js'
import type { Identity } from '../plan/plan.js'
import { argsAt } from '../engines/engine.js'
import { type Model, writingWith } from './model.js'

export interface Entry {
  /** Missing while `create` has yet to build it. */
  instance?: object
  /** The object's JSON. Missing while only its id has been met. */
  json?: unknown
}

/** Something that a call keeps for as long as it runs. */
export const kept = <T>(call: Call, key: unknown, create: () => T): T =>
  obtain((call.identities ??= new Map()), key, create) as T

export const entriesOf = (call: Call, { scope }: Identity): Map<unknown, Entry> =>
  kept(call, scope, () => new Map<unknown, Entry>())

export function withIdentity(model: Model, identity: Identity): Model {
  const { name, get, place } = identity.step

  function write(instance: object, up: Frame): unknown {
    const id = valueOf(instance, name, get)
    const entries = entriesOf(up.call, identity)
    const entry = entries.get(id)
    if (entry?.instance === instance) return writeId(instance, up, identity)
    // Another object has the id, or there is none: this one is whole wherever it appears.
    if (entry || id === null || id === undefined) return model.write(instance, up)
    entries.set(id, { instance })
    // A cycle that passes through here ends at the id, so what lies above is of no concern.
    return model.write(instance, { ...up, up: undefined, value: undefined })
  }

  function read(json: unknown, up: Frame, given?: object): unknown {
    const { call } = up
    const id = textOf(place.read(json, up), call)
    if (id === undefined) return model.read(json, up, given)
    const entry = obtain(entriesOf(call, identity), id, (): Entry => ({}))
    const isOfClass =
      !entry.instance || Object.getPrototypeOf(entry.instance) === model.plan.Class.prototype
    if (entry.json) {
      // A repeat is the same object only if that loses nothing.
      const isSame = isOfClass && isEqual(plain(json, call), plain(entry.json, call))
      return (isSame && entry.instance) || model.read(json, up, given)
    }
    if (!isOfClass) throw fail('reference', 'This object was referred to as one of another class')
    entry.json = json
    entry.instance ??= given ?? (model.plan.create ? undefined : model.construct(argsAt(up)))
    return (entry.instance = model.read(json, up, entry.instance) as object)
  }

  return { ...writingWith(model, write), read }
}

export function writeId(instance: object, frame: Frame, { step }: Identity): unknown {
  const id = step.convert(valueOf(instance, step.name, step.get), { ...frame, source: instance })
  if (isScalar(id)) return id
  throw fail('reference', 'This object has no id that could stand for it')
}
