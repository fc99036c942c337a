import { arrayOf } from './types/collections.js'
import type { Convert } from './codec/codec.js'
import { type Call, rootFrame } from './codec/frame.js'
import type { Type, ValueOf } from './codec/type.js'
import type { MapperOptions, Settings } from './declare/options.js'
import { MAPPER_RULES, problemsIn } from './declare/rules.js'
import { revision } from './declare/storage.js'
import { type Compiler, compilerFor } from './compiler/compiler.js'
import { type Root, readRoot } from './compiler/root.js'
import { RootCache } from './compiler/root-cache.js'
import { NO_ARGS } from './engines/engine.js'
import { type MappingError, mistake, toError } from './errors.js'
import { blame, toFailure } from './failure.js'
import { toData } from './input/intake.js'
import { obtain } from './data/memo.js'

/** What `safeDeserialize` gives. */
export type SafeResult<T> =
  | { success: true; data: T; errors?: undefined }
  | { success: false; data?: undefined; errors: MappingError[] }

/**
 * The mapping functions, bound to one set of options. `json` is parsed data, JSON text or bytes.
 * Arguments after the class go to its constructor.
 */
export interface Mapper {
  /** Reads one value, or throws a `MappingError` that says where the data is wrong. */
  readonly deserialize: {
    <const T extends Type>(json: unknown, type: T): ValueOf<T>
    <T, Args extends unknown[]>(json: unknown, Class: Constructor<T, Args>, ...args: Args): T
  }
  /** Reads a list. Each element gets the constructor arguments. */
  readonly deserializeArray: {
    <const T extends Type>(json: unknown, type: T): ValueOf<T>[]
    <T, Args extends unknown[]>(json: unknown, Class: Constructor<T, Args>, ...args: Args): T[]
  }
  /** Like `deserialize`, but gives every data error, up to 100, and throws none of them. */
  readonly safeDeserialize: {
    <const T extends Type>(json: unknown, type: T): SafeResult<ValueOf<T>>
    <T, Args extends unknown[]>(
      json: unknown,
      Class: Constructor<T, Args>,
      ...args: Args
    ): SafeResult<T>
  }
  /** Updates an instance with the keys that are present, or leaves it as it is and throws. */
  readonly deserializeInto: <T extends object>(json: unknown, instance: T) => T
  /** An instance, or an array of them, as JSON data that shares no object with it. */
  readonly serialize: {
    (instances: readonly unknown[]): Record<string, unknown>[]
    // eslint-disable-next-line @typescript-eslint/no-unused-vars -- ts-jackson's callers may give one
    <_Class = unknown>(instance: unknown): Record<string, unknown>
  }
  /** A value as JSON data, by a stated type: for a spread copy, a partial object, a collection. */
  readonly serializeAs: (value: unknown, type: Type) => unknown
  /** `JSON.stringify(serialize(instance))`, only faster. */
  readonly stringify: (instance: unknown) => string
}

export type Constructor<T, Args extends unknown[]> = abstract new (...args: Args) => T

/** How `pathbind/schema` gets at a mapper's plans, from any copy of the package. */
export const ROOTS = Symbol.for('pathbind.roots')

const MAX_ERRORS = 100
const rootsByCompiler = new WeakMap<Compiler, RootCache>()

/** The mapping functions with other options. It is cheap: equal options share compiled plans. */
export function createMapper(options: MapperOptions = {}): Mapper {
  const problems = problemsIn(options, MAPPER_RULES)
  if (problems.length > 0) throw mistake('createMapper', problems.join('; '))
  const { context, maxDepth = 256, maxSize = 256 * 1024 * 1024 } = options

  const rootsFor = (settings: Settings): RootCache =>
    obtain(rootsByCompiler, compilerFor(settings), (compiler) => new RootCache(compiler))
  let current = rootsFor(options)
  const roots = (): RootCache =>
    current.compiler.revision === revision.count
      ? current
      : (current = rootsFor(current.compiler.settings))

  const begin = (args: readonly unknown[], maxErrors: number): Call => ({
    context,
    args,
    maxDepth,
    maxSize,
    maxErrors,
    integers: undefined,
    identities: undefined,
    checks: undefined,
    commits: undefined,
  })

  function read(json: unknown, root: Root, args: readonly unknown[]): unknown {
    const call = begin(args, 1)
    try {
      return readRoot(root, toData(json, call), call)
    } catch (thrown) {
      throw errorsOf(thrown, root, 1)[0]
    }
  }

  function write<T>(value: unknown, root: Root, convert: Convert<T>): T {
    try {
      return convert(value, rootFrame(begin(NO_ARGS, 1), value))
    } catch (thrown) {
      throw errorsOf(thrown, root, 1)[0]
    }
  }

  const mapper = {
    deserialize: (json: unknown, type: Type, ...args: unknown[]) =>
      read(json, roots().of(type), args),
    deserializeArray: (json: unknown, type: Type, ...args: unknown[]) =>
      read(json, roots().of(arrayOf(type)), args),
    safeDeserialize(json: unknown, type: Type, ...args: unknown[]): SafeResult<unknown> {
      const root = roots().of(type)
      const call = begin(args, MAX_ERRORS)
      try {
        return { success: true, data: readRoot(root, toData(json, call), call) }
      } catch (thrown) {
        return { success: false, errors: errorsOf(thrown, root, MAX_ERRORS) }
      }
    },
    deserializeInto: (json: unknown, instance: object) =>
      read(json, roots().ofPatch(instance), NO_ARGS),
    serialize(instance: unknown): unknown {
      const root = roots().ofInstance(instance)
      return write(instance, root, root.write)
    },
    serializeAs(value: unknown, type: Type): unknown {
      const root = roots().of(type)
      return write(value, root, root.write)
    },
    stringify(instance: unknown): string | undefined {
      const root = roots().ofInstance(instance)
      return write(instance, root, root.print)
    },
  }
  return Object.assign(mapper as Mapper, { [ROOTS]: roots })
}

function errorsOf(thrown: unknown, { plan }: Root, most: number): MappingError[] {
  const failure = plan ? blame(thrown, plan.name) : toFailure(thrown)
  return failure.faults.slice(0, most).map(toError)
}
