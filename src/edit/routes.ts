// A path as a form: it leads from an object's draft to the place where its value is compared.
import { frameAt } from '../codec/frame.js'
import { locate } from '../codec/locate.js'
import { copyJson, getOwn, updatedWith } from '../data/json.js'
import { isArray, isContainer, isNullish, isObject } from '../data/kind.js'
import { mismatch } from '../failure.js'
import { clear, slotsAt } from '../path/access.js'
import { EACH, type Key, type Route, type Segment } from '../path/parse.js'
import type { KeySelector } from '../query/selector.js'
import { isListLike } from '../types/list.js'
import { markElements } from './collections.js'
import type { Comparison } from './comparison.js'
import type { Draft } from './draft.js'
import { type Form, markKey, type Parts } from './form.js'
import { dropsSource, isSameJson } from './json-form.js'
import { editList } from './lists.js'

/** What a property's path needs to know of the model around it. */
export interface Around {
  /** The lengths of the routes that `?.` follows. */
  readonly nullAt?: readonly number[]
  /** What the edited model writes at the place where the route starts. */
  readonly output?: (start: Draft) => unknown
}

export function routeForm(
  route: Route,
  inner: Form,
  comparison: Comparison,
  around: Around = {},
): Form {
  const [segment, ...rest] = route
  if (segment === undefined) return inner
  const below: Around = {
    nullAt: around.nullAt?.map((at) => at - 1),
    output: (draft) => outputAt(around.output?.(draft.parent as Draft), segment, draft),
  }
  const next = routeForm(rest, segment === EACH ? inner.element() : inner, comparison, below)
  const form: Form = {
    ...inner,
    originOf: undefined,
    reread: undefined,
    ...(segment === EACH
      ? eachParts(inner, next, comparison, around)
      : isObject(segment)
        ? selectorParts(segment as KeySelector, rest, next, comparison)
        : keyParts(segment, next)),
  }
  return around.nullAt?.includes(0) ? withNullParent(form, comparison, around) : form
}

function outputAt(holder: unknown, segment: Segment, draft: Draft): unknown {
  if (isObject(segment))
    return [holder].flat().find((element) => (segment as KeySelector).matches(element))
  return getOwn(holder, segment === EACH ? draft.position : segment)
}

/** Whether the parent becomes `null` depends on all the values below it, as writing them tells. */
const withNullParent = (form: Form, comparison: Comparison, { output }: Around): Form => ({
  ...form,
  edit(draft, before, after, sides) {
    if (after === null && before !== null && output?.(draft) === null)
      comparison.later(() => draft.set(null))
    else form.edit(draft, before, after, sides)
  },
})

const keyParts = (key: Key, next: Form): Parts => ({
  edit: (draft, before, after, sides) => next.edit(draft.child(key), before, after, sides),
  mark(json, value, marks) {
    markKey(json, key, marks, (inner) => next.mark(inner, value, marks))
    return isNullish(json)
  },
})

/** An element's form takes its wrapper along: the `edge` around `edges[*].node`. */
const eachParts = (
  list: Form,
  element: Form,
  comparison: Comparison,
  { output }: Around,
): Parts => ({
  edit(draft, before, after, sides) {
    const isRead = isArray(draft.data) && !draft.isNew && isListLike(before)
    const olds = isRead ? [...before] : []
    const nows = isListLike(after) ? [...after] : []
    const dropped = (isRead && comparison.trace.dropped.get(before)) || []
    if (
      !isRead &&
      isSameJson(list.write(before, sides[0], draft), list.write(after, sides[1], draft))
    )
      return
    if (!isListLike(after) && !isNullish(after))
      throw locate(mismatch('array', after), frameAt(sides[1], undefined, draft))
    if (isRead && olds.length + dropped.length !== (draft.data as unknown[]).length) {
      if (isSameJson(list.write(before, sides[0], draft), list.write(after, sides[1], draft)))
        return
      throw dropsSource(draft)
    }
    const isShared = (written: unknown): boolean => isArray(written) && written.length > nows.length
    if (nows.length < olds.length && isShared(output?.(draft))) {
      throw draft.refuse(
        'Another property still has values in these elements (map the elements as models)',
      )
    }
    if (isNullish(after)) comparison.put(draft, after, sides)
    else editList(draft, olds, nows, element, sides, comparison, { dropped, isScattered: true })
  },
  mark: (json, value, marks) =>
    isArray(json) && isListLike(value)
      ? markElements(json, [...value], marks, () => element)
      : isNullish(json),
})

function selectorParts(
  selector: KeySelector,
  rest: Route,
  next: Form,
  comparison: Comparison,
): Parts {
  const { conditions, matches } = selector
  const indicesIn = (json: unknown): number[] =>
    isArray(json) ? [...json.keys()].filter((at) => matches(json[at], comparison.reading)) : []
  const conditionsIn = (element: Draft): [Draft, unknown][] =>
    conditions.map(({ keys, value }) => [
      keys.reduce((draft, key) => draft.child(key), element),
      value,
    ])

  /** Has it nothing but the conditions, and parents that have been emptied? */
  function isBare(element: Draft): boolean {
    const json = copyJson(element.current())
    for (const { keys } of conditions) clear(slotsAt(json, keys))
    const isEmpty = (value: unknown): boolean =>
      isContainer(value) && Object.values(value).every(isEmpty)
    return isEmpty(json)
  }

  return {
    edit(draft, before, after, sides) {
      const found = indicesIn(draft.data).map((at) => draft.child(at))
      if (after === undefined || (after === null && rest.length === 0)) {
        if (isNullish(before) && (rest.length === 0 || before === after)) return
        for (const element of found) {
          if (rest.length > 0) clearRoute(element, rest, comparison)
          comparison.later(
            () => (rest.length === 0 || (element.isChanged && isBare(element))) && element.remove(),
          )
        }
        return
      }
      const isSame = (): boolean =>
        isSameJson(next.write(before, sides[0], draft), next.write(after, sides[1], draft))
      if (found.length === 0 && isSame()) return
      const added = (): Draft | undefined =>
        draft.order?.find((each) => each.isNew && matches(each.current()))
      const element = found[0] ?? added() ?? draft.append({})
      for (const [place, value] of conditionsIn(element))
        if (place.data === undefined) place.set(value)
      if (found.length > 0 || rest.length > 0) next.edit(element, found[0] && before, after, sides)
      else
        comparison.put(
          element,
          updatedWith(element.current(), next.write(after, sides[1], element)),
          sides,
        )
      for (const [place, value] of conditionsIn(element))
        if (place.data === undefined || place.isRemoved) place.set(value)
      comparison.later(() => {
        if (element.isChanged && draft.order?.includes(element) === false) {
          throw element.refuse('One property changes this element, and another removes it')
        }
      })
    },
    mark(json, value, marks) {
      for (const at of indicesIn(json).slice(0, 1)) {
        markKey(json, at, marks, (element) => {
          for (const { keys } of conditions)
            routeForm(keys, comparison.json, comparison).mark(element, true, marks)
          return next.mark(element, value, marks)
        })
      }
      return isNullish(json) || (isArray(json) && json.length === 0)
    },
  }
}

/** Removes what is at a route: in every match of a selector, and for `[*]` the whole array. */
export function clearRoute(draft: Draft, [segment, ...rest]: Route, comparison: Comparison): void {
  if (segment === undefined || segment === EACH) draft.clear()
  else if (!isObject(segment)) clearRoute(draft.child(segment), rest, comparison)
  else {
    const sides = [comparison.reading, comparison.reading] as const
    selectorParts(segment as KeySelector, rest, comparison.json, comparison).edit(
      draft,
      true,
      undefined,
      sides,
    )
  }
}
