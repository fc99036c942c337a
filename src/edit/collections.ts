// Tuples, lists and dictionaries, part by part.
import type { Codec } from '../codec/codec.js'
import { type Fields, isArray, isMap, isNullish, isPlainObject } from '../data/kind.js'
import { isListLike } from '../types/list.js'
import { editWhole } from './codec-form.js'
import type { Comparison } from './comparison.js'
import { type Form, markKey, type Marks, type Parts } from './form.js'
import { editList, matchElements } from './lists.js'

export function tupleParts(
  form: Form,
  json: unknown,
  value: object,
  comparison: Comparison,
): Parts | undefined {
  if (!isArray(json) || !isArray(value)) return undefined
  return {
    edit(draft, before, after, sides) {
      if (!isArray(after) || after.length > value.length)
        return editWhole(form, draft, before, after, sides, comparison)
      value.forEach((part, at) => form.element(at).edit(draft.child(at), part, after[at], sides))
    },
    mark: (_, __, marks) => markElements(json, value, marks, (at) => form.element(at)),
  }
}

export function markElements(
  json: unknown[],
  values: unknown[],
  marks: Marks,
  formAt: (index: number) => Form,
): boolean {
  values.forEach((value, at) =>
    markKey(json, at, marks, (inner) => formAt(at).mark(inner, value, marks)),
  )
  return json.length === 0
}

export function listParts(
  form: Form,
  json: unknown,
  list: Iterable<unknown>,
  takesOne: boolean,
  comparison: Comparison,
): Parts | undefined {
  const values = [...list]
  const dropped = comparison.trace.dropped.get(list) ?? []
  const isSingle = takesOne && !isArray(json) && values.length === 1
  if (!isSingle && !(isArray(json) && json.length === values.length + dropped.length))
    return undefined
  const element = form.element()
  return {
    edit(draft, before, after, sides) {
      if (!isListLike(after)) return editWhole(form, draft, before, after, sides, comparison)
      const now = [...after]
      if (!isSingle) return editList(draft, values, now, element, sides, comparison, { dropped })
      // A single value stays one for as long as it is alone.
      const [only] = now
      if (now.length === 1 && !isArray(only) && !isNullish(only)) {
        const [place] = matchElements(draft, [json], values, now, element, sides, comparison, {})
        if (place) return place.isSame ? undefined : element.edit(draft, values[0], only, sides)
      }
      draft.wrap()
      editList(draft, values, now, element, sides, comparison)
    },
    mark: (_, __, marks) =>
      isSingle
        ? element.mark(json, values[0], marks)
        : dropped.length === 0 && markElements(json as unknown[], values, marks, () => element),
  }
}

/** Key by key. `isOwn` leaves keys to other properties, for `rest`. */
export function dictionaryParts(
  form: Form,
  keys: Codec | undefined,
  comparison: Comparison,
  isOwn: (key: string) => unknown = () => true,
): Parts {
  const element = form.element()
  const entriesOf = (value: unknown): [unknown, unknown][] =>
    isMap(value) ? [...value] : Object.entries(value ?? {})
  return {
    edit(draft, before, after, sides) {
      if (!isNullish(after) && !isMap(after) && !isPlainObject(after)) {
        return editWhole(form, draft, before, after, sides, comparison)
      }
      const keyOf = (key: unknown): string =>
        String(keys ? comparison.formOf(keys).write(key, sides[1], draft) : key)
      const [old, now] = [before, after].map(
        (side) => new Map(entriesOf(side).map(([key, value]) => [keyOf(key), value])),
      )
      // Two keys of a map may have become one, which writing it reports.
      if (now.size < entriesOf(after).length) form.write(after, sides[1], draft)
      // The source may spell a typed key in another way.
      const reread = (key: string): string => keyOf(keys && comparison.formOf(keys).reread?.(key))
      const spelled = new Map(
        keys ? Object.keys(draft.data as Fields).map((key) => [reread(key), key]) : [],
      )
      for (const key of new Set([...old.keys(), ...now.keys()])) {
        if (isOwn(key))
          element.edit(draft.child(spelled.get(key) ?? key), old.get(key), now.get(key), sides)
      }
    },
    mark(json, value, marks) {
      for (const [key, each] of entriesOf(value)) {
        markKey(json, String(key), marks, (inner) => element.mark(inner, each, marks))
      }
      return Object.keys(json as Fields).length === 0
    },
  }
}
