import type { Batch } from '../engines/engine.js'
import type { Fault } from '../errors.js'
import { fail, type MismatchFault } from '../failure.js'
import { isSpace } from '../input/scanner.js'
import { syntaxProblemOf, syntaxReason } from '../input/syntax.js'
import { Batches, type MakeBatch } from './batches.js'
import { Chunk, decoded, spell } from './chunk.js'
import { type Element, isText, type Limits, Pending, type Splitter } from './splitter.js'

const LINE_FEED = 0x0a
const OTHER_FUNCTION = 'for one document, use streamArray'

export class LineSplitter implements Splitter {
  index = -1
  readonly #pending: Pending
  readonly #batches: Batches
  #chunk = new Chunk(new Uint8Array())
  #at = 0
  #isLast = false
  #line = 0
  /** The first line, while it is the last that was given. */
  #first: string | Uint8Array | undefined

  constructor({ maxSize }: Limits, sift: MakeBatch) {
    this.#batches = new Batches(
      LINE_FEED,
      maxSize,
      (bytes) => sift(bytes, LINE_FEED) ?? decodeLines(bytes),
    )
    this.#pending = new Pending(maxSize, () =>
      fail('limit', `Line ${this.#line + 1} is longer than maxSize (${maxSize})`, [this.index + 1]),
    )
  }

  feed(chunk: Chunk | undefined): void {
    this.#isLast = !chunk
    this.#chunk = chunk ?? new Chunk(Uint8Array.of(LINE_FEED))
    this.#at = 0
    this.#batches.reset()
  }

  next(): Element | undefined {
    for (let line; (line = this.#batches.next() ?? this.#cut()) !== undefined;) {
      this.#line++
      if (isText(line) && isBlank(line)) continue
      this.#first = ++this.index === 0 && isText(line) ? line : undefined
      return line
    }
    return undefined
  }

  #cut(): Element | undefined {
    const chunk = this.#chunk
    // The first line comes alone, since its text may explain an error.
    if (this.index >= 0 && this.#pending.length === 0) {
      this.#at += this.#batches.open(chunk.bytes, this.#at)
      const line = this.#batches.next()
      if (line !== undefined) return line
    }
    const [from, end] = [this.#at, chunk.bytes.indexOf(LINE_FEED, this.#at)]
    this.#at = end < 0 ? chunk.bytes.length : end + 1
    if (end >= 0) return this.#pending.take(chunk, from, end)
    this.#pending.add(chunk.bytes.subarray(from))
    return undefined
  }

  explain(fault: Fault, isBroken: boolean): boolean {
    const syntax = isBroken ? syntaxProblemOf(fault) : undefined
    const isCut = syntax?.kind === 'cut'
    const head = this.#first?.slice(0, 64)
    const start = (typeof head === 'object' ? spell(head) : head)?.trim()
    const isDocument = isCut && !this.#isLast && !!start && (start[0] === '[' || start === '{')
    const isList =
      start?.[0] === '[' && fault.path.length === 1 && (fault as MismatchFault).got === 'array'
    if (syntax) fault.reason = syntaxReason(syntax, ({ column }) => `column ${column}`)
    fault.reason += ` on line ${this.#line}${isDocument || isList ? ` (${OTHER_FUNCTION})` : ''}`
    return !isDocument && !(isCut && this.#isLast)
  }
}

function decodeLines(bytes: Uint8Array): Batch | undefined {
  const text = decoded(bytes)
  if (text === undefined) return undefined
  let at = 0
  return {
    size: bytes.length,
    next() {
      if (at === text.length) return undefined
      const from = at
      at = text.indexOf('\n', from) + 1
      return text.slice(from, at - 1)
    },
  }
}

function isBlank(line: string | Uint8Array): boolean {
  let at = 0
  while (at < line.length && isSpace(typeof line === 'string' ? line.charCodeAt(at) : line[at]))
    at++
  return at === line.length
}
