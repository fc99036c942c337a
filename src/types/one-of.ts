/* eslint-disable @typescript-eslint/no-explicit-any -- a chooser reads foreign data without casts */
import { isFunction } from '../data/kind.js'
import { mistake } from '../errors.js'
import { mismatch } from '../failure.js'
import { plain } from '../input/integers.js'
import { ANY, type Codec, type Site } from '../codec/codec.js'
import { compose } from '../codec/composed.js'
import { scopeOf } from '../codec/frame.js'
import { resolverAt } from './resolve.js'
import { runtimeCodec } from './runtime.js'
import type { ComposedType, Type, ValueOf } from '../codec/type.js'
import { taggedUnion, wrappedUnion } from './union.js'

type Chooser<T> = (json: any, scope: any) => T | undefined

type Union<Types, Fallback> = {
  /** The class for each tag. */
  types: Types
  /** The class for any other tag. */
  fallback?: Fallback
} & (
  | {
      /** The path of the tag. */
      discriminator: string
      wrapper?: undefined
    }
  | {
      /** The tag wraps the value: `{ dog: {…} }` or `['dog', {…}]`. */
      wrapper: 'object' | 'array'
      discriminator?: undefined
    }
)

/** One of several classes, told apart by a tag. */
export function oneOf<Types extends Record<string, Type>, Fallback extends Type = never>(
  union: Union<Types, Fallback>,
): ComposedType<ValueOf<Types[keyof Types] | Fallback>>
/** The type that a function picks from the JSON and a `Scope`. Values are written by their kind. */
export function oneOf<Choose extends Chooser<Type>>(
  choose: Choose,
): ComposedType<ValueOf<NonNullable<ReturnType<Choose>>>>
export function oneOf(how: Union<Record<string, Type>, Type> | Chooser<Type>): ComposedType {
  if (isFunction(how)) return compose((site) => chosenCodec(how, site))
  const { discriminator, wrapper, types, fallback, ...others } = how
  const [unknown] = Object.keys(others)
  if (unknown) throw mistake('oneOf', `unknown option "${unknown}"`)
  if (Object(types) === types) {
    if (typeof discriminator === 'string' && !wrapper) {
      return compose(taggedUnion(discriminator, types, fallback))
    }
    if (!discriminator && (wrapper === 'object' || wrapper === 'array')) {
      return compose(wrappedUnion(wrapper, types, fallback))
    }
  }
  throw mistake('oneOf', "needs types, and either discriminator or wrapper ('object' or 'array')")
}

function chosenCodec(choose: Chooser<Type>, site: Site): Codec {
  const codecOf = resolverAt(site)
  return {
    name: 'a value',
    shape: ANY,
    read(json, frame) {
      const type = choose(plain(json, frame.call), scopeOf(frame))
      if (!type) throw mismatch('a value that oneOf has a type for', json)
      return codecOf(type).read(json, frame)
    },
    write: runtimeCodec(site).write,
  }
}
