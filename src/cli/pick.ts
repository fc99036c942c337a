import { nearestRoute, type SampleRoute } from '../path/nearest.js'
import { EACH, parsePath } from '../path/parse.js'
import { idOf } from '../query/selector.js'
import type { Sample } from './sample.js'

/** Cuts the samples down to some paths, which are joined by commas, and what lies below them. */
export function pickPaths(root: Sample, list: string): void {
  const texts =
    list
      .match(/(?:\[(["'])(?:\\.|(?!\1).)*\1]|[^,])+/g)
      ?.map((text) => text.trim())
      .filter(Boolean) ?? []
  if (texts.length === 0) throw new Error('--pick needs a path')
  const chains = texts.map((text) => chainTo(root, text))
  const ends = new Set(chains.map((chain) => chain[chain.length - 1]))
  const wanted = new Set(chains.flat())
  function prune(sample: Sample): void {
    if (ends.has(sample)) return
    sample.isPicked = true
    for (const [key, inner] of sample.keys) {
      if (wanted.has(inner)) prune(inner)
      else sample.keys.delete(key)
    }
    if (sample.element && wanted.has(sample.element)) prune(sample.element)
  }
  prune(root)
}

function chainTo(root: Sample, text: string): Sample[] {
  const { segments } = parsePath(text)
  const literal = root.keys.get(text)
  const chain: Sample[] = []
  for (const segment of segments) {
    const { keys, element } = chain.at(-1) ?? root
    const inner =
      (typeof segment !== 'string' && element) || (segment !== EACH && keys.get(idOf(segment)))
    if (inner) chain.push(inner)
    else if (literal) return [literal]
    else if (idOf(segment).includes('='))
      throw new Error(`--pick takes keys and [*], so it can't select ${text}`)
    else {
      const nearest = nearestRoute(segments, routesBelow(root, []))
      throw new Error(`no sample has ${text}${nearest ? `; the nearest is ${nearest}` : ''}`)
    }
  }
  return chain
}

function* routesBelow({ keys, element }: Sample, route: SampleRoute): Generator<SampleRoute> {
  for (const [key, inner] of element ? [...keys, [EACH, element] as const] : keys) {
    yield [...route, key]
    yield* routesBelow(inner, [...route, key])
  }
}
