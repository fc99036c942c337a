import { printerOf } from '../codec/codec.js'
import { descend, descendInto, type Frame } from '../codec/frame.js'
import type { Fields } from '../data/kind.js'
import type { Failure } from '../failure.js'
import { valueOf } from '../plan/member.js'
import type { ModelPlan, WriteStep } from '../plan/plan.js'
import { argsAt, type Construct, type Engine, recover, stepFailure } from './engine.js'
import { settle } from './settle.js'

/** The reference engine: it walks the plan, and runs anywhere. */
export const portable: Engine = {
  reader(plan) {
    const construct: Construct = (args) =>
      new (plan.Class as new (...args: unknown[]) => object)(...args)
    return {
      construct,
      read(json, up, given) {
        const instance = given ?? (plan.create ? null : construct(argsAt(up)))
        const frame = descend(up, json, instance)
        const target = (plan.isDirect && instance) || {}
        fillFrom(0, undefined, plan, target, frame)
        return plan.isDirect ? instance : settle(plan, target, frame)
      },
    }
  },

  writer(plan) {
    const { steps, layout } = plan.writing()
    return (instance, up) => {
      const frame = descendInto(instance, up, instance)
      return layout.assemble(steps.map((step) => runWrite(plan, step, instance, frame)))
    }
  },

  printer: (plan) => printerOf({ write: portable.writer(plan) }),
}

/** Runs the read steps from `start` on, and adds their faults to those of the steps before. */
export function fillFrom(
  start: number,
  failure: Failure | undefined,
  plan: ModelPlan,
  target: object,
  frame: Frame,
): void {
  const { reads } = plan
  const json = frame.source
  for (let index = start; index < reads.length; index++) {
    const step = reads[index]
    try {
      const value = step.convert(step.place.read(json, frame), frame)
      if (value !== undefined) (target as Fields)[step.name] = value
    } catch (thrown) {
      failure = recover(failure, thrown, plan, step, json, frame)
    }
  }
  if (failure) throw failure
}

function runWrite(plan: ModelPlan, step: WriteStep, instance: object, frame: Frame): unknown {
  try {
    return step.convert(valueOf(instance, step.name, step.get), frame)
  } catch (thrown) {
    throw stepFailure(thrown, plan, step, undefined, frame)
  }
}
