// Running steps, and naming the one that failed.
import type { Frame } from '../codec/frame.js'
import { locate } from '../codec/locate.js'
import { isScalar } from '../data/kind.js'
import { accumulate, blame, type Failure } from '../failure.js'
import { valueOf } from './member.js'
import type { ModelPlan, ReadStep, Step, WriteStep } from './plan.js'

/** What a step threw, located in the document and blamed on its property. */
export function stepFailure(thrown: unknown, plan: ModelPlan, step: Step, frame: Frame): Failure {
  frame.at = step.place
  return blame(locate(thrown, frame), plan.name, step.name || undefined)
}

/** Visits each step, and goes on after a failure for as long as the call wants more errors. */
export function forEachStep(
  plan: ModelPlan,
  steps: readonly ReadStep[],
  frame: Frame,
  visit: (step: ReadStep) => void,
  failure?: Failure,
): void {
  for (const step of steps) {
    try {
      frame.at = step.place
      visit(step)
    } catch (thrown) {
      failure = accumulate(failure, stepFailure(thrown, plan, step, frame), frame.call.maxErrors)
    }
  }
  if (failure) throw failure
}

/** Is it a scalar of the kind that the step would only hand back? */
export const passes = (step: Step, value: unknown): boolean =>
  typeof value === step.passes && isScalar(value)

export function runWrite(
  plan: ModelPlan,
  step: WriteStep,
  instance: object,
  frame: Frame,
): unknown {
  try {
    frame.at = step.place
    const value = valueOf(instance, step.name, step.get)
    return passes(step, value) ? value : step.convert(value, frame)
  } catch (thrown) {
    throw stepFailure(thrown, plan, step, frame)
  }
}
