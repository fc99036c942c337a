// From paths, each with a schema, to the nested schema of the object that holds them.
import type { Path, Route } from '../path/parse.js'
import { createTree, insert, isList, type PathTree, someNode } from '../path/tree.js'
import { allOf, type JsonSchema, orNull } from './keywords.js'

export interface Leaf {
  readonly route: Route
  readonly schema: JsonSchema
  /** How many of the route's first keys must be there. */
  readonly required: number
}

type Tree = PathTree<Leaf>

/** With `isClosed`, keys that no route has are refused. `others` describes those of the top object. */
export function nest(
  leaves: Leaf[],
  isRow: boolean,
  isClosed = false,
  others?: JsonSchema,
): JsonSchema {
  const tree = createTree<Leaf>()
  for (const leaf of leaves) insert(tree, leaf.route, leaf)
  const schema = isRow ? listOf(tree, 0, isClosed) : objectOf(tree, 0, isClosed)
  return others ? { ...schema, additionalProperties: others } : schema
}

/** A schema that only says what is at one place. */
export const atPath = ({ segments }: Path, schema: JsonSchema, isRequired = true): JsonSchema =>
  nest(
    [{ route: segments, schema, required: isRequired ? segments.length : 0 }],
    typeof segments[0] !== 'string',
  )

const isRequired = (node: Tree, depth: number): boolean =>
  someNode(node, ({ items }) => items.some(({ required }) => required >= depth))

function describe(node: Tree, depth: number, isClosed: boolean): JsonSchema {
  const own = node.items.map(({ schema }) => schema)
  const keys = Object.keys(node.children)
  // `length` may be that of an array or a string as well as a key.
  if (!node.each && keys.every((key) => key === 'length')) return allOf(own)
  const inner = (isList(node) ? listOf : objectOf)(node, depth, isClosed && own.length === 0)
  return allOf([...own, isRequired(node, depth + 1) ? inner : orNull(inner)])
}

function objectOf(node: Tree, depth: number, isClosed: boolean): JsonSchema {
  const children = Object.entries(node.children)
  const required = children.filter(([, child]) => isRequired(child, depth + 1)).map(([key]) => key)
  return {
    type: 'object',
    properties: Object.fromEntries(
      children.map(([key, child]) => [key, describe(child, depth + 1, isClosed)]),
    ),
    ...(required.length > 0 && { required }),
    ...(isClosed && { additionalProperties: false }),
  }
}

function listOf(node: Tree, depth: number, isClosed: boolean): JsonSchema {
  const indices = Object.keys(node.children).map(Number).filter(Number.isInteger)
  const elements = Array.from(
    { length: Math.max(-1, ...indices) + 1 },
    (_, at): Tree | undefined => node.children[at],
  )
  const minItems =
    Math.max(-1, ...indices.filter((at) => isRequired(node.children[at], depth + 1))) + 1
  // Where `[*]` and an index meet, each knows only some of the element's keys.
  const describeElement = (element: Tree | undefined): JsonSchema =>
    element ? describe(element, depth + 1, isClosed && !(node.each && indices.length > 0)) : {}
  const each = describeElement(node.each)
  return {
    type: 'array',
    ...(elements.length > 0 && {
      prefixItems: elements.map((element) => allOf([describeElement(element), each])),
    }),
    ...(node.each && { items: each }),
    ...(minItems > 0 && { minItems }),
  }
}
