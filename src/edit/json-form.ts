// Comparing what two values write, where their structure is not the document's: scalars, plain
// `Object` values, and whatever a hook or a codec stands between.
import { isRawNumber } from '../codec/raw-number.js'
import { getOwn } from '../data/json.js'
import { isArray, isContainer, isPlainObject } from '../data/kind.js'
import type { Failure } from '../failure.js'
import type { Comparison } from './comparison.js'
import type { Draft } from './draft.js'
import type { Form } from './form.js'
import { editList } from './lists.js'

export function isSameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true
  if (isRawNumber(a) && isRawNumber(b)) return a.rawJSON === b.rawJSON
  if (!isContainer(a) || !isContainer(b) || isArray(a) !== isArray(b)) return false
  const keys = Object.keys(a)
  return (
    keys.length === Object.keys(b).length && keys.every((key) => isSameJson(a[key], getOwn(b, key)))
  )
}

/** Has what was written a place for everything in the source? */
export function coversSource(written: unknown, source: unknown): boolean {
  if (!isContainer(source)) return true
  return Object.entries(source).every(([key, value]) => {
    const own = getOwn(written, key)
    return value === undefined || (own !== undefined && coversSource(own, value))
  })
}

export const dropsSource = (draft: Draft): Failure =>
  draft.refuse(
    'Writing this value would drop a part of the source that its hook or codec did not keep',
  )

/** With `isMade`, user code made the values, and may have put a list in another order. */
export function jsonForm(comparison: Comparison, isMade: boolean): Form {
  const form: Form = {
    edit(draft, before, after, sides) {
      const { data } = draft
      if (isPlainObject(before) && isPlainObject(after) && isPlainObject(data) && !draft.isNew) {
        for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
          const [old, now] = [getOwn(before, key), getOwn(after, key)]
          if (!isSameJson(old, now)) form.edit(draft.child(key), old, now, sides)
        }
      } else if (isSameJson(before, after)) return
      else if (
        isArray(before) &&
        isArray(after) &&
        isArray(data) &&
        before.length === data.length &&
        !draft.isNew
      ) {
        const plain = isMade ? comparison.json : form
        editList(draft, isMade ? data : before, after, plain, sides, comparison)
      } else comparison.put(draft, after, sides)
    },
    write: (json) => json,
    mark: (json, written) => coversSource(written, json),
    element: () => form,
  }
  return form
}
