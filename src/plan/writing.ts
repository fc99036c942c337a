import type { Tagging } from '../codec/codec.js'
import { isEqual } from '../data/equal.js'
import { remove } from '../path/access.js'
import type { Route } from '../path/parse.js'
import { routesIn } from './claims.js'
import { covers, layOut, type Target } from './layout.js'
import type { Claims, Property, WriteStep, Writing } from './plan.js'
import { placeOf } from './read-step.js'
import { tagStep, writeStep } from './write-step.js'

interface Parts {
  readonly properties: Property[]
  readonly order: readonly string[] | undefined
  readonly taggings: Tagging[]
  readonly claims: () => Claims
  readonly isRow: boolean
}

/** The steps that write a model, tags first, and where their values go. */
export function planWriting({ properties, order = [], taggings, claims, isRow }: Parts): Writing {
  const rank = ({ name }: Property): number =>
    order.includes(name) ? order.indexOf(name) : order.length
  const written = new Set(
    properties.filter(({ isWritten }) => isWritten).sort((a, b) => rank(a) - rank(b)),
  )
  const stepOf = (property: Property): WriteStep =>
    writeStep(property, placeOf(property, claims), claims)
  const hidden = properties.flatMap((property) => routesIn(property, ({ isWritten }) => !isWritten))
  const steps: WriteStep[] = []
  const targets: Target[] = []

  for (const tagging of taggings.filter(({ tags }) => tags.length > 0)) {
    const route = tagging.path.segments
    const twin = [...written].find(
      ({ paths, options }) => !options.paths && isEqual(paths[0]?.segments, route),
    )
    if (twin) written.delete(twin)
    targets.push({ route, step: steps.length })
    steps.push(tagStep(tagging, twin && stepOf(twin)))
  }
  for (const property of written) {
    const { paths, options } = property
    const routes = paths.length > 0 ? paths.map(({ segments }) => segments) : [[]]
    targets.push(
      ...routes.map((route, at) => ({ route, step: steps.length, part: options.paths && at })),
    )
    steps.push(
      property.flattened
        ? clearing(stepOf(property), routesIn(property), hidden)
        : stepOf(property),
    )
  }
  return { steps, layout: layOut(targets, hidden, isRow) }
}

/** The layout can't see into a flattened model, so its holder's hidden paths are removed here. */
function clearing(step: WriteStep, routes: Route[], hidden: Route[]): WriteStep {
  const covered = hidden.filter((inner) => routes.some((outer) => covers(outer, inner)))
  return {
    ...step,
    convert(value, frame) {
      const json = step.convert(value, frame)
      for (const route of covered) remove(json, route)
      return json
    },
  }
}
