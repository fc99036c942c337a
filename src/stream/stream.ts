import type { Type, ValueOf } from '../codec/type.js'
import { checkRules } from '../declare/rules.js'
import { type MappingError, mistake, toError } from '../errors.js'
import { Failure } from '../failure.js'
import type { Mapper } from '../mapper-type.js'
import { EACH, type Key, parsePath, type Path } from '../path/parse.js'
import { ArraySplitter } from './array.js'
import { Chunk } from './chunk.js'
import { ElementReader, SKIPPED } from './element.js'
import { asUtf8 } from './encoding.js'
import { LineSplitter } from './lines.js'
import { chunksOf, type Signal, type StreamSource } from './source.js'
import type { Splitter } from './splitter.js'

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
  const { segments, mistakenAt } =
    options.path === undefined ? ({ segments: [] } as Path) : parsePath(options.path)
  if (mistakenAt || segments.includes(EACH))
    throw mistake('streamArray', 'path takes only keys and indices')
  const path = segments as Key[]
  const reader = new ElementReader(type, path, options)
  return elementsOf(
    source,
    new ArraySplitter(path, reader.limits, reader.sift),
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

function elementsOf<T>(
  source: StreamSource,
  splitter: Splitter,
  reader: ElementReader,
  signal: Signal | undefined,
): AsyncGenerator<T, void> {
  /** The next element of the chunk at hand. */
  function take(): IteratorYieldResult<T> | undefined {
    for (let element; (element = splitter.next());) {
      signal?.throwIfAborted()
      const value = reader.read(element, splitter)
      if (value !== SKIPPED) return { value: value as T, done: false }
    }
    return undefined
  }

  let isInChunk = false
  async function* pull(): AsyncGenerator<T, void> {
    try {
      for await (const chunk of asUtf8(chunksOf(source, signal))) {
        splitter.feed(chunk && new Chunk(chunk))
        isInChunk = true
        for (let result; (result = take());) yield result.value
      }
    } catch (thrown) {
      // What the source throws is passed on as it is.
      throw thrown instanceof Failure ? toError(thrown.faults[0]) : thrown
    } finally {
      isInChunk = false
    }
  }

  // Resuming a generator costs as much as reading a small element, so within a chunk it rests.
  const generator = pull()
  const resume = generator.next.bind(generator)
  let waiting = 0
  generator.next = () => {
    try {
      const result = isInChunk && waiting === 0 && take()
      if (result) return Promise.resolve(result)
    } catch (thrown) {
      return generator.throw(thrown)
    }
    waiting++
    return resume().finally(() => waiting--)
  }
  return generator
}
