// `diff` notes where each instance of its source came from. A setter or a constructor may have
// sorted a list, so an element's position does not tell.
import { type Call, perCall } from '../codec/frame.js'
import { watch } from '../compiler/watching.js'
import { mistake } from '../errors.js'
import { type Dropped, DROPPED } from '../types/tolerant.js'

export interface Trace {
  /** For each instance, the JSON that it was read from. */
  readonly origins: Map<unknown, unknown>
  readonly dropped: Dropped
}

export function traceIn(call: Call): Trace {
  const origins = new Map<unknown, unknown>()
  watch(call, (plan, json, _, read) => {
    if (plan.identity) throw noIdentity(plan.name)
    const instance = read()
    origins.set(instance, json)
    return instance
  })
  return { origins, dropped: perCall(call, DROPPED, (): Dropped => new Map()) }
}

/** An id may stand for its object anywhere, so no edit has one place. */
export const noIdentity = (where: string): Error =>
  mistake(where, "diff can't place the changes of a class with identity; use serialize")
