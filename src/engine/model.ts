import { descend, descendInto, type Frame } from '../codecs/frame.js'
import type { ModelPlan } from '../plan/plan.js'
import type { Construct, Engine, Reader, Write } from './engine.js'
import { settle } from './settle.js'

/** Reads and writes the instances of one class. Features wrap one model in another. */
export interface Model {
  readonly plan: ModelPlan
  /** A new instance, before anything is read into it. */
  readonly construct: Construct
  /** `json` has the plan's form. It is read into `instance` if there is one. */
  readonly read: Read
  readonly write: Write
  readonly print: Write<string | undefined>
}

export type Read = (json: unknown, up: Frame, instance?: object) => unknown

const NO_ARGS: readonly unknown[] = []

/** The call's arguments go to the constructors of the outermost models. */
export const argsAt = ({ holder, call }: Frame): readonly unknown[] =>
  holder === undefined ? call.args : NO_ARGS

/** A model with other ways to write, whose text can no longer come from the engine's template. */
export const writingWith = (model: Model, write: Write): Model => ({
  ...model,
  write,
  print: (instance, up) => JSON.stringify(write(instance, up)),
})

/** Each of the engine's functions is made when it is first needed. */
export function baseModel(plan: ModelPlan, engine: Engine): Model {
  let reader: Reader | undefined
  let write: Write | undefined
  let print: Write<string> | undefined
  const readerOf = (): Reader => (reader ??= engine.reader(plan))
  const { check, create, isPatch } = plan

  const readDirect: Read = (json, up, given) => {
    const { construct, fill } = readerOf()
    const instance = given ?? construct(argsAt(up))
    const frame = descend(up, json, instance)
    fill(json, instance, frame)
    check?.(instance, frame)
    return instance
  }

  const readStaged: Read = (json, up, given) => {
    const { construct, fill } = readerOf()
    const instance = given ?? (create ? null : construct(argsAt(up)))
    const frame = descend(up, json, instance)
    const values = {}
    fill(json, values, frame)
    const apply = (): object => settle(plan, values, frame)
    if (!isPatch || !given) return apply()
    ;(frame.call.commits ??= []).push({ instance: given, apply })
    return given
  }

  return {
    plan,
    construct: (args) => readerOf().construct(args),
    read: plan.isDirect ? readDirect : readStaged,
    write: (instance, up) =>
      (write ??= engine.writer(plan))(instance, descendInto(instance, up, instance)),
    print: (instance, up) =>
      (print ??= engine.printer(plan))(instance, descendInto(instance, up, instance)),
  }
}

/** A class with whole-instance hooks, in either direction or both. */
export function withWholeHooks(model: Model): Model {
  const { readWhole, writeWhole, check } = model.plan
  if (writeWhole) {
    model = writingWith(model, (instance, up) =>
      writeWhole(instance, descendInto(instance, up, instance)),
    )
  }
  if (!readWhole) return model
  return {
    ...model,
    read(json, frame) {
      const instance = readWhole(json, frame)
      if (instance) check?.(instance, frame)
      return instance
    },
  }
}
