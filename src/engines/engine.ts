import type { Codec, Convert } from '../codec/codec.js'
import type { Frame, SiftedDocument } from '../codec/frame.js'
import type { ModelPlan } from '../plan/plan.js'

export type Construct = (args: readonly unknown[]) => object
/** Reads the JSON into the instance if there is one, and else into a new one. */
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
  /** Faster ways for a whole document, where it has any. */
  speedUp?(document: RootType): Partial<RootType>
}

/** What an engine knows of a type at the root of a document. */
export interface RootType {
  readonly codec: Codec
  /** The class at the root, which errors name if they have no other. */
  readonly plan: ModelPlan | undefined
  readonly read: Convert
  readonly write: Convert
  readonly print: Convert<string | undefined>
  readonly sieving?: Sieve
}

/** Cuts a text down to what its type looks at. `undefined` means that it has to be parsed whole. */
export interface Sieve {
  document(input: string | Uint8Array): SiftedDocument | undefined
  /**
   * The same for several documents in UTF-8, each followed by a line feed, a comma, or for 0 nothing.
   * A colon stands for an object's members, which come as a key's text and a value in turn. With line feeds,
   * the batch has them all. Else it ends before the first that may not be valid.
   */
  batch(bytes: Uint8Array, separator: number): Batch | undefined
}

/** Documents that were sifted or decoded together, which costs short ones much less. */
export interface Batch {
  /** How many bytes they take, with their separators. */
  readonly size: number
  /** The next document, as text if it was not sifted. */
  next(): string | Uint8Array | SiftedDocument | undefined
}

export const NO_ARGS: readonly unknown[] = []

/** The call's arguments go to the constructors of the outermost models. */
export const argsAt = ({ holder, call }: Frame): readonly unknown[] =>
  holder === undefined ? call.args : NO_ARGS
