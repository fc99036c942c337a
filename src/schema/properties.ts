import type { Codec, Shape } from '../codec/codec.js'
import { EACH, type Path, routesOf, type Route } from '../path/parse.js'
import { affixed } from '../plan/flatten.js'
import type { ModelPlan, Property } from '../plan/plan.js'
import { allOf, anyOf, type JsonSchema, orNull } from './keywords.js'
import { atPath, type Leaf, nest } from './nesting.js'

type Describe = (shape: Shape) => JsonSchema

/** The object or row that one class reads, without its subclasses. */
export function describeProperties(plan: ModelPlan, describe: Describe): JsonSchema {
  if (plan.form === 'value') return {}
  const tags = plan.taggings.map(({ path }) => open(path.segments))
  const leaves = [...tags, ...plan.properties.flatMap((property) => leavesOf(property, describe))]
  const rest = plan.properties.find(({ options }) => options.rest)
  const others = rest && valueSchema(elementOf(typeOf(rest), 0), describe)
  const isClosed = plan.unknownKeys === 'reject' && !plan.fieldsOf
  const schema = nest(leaves, plan.form === 'row', isClosed, others)
  return allOf([schema, ...plan.properties.map(presenceOf)])
}

const open = (route: Route): Leaf => ({ route, schema: {}, required: 0 })

/** The codec that reads the property, unless a hook does, or nothing. */
const typeOf = ({ isRead, options, codec }: Property): Codec | undefined =>
  isRead && !options.deserialize ? codec : undefined

function elementOf(codec: Codec | undefined, index?: number): Codec | undefined {
  const shape = codec?.shape
  if (shape?.kind === 'tuple') return index === undefined ? undefined : shape.of[index]
  return shape && 'of' in shape ? shape.of : undefined
}

const valueSchema = (codec: Codec | undefined, describe: Describe): JsonSchema =>
  codec ? orNull(describe(codec.shape)) : {}

/** A path such as `@odata.nextLink` is more likely one literal key than a route. */
const mayBeLiteral = ({ literal = '' }: Path): boolean =>
  /[^\w.[\]-]/.test(literal) && !/["']/.test(literal)

/** The routes that a schema mentions: `a.b` as a key is too rare to clutter every schema with. */
const likelyRoutes = (path: Path): Route[] =>
  mayBeLiteral(path) ? routesOf(path) : [path.segments]

/** A list has to be there for `[*]`, but none of its elements' keys. */
const fixedPart = (route: Route): Route => route.slice(0, [...route, EACH].indexOf(EACH))

const hasOnePlace = ({ paths, alternatives }: Property): boolean =>
  alternatives.length === 0 && !paths.some(mayBeLiteral)

function leavesOf(property: Property, describe: Describe): Leaf[] {
  const { options, paths, alternatives, flattened, isRead } = property
  if (flattened) {
    return flattened.properties
      .flatMap((inner) =>
        leavesOf({ ...inner, isRead: inner.isRead && !!typeOf(property) }, describe),
      )
      .map(({ route: [first, ...rest], schema, required }) => ({
        route: [affixed(String(first), options), ...rest],
        schema,
        // The model may be missing as a whole.
        required: options.required ? required : 0,
      }))
  }
  const isRequired = isRead && !!options.required && hasOnePlace(property)
  const refusesNull =
    alternatives.length === 0 &&
    (options.nulls === 'reject' || (isRequired && options.nulls === 'skip'))
  const leaves = paths.flatMap((path, index) => {
    const levels = path.segments.filter((segment) => segment === EACH)
    const whole = options.paths ? elementOf(typeOf(property), index) : typeOf(property)
    const codec = levels.reduce((outer) => elementOf(outer), whole)
    const schema =
      codec && refusesNull && levels.length === 0
        ? describe(codec.shape)
        : valueSchema(codec, describe)
    return likelyRoutes(path).map((route) => ({
      route,
      schema,
      required: isRequired ? fixedPart(route).length : 0,
    }))
  })
  // An alternative is not looked at when an earlier path has a value, so it may be anything.
  return [...leaves, ...alternatives.flatMap(likelyRoutes).map((route) => open(route.slice(0, 1)))]
}

/** A required property that may be in several places is in at least one. */
function presenceOf(property: Property): JsonSchema {
  const { options, paths, alternatives, isRead } = property
  if (!isRead || !options.required || hasOnePlace(property) || options.paths) return {}
  const routes = [...paths, ...alternatives].flatMap(likelyRoutes)
  return anyOf(routes.map((route) => atPath({ segments: fixedPart(route) }, {})))
}
