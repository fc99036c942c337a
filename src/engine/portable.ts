import type { Frame } from '../codecs/frame.js'
import type { Fields } from '../data/kind.js'
import type { Failure } from '../failure.js'
import { valueOf } from '../plan/access.js'
import type { ModelPlan, WriteStep } from '../plan/plan.js'
import { type Engine, recover, stepFailure } from './engine.js'

/** The reference engine: it walks the plan, and runs anywhere. */
export const portable: Engine = {
  reader: (plan) => ({
    construct: (args) => new (plan.Class as new (...args: unknown[]) => object)(...args),
    fill(json, target, frame) {
      let failure: Failure | undefined
      for (const step of plan.reads) {
        try {
          const value = step.convert(step.place.read(json, frame), frame)
          if (value !== undefined) (target as Fields)[step.name] = value
        } catch (thrown) {
          failure = recover(failure, thrown, plan, step, json, frame)
        }
      }
      if (failure) throw failure
    },
  }),

  writer: (plan) => (instance, frame) =>
    plan.layout.assemble(plan.writes.map((step) => runWrite(plan, step, instance, frame))),

  printer(plan) {
    const write = portable.writer(plan)
    return (instance, frame) => JSON.stringify(write(instance, frame))
  },
}

function runWrite(plan: ModelPlan, step: WriteStep, instance: object, frame: Frame): unknown {
  try {
    return step.convert(valueOf(instance, step.name, step.get), frame)
  } catch (thrown) {
    throw stepFailure(thrown, plan, step, undefined, frame)
  }
}
