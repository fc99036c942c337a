// For `diff` and `explain`: the same models, on an engine that tells a call of each object it reads.
import { type Call, type Frame, perCall } from '../codec/frame.js'
import { obtain } from '../data/memo.js'
import type { Engine } from '../engines/engine.js'
import { portable } from '../engines/portable.js'
import type { ModelPlan } from '../plan/plan.js'
import type { RootCache } from './root-cache.js'
import { rootsFor, type Setup } from './setup.js'

/** Gets each plan and its JSON, and has to call `read`. */
export type Watcher = (plan: ModelPlan, json: unknown, up: Frame, read: () => unknown) => unknown

const WATCHER = Symbol('watcher')
const engines = new WeakMap<Engine, Engine>()

export const watch = (call: Call, watcher: Watcher): unknown =>
  perCall(call, WATCHER, () => watcher)

export function watchedRoots({ roots }: Setup): RootCache {
  const { settings, engine } = roots().compiler
  return rootsFor(
    settings,
    obtain(engines, engine, () => ({ ...watched(engine), forData: watched(portable) })),
  )
}

const watched = (engine: Engine): Engine => ({
  ...engine,
  // A watcher looks at all of the document.
  sieve: undefined,
  reader(plan) {
    const { construct, read } = engine.reader(plan)
    return {
      construct,
      read(json, up, given) {
        const watcher = up.call.state?.get(WATCHER) as Watcher | undefined
        return watcher
          ? watcher(plan, json, up, () => read(json, up, given))
          : read(json, up, given)
      },
    }
  },
})
