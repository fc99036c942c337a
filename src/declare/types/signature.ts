/* eslint-disable @typescript-eslint/no-explicit-any -- what can't be known is left unchecked */
// The arguments and the result of `@JsonProperty` in a class that names its JSON, put together.
import type { QueryInto } from '../../path/types/checked-query.js'
import type { PathSpec, PropertyOptions } from '../options.js'
import type { CheckedHooks, CheckedPaths, OtherOptions, Use } from './checked-options.js'
import type { HasJson, InstanceAt, JsonOf, MemberType } from './position.js'

/** As a `this` parameter, these two make an overload apply to one sort of class only. */
export type IfTyped<Target, Key> = HasJson<Target, Key> extends true ? unknown : never
export type UnlessTyped<Target, Key> = HasJson<Target, Key> extends true ? never : unknown

/** `Lone` is the argument itself, where that is a path or a list of them and no options. */
export interface UseOf<
  Target,
  Key,
  Lone,
  Path,
  Paths,
  Alternatives,
  T,
  E,
  Keys,
  Required,
  Nulls,
  Only,
> extends Use {
  json: JsonOf<Target, Key>
  instance: InstanceAt<Target, Key>
  field: IsWholeSet<Lone, Keys> extends true ? any : MemberType<Target, Key>
  keys: IsPlace<Lone> extends true ? never : Keys
  place: IsPlace<Lone> extends true ? Lone : Path | Paths
  alternatives: Alternatives
  type: T
  elementType: E
  required: Required
  nulls: Nulls
  only: Only
}

/** Options that were declared as `PropertyOptions` have every key, and hooks of any type. */
type IsWholeSet<Lone, Keys> =
  IsPlace<Lone> extends true ? false : keyof PropertyOptions extends Keys ? true : false

type IsPlace<Lone> = [Lone] extends [never] ? false : [Lone] extends [PathSpec] ? true : false

/** A union of tuples, because only then does the error for a lone path get its "Did you mean". */
export type TypedArguments<
  Target,
  Key,
  Lone,
  Path,
  Paths,
  Alternatives,
  T,
  E,
  Keys extends PropertyKey,
  Required,
  Nulls,
  Only,
> =
  | []
  | [
      spec:
        | CheckedPaths<JsonOf<Target, Key>, Lone>
        | Queries<JsonOf<Target, Key>>
        | (OtherOptions &
            CheckedHooks<
              UseOf<Target, Key, Lone, Path, Paths, Alternatives, T, E, Keys, Required, Nulls, Only>
            > & {
              path?: CheckedPaths<JsonOf<Target, Key>, Path> | QueryInto<JsonOf<Target, Key>>
              paths?:
                CheckedPaths<JsonOf<Target, Key>, Paths> | readonly QueryInto<JsonOf<Target, Key>>[]
              pathAlternatives?:
                | CheckedPaths<JsonOf<Target, Key>, Alternatives>
                | readonly QueryInto<JsonOf<Target, Key>>[]
              type?: T
              elementType?: E
              required?: Required
              nulls?: Nulls
              only?: Only
            } & { [Option in Keys]?: unknown }),
    ]

type Queries<Json> = QueryInto<Json> | readonly QueryInto<Json>[]
