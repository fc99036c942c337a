// A type at the root of a document, where `root` envelopes apply and `null` is no model.
import { type Codec, type Convert, printerOf } from '../codec/codec.js'
import { asObject } from '../types/dictionary.js'
import { type Call, type Frame, rootFrame } from '../codec/frame.js'
import { asArray } from '../types/list.js'
import { pathPlace } from '../types/place.js'
import { isObject } from '../data/kind.js'
import { accumulate, type Failure, mismatch, missing, locating, toFailure } from '../failure.js'
import type { Path } from '../path/parse.js'
import { claimsOf, rejectUnclaimed } from '../plan/claims.js'
import { layOut } from '../plan/layout.js'
import type { ModelPlan, Planner } from '../plan/plan.js'
import { keeper } from '../features/keep.js'
import { commit } from '../engines/settle.js'

export interface Root {
  readonly codec: Codec
  /** The class at the root, which errors name if they have no other. */
  readonly plan: ModelPlan | undefined
  /** What the JSON must be, unless it may be a scalar. */
  readonly container: string | undefined
  readonly read: Convert
  readonly write: Convert
  readonly print: Convert<string | undefined>
}

const CONTAINERS: Partial<Record<string, string>> = {
  object: 'object',
  dictionary: 'object',
  union: 'object',
  row: 'array',
  list: 'array',
  tuple: 'array',
}

export function rootOf(codec: Codec, planner: Planner, readValue = codec.read): Root {
  const { shape } = codec
  const plan = shape.kind === 'model' ? planner.plan(shape.Class, shape.site) : undefined
  const container = CONTAINERS[plan?.form ?? shape.kind]
  const read: Convert = (json, frame) => {
    if (json === undefined || (json === null && container))
      throw mismatch(container ?? 'JSON', json)
    return readValue(json, frame)
  }
  const document = { codec, plan, container, read, write: codec.write, print: printerOf(codec) }
  return plan?.root ? enveloped(document, plan.root, plan) : document
}

function enveloped(inner: Root, root: Path, plan: ModelPlan): Root {
  const { unknownKeys } = plan
  const place = pathPlace(root)
  const isRow = typeof root.segments[0] === 'number'
  const claims = claimsOf([], [root])
  const kept = unknownKeys === 'keep' ? keeper('envelope', claims, plan) : undefined
  const { assemble } = layOut([{ route: root.segments, step: 0 }], [], isRow)

  const inside = <T>(envelope: unknown, frame: Frame, work: () => T): T =>
    locating((path) => place.locate(envelope, path, frame), work)
  const read: Convert = (json, frame) => {
    const envelope = isRow ? asArray(json) : asObject(json, frame, true)
    const value = inside(envelope, frame, () => {
      const content = place.read(envelope, frame)
      if (content === undefined) throw missing()
      return inner.read(content, frame)
    })
    frame.call.commits &&= frame.call.commits.map(({ instance, apply }) => ({
      instance,
      apply: () => inside(envelope, frame, apply),
    }))
    if (unknownKeys === 'reject') rejectUnclaimed(envelope, [claims], frame)
    return kept ? kept.read(envelope, value, frame) : value
  }
  const write: Convert = (value, frame) => {
    const json = assemble([inside(undefined, frame, () => inner.write(value, frame))])
    return kept && isObject(value) ? kept.write(value, json) : json
  }
  return {
    ...inner,
    container: isRow ? 'array' : 'object',
    read,
    write,
    print: printerOf({ write }),
  }
}

/** Reads a whole document, then does what had to wait for its end. */
export function readRoot({ read }: Root, json: unknown, call: Call): unknown {
  const value = read(json, rootFrame(call, json))
  if (call.checks) runChecks(call.checks, call)
  if (call.commits) commit(call.commits)
  return value
}

function runChecks(checks: (() => void)[], { maxErrors }: Call): void {
  let failure: Failure | undefined
  for (const check of checks) {
    try {
      check()
    } catch (thrown) {
      failure = accumulate(failure, toFailure(thrown), maxErrors)
    }
  }
  if (failure) throw failure
}
