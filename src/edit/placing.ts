// Which of its places a property's value goes to.
import { frameAt } from '../codec/frame.js'
import { getOwn, rekey } from '../data/json.js'
import { isNullish } from '../data/kind.js'
import { obtain } from '../data/memo.js'
import { attempt } from '../failure.js'
import { readerOf } from '../path/access.js'
import { type Key, type Path, routesOf } from '../path/parse.js'
import { pathPlace, pickPlace } from '../path/place.js'
import { affixed } from '../plan/flatten.js'
import type { Property } from '../plan/plan.js'
import { runWrite } from '../plan/step.js'
import { isListLike } from '../types/list.js'
import { dictionaryParts } from './collections.js'
import type { Comparison } from './comparison.js'
import type { Form } from './form.js'
import { isSameJson } from './json-form.js'
import { clearRoute, routeForm } from './routes.js'
import { isSameRoute, routesBeside, type Scene } from './scene.js'

export function place(
  property: Property,
  form: Form,
  before: unknown,
  after: unknown,
  scene: Scene,
): void {
  const { plan, draft, sides, comparison } = scene
  const { options, paths, codec } = property
  if (options.rest) {
    const keys =
      'keys' in codec.shape && form !== comparison.json && form !== comparison.made
        ? codec.shape.keys
        : undefined
    const isOwn = (key: string): boolean => !(key in plan.claims().children)
    return dictionaryParts(form, keys, comparison, isOwn).edit(draft, before, after, sides)
  }
  if (!options.paths) return placeAt(property, paths[0], form, before, after, scene)
  const [olds, nows] = [before, after].map((value) => (isListLike(value) ? [...value] : []))
  paths.forEach((path, at) => placeAt(property, path, form.element(at), olds[at], nows[at], scene))
}

/** At the alternative or the literal key that was read, unless that is another property's place. */
function placeAt(
  property: Property,
  path: Path,
  form: Form,
  before: unknown,
  after: unknown,
  scene: Scene,
): void {
  const { draft, sides, comparison } = scene
  const choices = [path, ...property.alternatives].flatMap((each) =>
    routesOf(each).map((segments) => ({ segments, query: each.query })),
  )
  const isOthers = ({ segments }: Path): boolean =>
    segments !== path.segments &&
    [...scene.taken, ...routesBeside(property.name, scene)].some((route) =>
      isSameRoute(route, segments),
    )
  const read = pathRead(property, path, draft.data, comparison)
  const isBorrowed = isOthers(read)
  if (
    isBorrowed &&
    isSameJson(form.write(before, sides[0], draft), form.write(after, sides[1], draft))
  )
    return
  const { segments, query } = isBorrowed ? path : read
  const around = { nullAt: query?.nullAt, output: () => outputOf(scene) }
  routeForm(segments, form, comparison, around).edit(
    draft,
    isBorrowed ? undefined : before,
    after,
    sides,
  )
  if (!isNullish(after) || before === after) return
  // What is left at another of its places would be read instead.
  for (const other of choices.filter(
    (choice) => !isSameRoute(choice.segments, segments) && !isOthers(choice),
  )) {
    const json = attempt(() => pathPlace(other).read(draft.data))
    const isInWay =
      after === undefined
        ? json !== undefined
        : !isNullish(json) && property.alternatives.length > 0
    if (isInWay) clearRoute(draft, other.segments, comparison)
  }
}

/** The one of a property's paths that its value comes from, as a literal key if it was read as one. */
export function pathRead(
  { alternatives }: Property,
  path: Path,
  json: unknown,
  { reading }: Comparison,
): Path {
  const paths = [path, ...alternatives]
  const places = alternatives.length > 0 ? paths.map(pathPlace) : []
  const chosen =
    alternatives.length > 0 ? paths[places.indexOf(pickPlace(places, json, reading))] : path
  const { literal, segments } = chosen
  const isLiteral =
    literal !== undefined &&
    getOwn(json, literal) !== undefined &&
    readerOf(segments as Key[])(json) === undefined
  return isLiteral ? { segments: [literal] } : chosen
}

const outputs = new WeakMap<Scene, unknown>()

/** What the edited model writes. */
const outputOf = (scene: Scene): unknown =>
  obtain(outputs, scene, ({ plan, draft, sides, instances, holder }) => {
    const { steps, layout } = plan.writing()
    const frame = frameAt(frameAt(sides[1], undefined, draft), undefined)
    const json = layout.assemble(
      steps.map((step) => runWrite(plan, step, instances[1] as object, frame)),
    )
    return holder ? rekey(json, (key) => affixed(key, holder.options)) : json
  })
