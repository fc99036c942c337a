// Most of a class's paths have the same parent as the path before, as `user.id` and `user.name` do.
// lodash walks to that parent for the first of them. The others then have just one key to go.
import { isEqual } from '../data/equal.js'
import { isPlainKey, readerOf } from './access.js'
import type { Key, Route } from './parse.js'

export interface SplitRoute {
  readonly readParent: (json: unknown) => unknown
  /** Its parent is not that of the route before. The document itself comes before the first. */
  readonly hasNewParent: boolean
  /** The last key, if it is a plain one. */
  readonly key: Key | undefined
}

const parentOf = (route: Route = []): Key[] => route.slice(0, -1) as Key[]

/** Splits routes that have only keys at their last one. */
export const splitRoutes = (routes: readonly Route[]): SplitRoute[] =>
  routes.map((route, at) => ({
    readParent: readerOf(parentOf(route)),
    hasNewParent: !isEqual(parentOf(route), parentOf(routes[at - 1])),
    key: (route.slice(-1) as Key[]).find(isPlainKey),
  }))
