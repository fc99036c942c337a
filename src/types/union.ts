import {
  type Class,
  classOf,
  isInstance,
  isObject,
  isPlainObject,
  isSubclass,
} from '../data/kind.js'
import { mistake } from '../errors.js'
import { fail, locating, mismatch } from '../failure.js'
import { plain } from '../input/integers.js'
import { obtain } from '../data/memo.js'
import { type Key, parsePath } from '../path/parse.js'
import {
  type Codec,
  labelOf,
  type ModelShape,
  type Site,
  type Tag,
  type Tagging,
  type UnionShape,
} from '../codec/codec.js'
import { asObject } from './dictionary.js'
import type { Frame } from '../codec/frame.js'
import { asArray, checkLength } from './list.js'
import { pathPlace } from './place.js'
import { resolve, unwrap } from './resolve.js'
import { badTag, textOf } from './tag.js'
import type { Type } from '../codec/type.js'

type Types = Record<string, Type>
type Members = Pick<UnionShape, 'members' | 'fallback'>

/** The tag sits among the member's own keys. */
export function taggedUnion(
  discriminator: string,
  types: Types,
  other?: Type,
): (site: Site) => Codec {
  const path = parsePath(discriminator)
  const place = pathPlace(path)
  const fallbackTagging: Tagging = { path, tags: [] }
  const readWith = new WeakMap<object, unknown>()
  const taggings = new Map<Type, Tagging>()
  const taggingOf = (type: Type): Tagging =>
    obtain(taggings, unwrap(type), (target) => ({
      path,
      readWith,
      tags: Object.keys(types)
        .filter((tag) => unwrap(types[tag]) === target)
        .map(toTag),
    }))

  return (site) => {
    const union = resolveMembers(types, other, site, (type, isFallback) => ({
      ...site,
      tagging: isFallback ? fallbackTagging : taggingOf(type),
    }))
    const memberFor = (json: unknown, frame: Frame): Codec =>
      locating(
        (inner) => place.locate(json, inner, frame),
        () => memberByTag(union, place.read(json, frame), frame),
      )
    return {
      name: 'object',
      shape: { kind: 'union', ...union, form: path },
      holds: isObject,
      read(raw, frame) {
        const isRow = typeof path.segments[0] === 'number'
        const json = isRow ? asArray(raw) : asObject(raw, frame, site.strict || frame.depth === 0)
        const member = memberFor(json, frame)
        const value = member.read(json, frame)
        const tag = plain(place.read(json, frame), frame.call)
        if (isObject(value) && tag !== modelIn(member).site.tagging?.tags[0])
          readWith.set(value, tag)
        return value
      },
      write(value, frame) {
        // A plain look-alike has no class to go by, so it has to carry the tag.
        const member = isPlainObject(value)
          ? memberFor(value, frame)
          : memberByClass(union, value)[1]
        return member.write(value, frame)
      },
    }
  }
}

/** Object keys are text, but an API that tags with `1` sends a number. */
const toTag = (key: string): Tag => (/^(?:0|-?[1-9]\d{0,14})$/.test(key) ? Number(key) : key)

/** The tag wraps the member: `{ dog: {…} }` or `['dog', {…}]`. */
export function wrappedUnion(
  form: 'object' | 'array',
  types: Types,
  other?: Type,
): (site: Site) => Codec {
  // The tag that each instance came with. A fallback has no other to be written under.
  const readTags = new WeakMap<object, unknown>()
  const keyOf = (tag: unknown): Key => (form === 'array' ? 1 : String(tag))

  return (site) => {
    const union = resolveMembers(types, other, site, () => site)
    return {
      name: form,
      shape: { kind: 'union', ...union, form },
      holds: isObject,
      read(json, frame) {
        const [tag, content] =
          form === 'array'
            ? checkLength(asArray(json), 2, 2)
            : onlyEntry(asObject(json, frame, site.strict))
        const member = at(form === 'array' ? 0 : keyOf(tag), () => memberByTag(union, tag, frame))
        const value = at(keyOf(tag), () => member.read(content, frame))
        if (isObject(value)) readTags.set(value, plain(tag, frame.call))
        return value
      },
      write(value, frame) {
        const [key, member] = memberByClass(union, value)
        const tag = readTags.get(value as object) ?? (key === undefined ? key : toTag(key))
        if (tag === undefined)
          throw fail('type', 'A fallback that was not read has no tag to write')
        const json = at(keyOf(tag), () => member.write(value, frame))
        return form === 'array' ? [tag, json] : { [keyOf(tag)]: json }
      },
    }
  }
}

const modelIn = ({ shape }: Codec): ModelShape => shape as ModelShape

function onlyEntry(json: object): [string, unknown] {
  const entries = Object.entries(json)
  if (entries.length === 1) return entries[0]
  throw fail('type', `Expected one key, the tag, got ${entries.length}`)
}

const at = <T>(key: Key, work: () => T): T => locating((inner) => [key, ...inner], work)

function resolveMembers(
  types: Types,
  other: Type | undefined,
  site: Site,
  siteOf: (type: Type, isFallback: boolean) => Site,
): Members {
  const member = (type: Type, isFallback: boolean): Codec => {
    const codec = resolve(type, siteOf(type, isFallback))
    if (codec.shape.kind === 'model') return codec
    throw mistake(
      labelOf(site),
      'the types of a tagged oneOf must be models; else give it a function',
    )
  }
  return {
    members: new Map(Object.entries(types).map(([tag, type]) => [tag, member(type, false)])),
    fallback: other && member(other, true),
  }
}

function memberByTag({ members, fallback }: Members, tag: unknown, { call }: Frame): Codec {
  const text = textOf(tag, call)
  const member = (text === undefined ? undefined : members.get(text)) ?? fallback
  if (member) return member
  throw badTag(tag, members.keys())
}

/** The member whose class is nearest to the value's, with its tag. */
function memberByClass(
  { members, fallback }: Members,
  value: unknown,
): [string | undefined, Codec] {
  const classIn = (member: Codec): Class => modelIn(member).Class
  const candidates: [string | undefined, Codec][] = [...members]
  if (fallback) candidates.push([undefined, fallback])
  const fitting = candidates.filter(([, member]) => isInstance(value, classIn(member)))
  if (fitting.length === 0) {
    throw mismatch('a class that oneOf lists', value, classOf(value as object).name)
  }
  return fitting.reduce((best, next) =>
    isSubclass(classIn(best[1]), classIn(next[1])) ? best : next,
  )
}
