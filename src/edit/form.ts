import type { Frame } from '../codec/frame.js'
import { getOwn } from '../data/json.js'
import { type Fields, isContainer } from '../data/kind.js'
import { obtain } from '../data/memo.js'
import type { Key } from '../path/parse.js'
import type { Locator } from '../path/place.js'
import type { Draft } from './draft.js'

/** The frames for writing the value as it was read, and as it is now. */
export type Sides = readonly [before: Frame, after: Frame]

/** Which keys of which objects are mapped. An object that is in here has at least been entered. */
export type Marks = Map<unknown, Set<string>>

/** How the values of one type are compared. `before` is always what was read at the draft's place. */
export interface Form {
  /** Makes the draft say what `after` would write, and changes no more of it than that takes. */
  edit(draft: Draft, before: unknown, after: unknown, sides: Sides): void
  write(value: unknown, frame: Frame, place: Locator): unknown
  /** Marks what the value maps of the JSON that it was read from; `true` if that is all of it. */
  mark(json: unknown, value: unknown, marks: Marks): boolean
  /** The form of a list's elements, or of a tuple's part. */
  element(index?: number): Form
  /** What tells the value from the others in a list: see `Identifier`. */
  keyOf?(value: unknown, frame: Frame): Identifier
  /** The JSON that a model was read from. */
  originOf?(value: unknown): unknown
  /** What the JSON reads as, for a scalar. */
  reread?(json: unknown): unknown
  /** Its values are models, which are not told by their position under `[*]`. */
  readonly isModel?: boolean
}

/** A way to compare two values part by part. */
export type Parts = Pick<Form, 'edit' | 'mark'>

/** A key as text; `null` for a new element; `false` for position; `undefined` without a `key`. */
export type Identifier = string | null | false | undefined

/** Marks one key of an object, if all that it holds is mapped. */
export function markKey(
  json: unknown,
  key: Key,
  marks: Marks,
  isWhole: (inner: unknown) => boolean,
): void {
  if (!isContainer(json)) return
  const keys = obtain(marks, json, () => new Set<string>())
  if (isWhole(getOwn(json, key))) keys.add(String(key))
}

/** Has the JSON nothing but what the value maps? */
export function isAllMapped(form: Form, json: unknown, value: unknown): boolean {
  const marks: Marks = new Map()
  const isMarked = (inner: unknown): boolean => {
    const keys = marks.get(inner)
    return (
      !!keys &&
      Object.entries(inner as Fields).every(([key, each]) => keys.has(key) || isMarked(each))
    )
  }
  return form.mark(json, value, marks) || isMarked(json)
}
