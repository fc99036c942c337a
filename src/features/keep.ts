import type { Convert } from '../codec/codec.js'
import { writeDictionary } from '../types/dictionary.js'
import type { Frame } from '../codec/frame.js'
import { writeList } from '../types/list.js'
import { getOwn, overlay } from '../data/json.js'
import { isArray, isObject, isPlainObject } from '../data/kind.js'
import { recall, remember } from '../declare/storage.js'
import { fail } from '../failure.js'
import { digitsOf } from '../input/integers.js'
import { unclaimed } from '../plan/claims.js'
import type { Claims, ModelPlan } from '../plan/plan.js'
import { type Model, writingWith } from './model.js'

/** `unknownKeys: 'keep'`: what no property claims is remembered beside the instance. */
export function keeping(model: Model): Model {
  const { read, write } = keeper('kept', model.plan.claims(), model.plan)
  return {
    ...writingWith(model, (instance, up) => write(instance, model.write(instance, up))),
    read: (json, up, given) => read(json, model.read(json, up, given), up),
  }
}

export interface Keeper {
  /** Remembers the unclaimed part of the JSON that an instance was read from; gives the instance. */
  read(this: void, json: unknown, instance: unknown, frame: Frame): unknown
  /** Lays what was written over what is remembered. */
  write(this: void, instance: object, json: unknown): unknown
}

export function keeper(key: string, claims: Claims, { isPatch, writeAny }: ModelPlan): Keeper {
  const copy = copierOf(writeAny)
  return {
    read(json, instance, frame) {
      if (!isObject(instance)) return instance
      const left = unclaimed(json, [claims], frame, copy)
      const apply = (): unknown => remember(key, instance, patched(recall(key, instance), left))
      if (isPatch) frame.call.commits?.push({ instance, apply })
      else remember(key, instance, left)
      return instance
    },
    write: (instance, json) => overlay(recall(key, instance), json),
  }
}

const holdsClaim = (memory: unknown): boolean =>
  isObject(memory) &&
  Object.values(memory).some((value) => value === undefined || holdsClaim(value))

/** Objects are updated key by key, and other values replaced. */
function patched(before: unknown, change: unknown): unknown {
  // A scalar on a property's path leaves the property as it is, and so the keys beside it.
  if (!isObject(change) && holdsClaim(before)) return before
  if (!isPlainObject(before) || !isPlainObject(change)) return change
  const changes = Object.entries(change).map(([key, value]) => [
    key,
    patched(getOwn(before, key), value),
  ])
  return { ...before, ...Object.fromEntries(changes) }
}

/** Copies part of a document as JSON data, and refuses to round its large integers. */
function copierOf(writeAny: Convert): Convert {
  const copy: Convert = (json, frame) => {
    if (isArray(json)) return writeList(json, frame, copy)
    if (isPlainObject(json)) return writeDictionary(json, frame, copy, copy)
    const digits = digitsOf(json, frame.call)
    if (digits === undefined) return writeAny(json, frame)
    if (String(Number(digits)) === digits) return Number(digits)
    throw fail('precision', 'Keeping this integer would round it (declare it as String or BigInt)')
  }
  return copy
}
