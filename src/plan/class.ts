import { labelOf, type Tagging, type Variant } from '../codec/codec.js'
import { pathPlace } from '../types/place.js'
import type { Class } from '../data/kind.js'
import { type Declaration, declarationOf } from '../declare/declaration.js'
import type { ClassOptions } from '../declare/options.js'
import { mistake, SerializableError } from '../errors.js'
import { lazy } from '../data/memo.js'
import { parsePath } from '../path/parse.js'
import { createTree, insert, isList } from '../path/tree.js'
import { checkClass, checkShape } from './checks.js'
import { claimsOf } from './claims.js'
import { autoFields, classHooks } from './class-hooks.js'
import { patchStep, rebuilder } from './patch-step.js'
import type { Claims, Identity, ModelPlan, Planner, Property } from './plan.js'
import { type Owner, planProperty } from './property.js'
import { placeOf, readStep, rejectStep } from './read-step.js'
import { writeStep } from './write-step.js'
import { planWriting } from './writing.js'

/** `fields` are those that `auto` found on an instance. */
export function planModel(
  Class: Class,
  variant: Variant,
  outer: Planner,
  fields: string[] = [],
): ModelPlan {
  const { name } = Class
  const declaration = withFields(declarationOf(Class), fields)
  checkClass(name, declaration, variant)
  const options: ClassOptions = { ...outer.settings, ...declaration.options }
  // A flattened model's keys are its holder's, and so is the say over the others.
  const unknownKeys = (!variant.isFlattened && options.unknownKeys) || 'ignore'
  const planner = unknownKeys === 'keep' ? outer.keeping() : outer
  const properties = planProperties(declaration, { Class, options, variant, planner })
  const taggings = taggingsOf(declaration, variant)
  // A fallback's tag is unknown: it is there to be kept, but not to be rejected.
  const claimedTags = taggings.filter(({ tags }) => tags.length > 0 || unknownKeys === 'reject')
  const claims = lazy(() =>
    claimsOf(
      properties,
      claimedTags.map(({ path }) => path),
    ),
  )
  const isRow = formsRow(name, properties, taggings)

  const reads = properties
    .filter((property) => property.isRead)
    .map((property) => {
      const place = placeOf(property, claims)
      return variant.isPatch ? patchStep(property, place, planner) : readStep(property, place)
    })
  if (unknownKeys === 'reject') reads.push(rejectStep(claims()))
  const hooks = classHooks(Class, options, planner, properties.length > 0 || !!options.auto)
  const hierarchy = declaration.hierarchies.at(-1)

  return {
    Class,
    name,
    form: hooks.readWhole ? 'value' : isRow ? 'row' : 'object',
    properties,
    reads,
    writing: lazy(() => planWriting({ properties, order: options.order, taggings, claims, isRow })),
    ...hooks,
    rebuild:
      variant.isPatch && variant.isFlattened
        ? hooks.create && rebuilder(hooks.create, properties)
        : undefined,
    isDirect:
      !hooks.create &&
      !hooks.check &&
      !variant.isPatch &&
      !reads.some((step) => step.set ?? step.finish),
    isPatch: !!variant.isPatch,
    claims,
    unknownKeys,
    taggings,
    root: options.root === undefined ? undefined : parsePath(options.root),
    hierarchy: hierarchy && { ...hierarchy, place: pathPlace(parsePath(hierarchy.discriminator)) },
    identity: identityOf(declaration, properties, claims),
    fieldsOf: autoFields(name, declaration),
  }
}

function withFields(declaration: Declaration, fields: string[]): Declaration {
  const { members, options } = declaration
  // Any instance's id is needed before its fields can be looked for.
  const id = options.auto && options.identity
  const names = id && !members.some(({ name }) => name === id) ? [id, ...fields] : fields
  return {
    ...declaration,
    members: [...members, ...names.map((name) => ({ name, options: {}, isAuto: true }))],
  }
}

/** Reports the mistakes in all of a class's properties together. */
function planProperties({ members }: Declaration, owner: Owner): Property[] {
  const mistakes: string[] = []
  const properties = members.flatMap((member) => {
    try {
      return planProperty(member, owner)
    } catch (thrown) {
      const where = `${owner.Class.name}.${member.name}`
      mistakes.push(
        (thrown instanceof SerializableError ? thrown : mistake(where, String(thrown))).message,
      )
      return []
    }
  })
  if (mistakes.length > 0) throw new SerializableError(mistakes.join('\n'))
  return properties
}

function taggingsOf({ hierarchies }: Declaration, { tagging }: Variant): Tagging[] {
  const inherited = hierarchies.map(({ discriminator, tag }) => ({
    path: parsePath(discriminator),
    tags: tag === undefined ? [] : [tag],
  }))
  return tagging ? [tagging, ...inherited] : inherited
}

/** Do all paths start with an index? */
function formsRow(name: string, properties: Property[], taggings: Tagging[]): boolean {
  const shape = createTree()
  const paths = [...properties.flatMap(({ paths }) => paths), ...taggings.map(({ path }) => path)]
  for (const { segments } of paths) insert(shape, segments, true)
  if (properties.some(({ options }) => options.flatten || options.rest)) shape.hasName = true
  checkShape(name, shape)
  return isList(shape)
}

function identityOf(
  declaration: Declaration,
  properties: Property[],
  claims: () => Claims,
): Identity | undefined {
  const scope = declaration.identityScope
  const id = properties.find(({ name }) => name === declaration.options.identity)
  if (!scope || !id) return undefined
  // A hidden id must not show as a reference either.
  if (!id.isWritten || id.paths.length !== 1 || id.options.paths) {
    throw mistake(labelOf(id.site), 'an identity needs one path, and must not be hidden')
  }
  const place = placeOf(id, claims)
  return { scope, step: writeStep(id, place, claims) }
}
