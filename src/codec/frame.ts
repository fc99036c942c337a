import { fail } from '../failure.js'
import type { Intake } from '../input/intake.js'
import { plain } from '../input/integers.js'
import type { Scope } from './type.js'

/** The state of one call to a mapper. */
export interface Call extends Intake {
  readonly context: unknown
  readonly args: readonly unknown[]
  readonly maxDepth: number
  readonly maxErrors: number
  /** For each class with an `identity`, the ids met so far. */
  identities: Map<unknown, unknown> | undefined
  /** Checks that need the whole document read. */
  checks: (() => void)[] | undefined
  /** Changes to existing instances, made once nothing is left to check. */
  commits: Commit[] | undefined
}

export interface Commit {
  readonly instance: object
  readonly apply: () => void
}

/** One level of mapped nesting: a model or a collection. */
export interface Frame {
  readonly call: Call
  readonly up: Frame | undefined
  readonly depth: number
  /** The model or collection being written. */
  readonly value: unknown
  /** The nearest model's JSON object when reading, and its instance when writing. */
  readonly source: unknown
  /** The instance being read: `undefined` outside any model, `null` before `create` builds it. */
  readonly holder: object | null | undefined
  /** Down to this depth, lists are scattered over paths, so `undefined` does not become `null`. */
  readonly scatterDepth: number
}

export function rootFrame(call: Call, source: unknown): Frame {
  return {
    call,
    up: undefined,
    depth: 0,
    value: undefined,
    source,
    holder: undefined,
    scatterDepth: 0,
  }
}

export function descend(
  up: Frame,
  source: unknown = up.source,
  holder: Frame['holder'] = up.holder,
  value?: unknown,
): Frame {
  const { call, scatterDepth } = up
  const depth = up.depth + 1
  if (depth > call.maxDepth) throw fail('limit', `Nested deeper than maxDepth (${call.maxDepth})`)
  return { call, up, depth, value, source, holder, scatterDepth }
}

/** Descends into a value to write it. */
export function descendInto(value: unknown, up: Frame, source: unknown = up.source): Frame {
  for (let frame: Frame | undefined = up; frame; frame = frame.up) {
    if (frame.value === value) throw fail('cycle', 'Found a cycle (declare identity or parent)')
  }
  return descend(up, source, undefined, value)
}

export const scopeOf = ({ call, source }: Frame): Scope => ({
  context: call.context,
  source: plain(source, call),
})
