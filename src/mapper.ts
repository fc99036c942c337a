import { arrayOf } from './codecs/collections.js'
import type { Convert } from './codecs/codec.js'
import { type Call, rootFrame } from './codecs/frame.js'
import type { Type, ValueOf } from './codecs/type.js'
import type { MapperOptions, Settings } from './declare/options.js'
import { MAPPER_RULES, problemsIn } from './declare/rules.js'
import { revision } from './declare/storage.js'
import { type Compiler, compilerFor } from './engine/compiler.js'
import { type Document, readDocument } from './engine/document.js'
import { Documents } from './engine/documents.js'
import { NO_ARGS } from './engine/engine.js'
import { type MappingError, mistake, toError } from './errors.js'
import { blame, toFailure } from './failure.js'
import { toDocument } from './input/document.js'
import { obtain } from './memo.js'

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
export const DOCUMENTS = Symbol.for('pathbind.documents')

const MAX_ERRORS = 100
const documentsByCompiler = new WeakMap<Compiler, Documents>()

/** The mapping functions with other options. It is cheap: equal options share compiled plans. */
export function createMapper(options: MapperOptions = {}): Mapper {
  const problems = problemsIn(options, MAPPER_RULES)
  if (problems.length > 0) throw mistake('createMapper', problems.join('; '))
  const { context, maxDepth = 256, maxSize = 256 * 1024 * 1024 } = options

  const documentsFor = (settings: Settings): Documents =>
    obtain(documentsByCompiler, compilerFor(settings), (compiler) => new Documents(compiler))
  let current = documentsFor(options)
  const documents = (): Documents =>
    current.compiler.revision === revision.count
      ? current
      : (current = documentsFor(current.compiler.settings))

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

  function read(json: unknown, document: Document, args: readonly unknown[]): unknown {
    const call = begin(args, 1)
    try {
      return readDocument(document, toDocument(json, call), call)
    } catch (thrown) {
      throw errorsOf(thrown, document, 1)[0]
    }
  }

  function write<T>(value: unknown, document: Document, convert: Convert<T>): T {
    try {
      return convert(value, rootFrame(begin(NO_ARGS, 1), value))
    } catch (thrown) {
      throw errorsOf(thrown, document, 1)[0]
    }
  }

  const mapper = {
    deserialize: (json: unknown, type: Type, ...args: unknown[]) =>
      read(json, documents().of(type), args),
    deserializeArray: (json: unknown, type: Type, ...args: unknown[]) =>
      read(json, documents().of(arrayOf(type)), args),
    safeDeserialize(json: unknown, type: Type, ...args: unknown[]): SafeResult<unknown> {
      const document = documents().of(type)
      const call = begin(args, MAX_ERRORS)
      try {
        return { success: true, data: readDocument(document, toDocument(json, call), call) }
      } catch (thrown) {
        return { success: false, errors: errorsOf(thrown, document, MAX_ERRORS) }
      }
    },
    deserializeInto: (json: unknown, instance: object) =>
      read(json, documents().ofPatch(instance), NO_ARGS),
    serialize(instance: unknown): unknown {
      const document = documents().ofInstance(instance)
      return write(instance, document, document.write)
    },
    serializeAs(value: unknown, type: Type): unknown {
      const document = documents().of(type)
      return write(value, document, document.write)
    },
    stringify(instance: unknown): string | undefined {
      const document = documents().ofInstance(instance)
      return write(instance, document, document.print)
    },
  }
  return Object.assign(mapper as Mapper, { [DOCUMENTS]: documents })
}

function errorsOf(thrown: unknown, { plan }: Document, most: number): MappingError[] {
  const failure = plan ? blame(thrown, plan.name) : toFailure(thrown)
  return failure.faults.slice(0, most).map(toError)
}
