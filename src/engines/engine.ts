import type { Codec } from '../codec/codec.js'
import type { Frame, Part } from '../codec/frame.js'
import type { ModelPlan } from '../plan/plan.js'

export type Construct = (args: readonly unknown[]) => object
/** Reads JSON of the plan's form into the instance if there is one, and else into a new one. */
export type Read = (json: unknown, up: Frame, instance?: object) => unknown
export type Write<T = unknown> = (instance: object, up: Frame) => T

export type Print = Write<string | undefined>

export interface Reader {
  readonly construct: Construct
  readonly read: Read
}

/** Turns a plan's steps into functions. All else about a model is the same on every engine. */
export interface Engine {
  reader(plan: ModelPlan): Reader
  writer(plan: ModelPlan): Write
  printer(plan: ModelPlan): Print
  /** The engine for plans whose names came from data, if not the portable one. */
  readonly forData?: Engine
  /** The sieve for a root type, where there is one. */
  sieve?(codec: Codec, plan: ModelPlan | undefined): Sieve
}

/** Finds the part of a text that matters, or gives up. */
export interface Sieve {
  document(input: string | Uint8Array): Part | undefined
  /**
   * For documents in UTF-8 that are each followed by a separator, a line feed or a comma. It takes all
   * lines, and of the others those before the first that is in doubt.
   */
  batch(bytes: Uint8Array, separator: number): Batch | undefined
}

/** Documents that were sifted or decoded together, which costs short ones much less. */
export interface Batch {
  /** How many bytes they take, with their separators. */
  readonly size: number
  /** The next one's text, or its part. */
  next(): string | Uint8Array | Part | undefined
}

export const NO_ARGS: readonly unknown[] = []

/** The call's arguments go to the constructors of the outermost models. */
export const argsAt = ({ holder, call }: Frame): readonly unknown[] =>
  holder === undefined ? call.args : NO_ARGS
