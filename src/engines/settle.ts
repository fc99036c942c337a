import type { Commit, Frame } from '../codec/frame.js'
import { getOwn } from '../data/json.js'
import type { Fields } from '../data/kind.js'
import type { Failure } from '../failure.js'
import type { ModelPlan, ReadStep } from '../plan/plan.js'
import { recover } from './engine.js'

/** Finishes a model whose values were collected first. A patch waits for the end of the call. */
export function settle(plan: ModelPlan, values: object, frame: Frame): object {
  const { call, holder } = frame
  if (!holder || plan.rebuild)
    return apply(plan, values, frame, (plan.rebuild ?? plan.create)?.(values as Fields, frame))
  if (!plan.isPatch) return apply(plan, values, frame)
  ;(call.commits ??= []).push({ instance: holder, apply: () => apply(plan, values, frame) })
  return holder
}

/** Puts the values into the frame's instance, unless one was built from them; then runs the hooks. */
function apply(plan: ModelPlan, values: object, frame: Frame, built?: object): object {
  const instance = (built ?? frame.holder) as object

  function assign({ name, set }: ReadStep, value: unknown): void {
    if (set) set(instance, value)
    else (instance as Fields)[name] = value
  }

  function forEachStep(visit: (step: ReadStep, value: unknown) => void): void {
    let failure: Failure | undefined
    for (const step of plan.reads) {
      try {
        visit(step, getOwn(values, step.name))
      } catch (thrown) {
        failure = recover(failure, thrown, plan, step, frame.source, frame)
      }
    }
    if (failure) throw failure
  }

  if (!built) {
    forEachStep((step, value) => {
      if (value !== undefined) assign(step, value)
    })
  }
  forEachStep((step, value) => {
    if (!step.finish || (plan.isPatch && value === undefined)) return
    const result = step.finish(instance, value, frame)
    // With nothing read and nothing supplied, the initial value stays.
    if (result !== undefined || value !== undefined) assign(step, result)
  })
  plan.check?.(instance, frame)
  return instance
}

/** Applies the changes of `deserializeInto`. If user code throws midway, own fields are put back. */
export function commit(commits: Commit[]): void {
  const snapshots = commits.map(
    ({ instance }) => [instance, Object.getOwnPropertyDescriptors(instance)] as const,
  )
  try {
    for (const change of commits) change.apply()
  } catch (thrown) {
    for (const [instance, descriptors] of snapshots) {
      for (const key of Object.keys(instance)) {
        if (!Object.hasOwn(descriptors, key)) Reflect.deleteProperty(instance, key)
      }
      Object.defineProperties(instance, descriptors)
    }
    throw thrown
  }
}
