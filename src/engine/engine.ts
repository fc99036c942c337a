import type { Frame } from '../codecs/frame.js'
import { accumulate, blame, type Failure, relocate } from '../failure.js'
import type { ModelPlan, Step } from '../plan/plan.js'

export type Construct = (args: readonly unknown[]) => object
/** Runs the read steps, and assigns each value to `target` under its property's name. */
export type Fill = (json: unknown, target: object, frame: Frame) => void
export type Write<T = unknown> = (instance: object, frame: Frame) => T

export interface Reader {
  readonly construct: Construct
  readonly fill: Fill
}

/** Turns a plan's steps into functions. All else about a model is the same on every engine. */
export interface Engine {
  reader(plan: ModelPlan): Reader
  writer(plan: ModelPlan): Write
  printer(plan: ModelPlan): Write<string>
}

/** What a step threw, located in the model's JSON. `json` is `undefined` when writing. */
export const stepFailure = (
  thrown: unknown,
  plan: ModelPlan,
  step: Step,
  json: unknown,
  frame: Frame,
): Failure =>
  blame(
    relocate(thrown, (inner) => step.place.locate(json, inner, frame)),
    plan.name,
    step.name || undefined,
  )

/** Adds that to the earlier steps' failure; throws unless the call wants more errors. */
export const recover = (
  earlier: Failure | undefined,
  thrown: unknown,
  plan: ModelPlan,
  step: Step,
  json: unknown,
  frame: Frame,
): Failure =>
  accumulate(earlier, stepFailure(thrown, plan, step, json, frame), frame.call.maxErrors)
