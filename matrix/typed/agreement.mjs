// Random documents and paths, as a program in which each path that finds no value is marked as an error.

function diceOf(seed) {
  let state = seed
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0
    return Math.floor(((state >>> 0) / 2 ** 32) * count)
  }
  return { below, pick: (...choices) => choices[below(choices.length)] }
}

const KEYS = ['a', 'b', 'length', 'x.y', '7', 'map']
const isObject = (json) => typeof json === 'object' && json !== null

/** The type of JSON as it is, with a tuple for each array. */
function typeOf(json) {
  if (Array.isArray(json)) return `[${json.map(typeOf)}]`
  if (!isObject(json)) return JSON.stringify(json)
  return `{${Object.entries(json).map(([key, value]) => `"${key}": ${typeOf(value)}`)}}`
}

export function agreementProgram({ defineModel, safeDeserialize, query }, seed, count) {
  const { below, pick } = diceOf(seed)
  const some = (make) => Array.from({ length: 1 + below(3) }, make)
  // Without `null` and empty containers, below which the compiler allows anything.
  const drawObject = (depth) => Object.fromEntries(some(() => [pick(...KEYS), draw(depth - 1)]))
  function draw(depth) {
    if (depth === 0 || below(4) === 0) return pick('text', 1, true)
    return below(3) === 0 ? some(() => draw(depth - 1)) : drawObject(depth)
  }

  /** Mostly follows the document, and sometimes strays. */
  function drawPath(json, isQuery, isFirst = true) {
    if (!isFirst && (below(4) === 0 || (!isObject(json) && below(3) > 0))) return ''
    const key = isObject(json) && below(5) > 0 ? pick(...Object.keys(json)) : pick(...KEYS, '0')
    const inner = isObject(json) && Object.hasOwn(json, key) ? json[key] : undefined
    const dot = isFirst ? '' : pick('.', isQuery ? '?.' : '.')
    const isList = Array.isArray(json) && /\d/.test(key)
    const condition = isList && isQuery && inner?.a === 1 && '[a=1]'
    const step = isList
      ? condition || pick(`[${key}]`, `${dot}${key}`, '[*]')
      : pick(
          `${dot}${key}`,
          `${dot}${key}`,
          `["${key}"]`,
          !isFirst && below(6) === 0 ? '[*]' : `['${key}']`,
        )
    return step + drawPath(inner, isQuery, false)
  }

  const holdsValue = (value) =>
    Array.isArray(value) ? value.some(holdsValue) : value !== undefined
  const lines = ["import { JsonProperty, query, SerializableEntity } from 'pathbind'"]
  const counts = { found: 0, lost: 0 }
  for (let at = 0; at < count; at++) {
    const json = drawObject(4)
    lines.push(`export class Case${at} extends SerializableEntity<${typeOf(json)}> {`)
    for (let field = 0; field < 8; field++) {
      const isQuery = below(4) === 0
      const text = drawPath(json, isQuery)
      const path = isQuery ? query(text) : text
      // The second property keeps a path that starts with an index from making the class a row.
      const properties = { v: { path, type: Object }, other: {} }
      const { success, data } = safeDeserialize(json, defineModel(class {}, { properties }))
      const isFound = success && holdsValue(data.v)
      // A type does not say which element a selector finds, or that one element spoils `[*]` for all.
      if (
        !isFound &&
        (text.includes('=') ||
          (text.includes('[*]') && (!success || /\[\*].*(\[\*]|=)/.test(text))))
      )
        continue
      counts[isFound ? 'found' : 'lost']++
      const spec = isQuery ? `query(${JSON.stringify(text)})` : JSON.stringify(text)
      lines.push(
        `  @JsonProperty(${spec}) f${field}!: unknown${isFound ? '' : ' // error: not assignable'}`,
      )
    }
    lines.push('}')
  }
  return { program: lines.join('\n'), counts }
}
