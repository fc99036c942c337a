// `diff` reads its source with an engine that notes where each instance came from. A setter or a
// constructor may have sorted a list, so an element's position does not tell.
import { type Call, kept } from '../codec/frame.js'
import type { RootCache } from '../compiler/root-cache.js'
import { rootsFor, type Setup } from '../compiler/setup.js'
import { obtain } from '../data/memo.js'
import type { Engine } from '../engines/engine.js'
import { mistake } from '../errors.js'
import type { ModelPlan } from '../plan/plan.js'
import { type Dropped, DROPPED } from '../types/tolerant.js'

export interface Trace {
  /** For each instance, the JSON that it was read from. */
  readonly origins: Map<unknown, unknown>
  readonly dropped: Dropped
}

const ORIGINS = Symbol('origins')
const tracers = new WeakMap<Engine, Engine>()

export function traceIn(call: Call): Trace {
  return {
    origins: kept(call, ORIGINS, () => new Map<unknown, unknown>()),
    dropped: kept(call, DROPPED, (): Dropped => new Map()),
  }
}

export function tracingRoots({ roots }: Setup): RootCache {
  const { settings, engine } = roots().compiler
  return rootsFor(settings, obtain(tracers, engine, tracing))
}

/** An id may stand for its object anywhere, so no edit has one place. */
export function withoutIdentity(plan: ModelPlan): ModelPlan {
  if (plan.identity)
    throw mistake(plan.name, "diff can't place the changes of a class with identity; use serialize")
  return plan
}

const tracing = (engine: Engine): Engine => ({
  ...engine,
  reader(plan) {
    const { construct, read } = engine.reader(withoutIdentity(plan))
    return {
      construct,
      read(json, up, given) {
        const instance = read(json, up, given)
        ;(up.call.state?.get(ORIGINS) as Trace['origins'] | undefined)?.set(instance, json)
        return instance
      },
    }
  },
  writer: (plan) => engine.writer(withoutIdentity(plan)),
})
