import type { Site, Variant } from '../codec/codec.js'
import type { Class } from '../data/kind.js'
import type { ClassOptions, PropertyOptions, Settings } from '../declare/options.js'
import type { Member } from '../declare/storage.js'
import { synchronous } from '../errors.js'
import { type Path, pathOf } from '../path/parse.js'
import { unwrap } from '../types/resolve.js'
import { runtimeCodec } from '../types/runtime.js'
import { checkOptions, checkProperty, flattenedModel } from './checks.js'
import { inspect, valueOf } from './member.js'
import { keyOf } from './naming.js'
import type { Planner, Property } from './plan.js'
import { propertyCodec } from './property-codec.js'

export interface Owner {
  readonly Class: Class
  /** With the mapper's defaults. */
  readonly options: ClassOptions
  readonly variant: Variant
  readonly planner: Planner
}

/** `isAuto` marks a field that was found on an instance, and passes as it is. */
export type AutoMember = Member & { isAuto?: boolean }

export function planProperty(member: AutoMember, owner: Owner): Property {
  const { Class, planner } = owner
  const { name } = member
  const where = `${Class.name}.${name}`
  checkOptions(member.options, where)
  const options = withDefaults(member, owner)
  const [access, emittedType] = inspect(Class, member)
  const emitted = member.isAuto ? Object : emittedType
  const isShown = isVisible(options, planner.settings, () => ({
    model: Class,
    name,
    type: unwrap(options.type ?? emitted ?? (options.elementType ? Array : Object)),
  }))
  const isRead = isShown && access.canSet && options.only !== 'serialize'
  const isWritten = isShown && access.canGet && options.only !== 'deserialize' && !options.parent
  const paths = pathsOf(name, options, owner.options)
  const alternatives = options.pathAlternatives?.map(pathOf) ?? []

  const site: Site = {
    model: Class.name,
    property: name,
    models: planner,
    strict: !!options.strict,
    isLoose:
      !isRead || !!(options.deserialize ?? options.afterDeserialize ?? options.beforeSerialize),
    isProvisional: !!options.afterDeserialize,
    isRequired: options.required,
    asId: options.asId,
    isFlattened: !!options.flatten,
  }
  const peek = access.isField
    ? (instance: object) => valueOf(instance, name, access.get)
    : undefined
  const codec = options.parent
    ? runtimeCodec(site)
    : propertyCodec({ options, emitted, peek }, site)
  const flattened = options.flatten ? flattenedModel(codec, site, planner) : undefined
  const property = {
    name,
    options,
    access,
    isRead,
    isWritten,
    paths,
    alternatives,
    codec,
    site,
    flattened,
  }
  checkProperty(property, owner.options, where)
  return property
}

function withDefaults({ name, options }: Member, owner: Owner): PropertyOptions {
  const resolved = Object.assign({}, options)
  resolved.strict ??= owner.options.strict
  resolved.nulls ??= owner.options.nulls
  resolved.omit ??= owner.options.omit
  const { types } = owner.variant
  return types && Object.hasOwn(types, name)
    ? { ...resolved, type: types[name], elementType: undefined }
    : resolved
}

function isVisible(
  { ignore, groups, since = -Infinity, until = Infinity }: PropertyOptions,
  { version, filter, groups: wanted }: Settings,
  describe: () => Parameters<NonNullable<Settings['filter']>>[0],
): boolean {
  return (
    !ignore &&
    (!groups || groups.some((group) => wanted?.includes(group))) &&
    (version === undefined || (since <= version && version < until)) &&
    (!filter || !!synchronous(filter(describe()), 'createMapper', 'filter'))
  )
}

function pathsOf(name: string, options: PropertyOptions, { naming }: ClassOptions): Path[] {
  if (options.flatten || options.rest || options.parent) return []
  if (options.paths) return options.paths.map(pathOf)
  return [options.path === undefined ? { segments: [keyOf(name, naming)] } : pathOf(options.path)]
}
