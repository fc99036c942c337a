// Which element of a list has become which. An element takes its unmapped content along, so that
// must never be a guess: it goes by `key`, or by being unchanged, or has no such content.
import { isEqual } from '../data/equal.js'
import { copyJson } from '../data/json.js'
import { isArray, isObject, isScalar } from '../data/kind.js'
import type { Comparison } from './comparison.js'
import type { Draft } from './draft.js'
import { type Form, isAllMapped, type Sides } from './form.js'
import { Matcher } from './matcher.js'

export interface ListRules {
  /** The indices of the source's elements that `onInvalid` left out. */
  readonly dropped?: readonly number[]
  /** The list is mapped by `[*]`. */
  readonly isScattered?: boolean
}

/** What an element of the edited list was: its position in the list as read, and in the source. */
export interface Match {
  readonly at: number
  readonly index: number
  readonly isSame: boolean
}

export function editList(
  draft: Draft,
  before: unknown[],
  after: unknown[],
  form: Form,
  sides: Sides,
  comparison: Comparison,
  rules: ListRules = {},
): void {
  const source = draft.wrapped ? [draft.wrapped.data] : isArray(draft.data) ? draft.data : []
  const matches = matchElements(draft, source, before, after, form, sides, comparison, rules)
  let added = 0
  const elements = matches.map((match) => (match ? draft.child(match.index) : draft.extra(added++)))
  const isInPlace =
    isArray(draft.data) &&
    after.length === before.length &&
    matches.every((match, at) => match?.at === at)
  if (!isInPlace) arrange(draft, withDropped(draft, elements, source.length, rules.dropped ?? []))
  matches.forEach((match, at) => {
    elements[at].position = at
    if (!match?.isSame) form.edit(elements[at], match && before[match.at], after[at], sides)
  })
}

/** Lists that share an array may both add to its end, but can't disagree on the rest. */
function arrange(draft: Draft, order: Draft[]): void {
  const other = draft.order ?? order
  const [shorter, longer] = other.length < order.length ? [other, order] : [order, other]
  const isNew = (element: Draft): boolean => element.original === undefined
  if (
    !longer.every((element, at) => (at < shorter.length ? element === shorter[at] : isNew(element)))
  ) {
    throw draft.refuse('Two properties change this array in different ways')
  }
  draft.arrange(longer)
}

/** The elements that stay fill the places of those that stay, so one left out keeps its neighbours. */
function withDropped(
  draft: Draft,
  elements: Draft[],
  length: number,
  dropped: readonly number[],
): Draft[] {
  if (dropped.length === 0) return elements
  const places = elements
    .map(({ key }) => key as number)
    .filter((index) => index < length)
    .sort((a, b) => a - b)
  const order: Draft[] = []
  let [placed, next] = [0, 0]
  const catchUp = (limit = Infinity): void => {
    while (dropped[next] < limit) order.push(draft.child(dropped[next++]))
  }
  for (const element of elements) {
    if ((element.key as number) < length) catchUp(places[placed++])
    else if (placed === places.length) catchUp()
    order.push(element)
  }
  catchUp()
  return order
}

/** For each element of `after`, what it was; `undefined` if it is new. */
export function matchElements(
  draft: Draft,
  source: unknown[],
  before: unknown[],
  after: unknown[],
  form: Form,
  sides: Sides,
  comparison: Comparison,
  { dropped = [], isScattered }: ListRules,
): (Match | undefined)[] {
  const indices = sourceIndices(source, before, form, dropped)
  const matcher = new Matcher(draft, before, after, form, sides)
  const isScalars = isScattered && !form.isModel && matcher.hasNoKeys
  if (matcher.isByPosition || (isScalars && before.length === after.length)) matcher.byPosition()
  else {
    const [olds, nows] = matcher.byKey()
    if (!matcher.byPrefix(olds, nows) && nows.length > 0) {
      // Elements that are alike as doubles may not be so in the source.
      for (const at of nows)
        comparison.withDigits(copyJson(matcher.written(1, at)), draft, sides[1])
      const keyless = olds.filter((at) => matcher.keys[0][at] === undefined)
      if (!keyless.every((at) => isAllMapped(form, source[indices[at]], before[at]))) {
        throw draft.refuse(
          `Elements of this list hold unmapped content, and an edit can't be told from a replacement or a move (${
            isScalars ? 'map the elements as models with a key' : 'declare key on their class'
          })`,
        )
      }
      matcher.byContent(olds, nows, keyless.length === olds.length)
    }
  }
  const { found } = matcher
  const isTouched =
    after.length !== before.length || found.some((pair, at) => pair?.at !== at || !pair.isSame)
  // A setter may have sorted scalars, which leave no trace.
  const isMoved = (json: unknown, at: number): boolean =>
    isScalar(json) && !!form.reread && !isEqual(form.reread(json), before[at])
  if (isTouched && indices.some((index, at) => isMoved(source[index], at))) {
    if (matcher.isUnchanged()) return indices.map((index, at) => ({ at, index, isSame: true }))
    if (isScattered || source.some(isObject))
      throw draft.refuse(
        'This list was changed as it was read, so its elements have no place in the source',
      )
    return after.map(() => undefined)
  }
  return found.map((pair) => pair && { ...pair, index: indices[pair.at] })
}

/** For each element as it was read, its index in the source. */
function sourceIndices(
  source: unknown[],
  before: unknown[],
  form: Form,
  dropped: readonly number[],
): number[] {
  const left = new Set(dropped)
  const indices = [...source.keys()].filter((index) => !left.has(index))
  const origins = before.map((value) => form.originOf?.(value))
  if (origins.every((origin, at) => origin === undefined || origin === source[indices[at]]))
    return indices
  const indexOf = new Map(source.map((json, index) => [json, index]))
  const traced = origins.map((origin) => indexOf.get(origin))
  const taken = new Set(traced)
  const others = indices.filter((index) => !taken.has(index)).reverse()
  return traced.map((index) => index ?? (others.pop() as number))
}
