import type { Type, ValueOf } from '../codec/type.js'
import { checkRules } from '../declare/rules.js'
import { type MappingError, mistake } from '../errors.js'
import type { Mapper } from '../mapper-type.js'
import { EACH, type Key, parsePath, type Path } from '../path/parse.js'
import { ArraySplitter } from './array.js'
import { ElementReader } from './element.js'
import { elementsOf } from './iterator.js'
import { LineSplitter } from './lines.js'
import type { Signal, StreamSource } from './source.js'

/** What `streamArray` and `streamLines` take besides the source and the type. */
export interface StreamOptions {
  /** Its options apply. `maxSize` limits one element or line. */
  mapper?: Mapper
  /** The arguments for each element's constructor. */
  args?: readonly unknown[]
  /** An `AbortSignal`, which ends the loop with its reason and releases the source. */
  signal?: Signal
  /** With it, a bad element or a broken line is reported and skipped. */
  onInvalid?: (errors: MappingError[]) => unknown
}

const RULES = { mapper: 'any', args: '{length}', signal: '{aborted}', onInvalid: 'function' }

/**
 * The elements of a JSON array of any size, one by one. `path` leads to it by keys and indices;
 * without one, the document is the array.
 */
export function streamArray<const T extends Type>(
  source: StreamSource,
  type: T,
  options: StreamOptions & { path?: string } = {},
): AsyncGenerator<ValueOf<T>, void> {
  checkRules('streamArray', options, { ...RULES, path: 'string' })
  const { segments, literal, mistakenAt } =
    options.path === undefined ? ({ segments: [] } as Path) : parsePath(options.path)
  if (mistakenAt || segments.includes(EACH))
    throw mistake('streamArray', 'path takes only keys and indices')
  const path = segments as Key[]
  const reader = new ElementReader(type, path, options)
  return elementsOf(
    source,
    new ArraySplitter(path, literal, reader.limits, reader.sift),
    reader,
    options.signal,
  )
}

/** The values of JSON Lines of any size, one by one. */
export function streamLines<const T extends Type>(
  source: StreamSource,
  type: T,
  options: StreamOptions = {},
): AsyncGenerator<ValueOf<T>, void> {
  checkRules('streamLines', options, RULES)
  const reader = new ElementReader(type, [], options)
  return elementsOf(source, new LineSplitter(reader.limits, reader.sift), reader, options.signal)
}
