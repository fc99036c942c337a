import { getOwn, overlay, setOwn } from '../data/json.js'
import { type Fields, isPlainObject } from '../data/kind.js'
import { readerOf, remove, writerOf } from '../path/access.js'
import { EACH, type Key, type Route } from '../path/parse.js'
import { branchesOf, createTree, insert, isList, type PathTree, someNode } from '../path/tree.js'
import type { Layout } from './plan.js'

/** Where a write step's value goes. An empty route spreads its keys over the document itself. */
export interface Target {
  readonly route: Route
  /** The step's index. Without one, the route is to be cleared. */
  readonly step?: number
  /** For `paths`: which element of the value. */
  readonly part?: number
  /** Another value has the very same route. */
  readonly isShared?: boolean
}

type Placement = (document: object, values: readonly unknown[]) => void

export function layOut(targets: Target[], hidden: Route[], isRow: boolean): Layout {
  const clearings = hidden.filter((route) => targets.some((target) => covers(target.route, route)))
  const tree = createTree<Target>()
  for (const target of [...clearings.map((route) => ({ route })), ...targets]) {
    insert(tree, target.route, target)
  }
  const overlaps = someNode(
    tree,
    (node) => node.items.length + Math.min(branchesOf(node).length, 1) > 1,
  )
  const placements = inOrder(tree, targets).map((target) => placementOf(target, !overlaps))
  const isSimple =
    !overlaps &&
    isRow === isList(tree) &&
    targets.every(({ route, part }) => route.length > 0 && part === undefined) &&
    !someNode(tree, (node) => !!node.each || (isList(node) && 'length' in node.children))
  return {
    tree: isSimple ? tree : undefined,
    assemble(values) {
      const document = isRow ? [] : {}
      for (const place of placements) place(document, values)
      return document
    },
  }
}

/** Does a value written at `outer` contain the place `inner`? */
export const covers = (outer: Route, inner: Route): boolean =>
  outer.length > 0 &&
  outer.length < inner.length &&
  outer.every((key, at) => key === EACH || inner[at] === EACH || String(key) === String(inner[at]))

/** Keys in the order of their first mention, and each value before those that go inside it. */
function inOrder(tree: PathTree<Target>, targets: Target[]): Target[] {
  if (tree.hasIndex) return walk(tree, [])
  const tops = new Set(targets.map((target) => target.route[0] ?? target))
  return [...tops].flatMap((top) =>
    typeof top === 'object' ? top : walk(tree.children[top], [top]),
  )
}

function walk(node: PathTree<Target>, route: Route): Target[] {
  const inner = Object.entries(node.children).flatMap(([key, child]) => {
    if (!isList(node)) return walk(child, [...route, key])
    return key === 'length' ? [] : walk(child, [...route, Number(key)])
  })
  if (node.each) {
    inner.unshift(...walk(node.each, [...route, EACH]))
    // `[*]` and an index meet in one element, though they are two branches.
    if (branchesOf(node).length > 1) inner.sort((a, b) => a.route.length - b.route.length)
  }
  const own = node.items.map((target, at) => ({
    ...target,
    route,
    isShared: node.items[at - 1]?.step !== undefined,
  }))
  return [...own, ...inner]
}

function placementOf({ route, step, part, isShared }: Target, isAlone: boolean): Placement {
  if (step === undefined) return (document) => remove(document, route)
  if (route.length === 0) return (document, values) => spread(document, values[step])
  const write = writerOf(route, isAlone)
  const earlier = isShared && !route.includes(EACH) && readerOf(route as Key[])
  return (document, values) => {
    const value = part === undefined ? values[step] : getOwn(values[step], part)
    if (value === undefined) return
    write(document, earlier && isPlainObject(value) ? overlay(earlier(document), value) : value)
  }
}

function spread(document: object, json: unknown = {}): void {
  for (const [key, value] of Object.entries(json as Fields)) {
    setOwn(document, key, overlay(getOwn(document, key), value))
  }
}
