import type { Sieve } from '../engines/engine.js'
import type { Fault } from '../errors.js'
import { fail } from '../failure.js'
import { LINE_FEED } from '../input/bytes.js'
import { Chunk, decoded, spell } from './chunk.js'
import { type Element, isSpace, isText, type Limits, Pending, type Splitter } from './splitter.js'

const OTHER_FUNCTION = 'for one document, use streamArray'

/** Whole lines that were sifted or decoded together, which costs short ones much less. */
type Batch = () => Element | undefined

export class LineSplitter implements Splitter {
  index = -1
  readonly #pending: Pending
  #chunk = new Chunk(new Uint8Array())
  #at = 0
  /** The lines before `#at` that are still to be given. */
  #batch: Batch | undefined
  /** Where the last batch ends, or would have. */
  #batchEnd = 0
  #isLast = false
  #line = 0
  /** The first line, while it is the last that was given. */
  #first: string | Uint8Array | undefined

  constructor(
    { maxSize }: Limits,
    readonly sift: Sieve['lines'],
  ) {
    this.#pending = new Pending(maxSize, () =>
      fail('limit', `Line ${this.#line + 1} is longer than maxSize (${maxSize})`, [this.index + 1]),
    )
  }

  feed(chunk: Chunk | undefined): void {
    this.#isLast = !chunk
    this.#chunk = chunk ?? new Chunk(Uint8Array.of(LINE_FEED))
    this.#at = this.#batchEnd = 0
  }

  next(): Element | undefined {
    for (let line; (line = this.#batch?.() ?? this.#cut()) !== undefined;) {
      this.#line++
      if (isText(line) && isBlank(line)) continue
      this.#first = ++this.index === 0 && isText(line) ? line : undefined
      return line
    }
    return undefined
  }

  #cut(): Element | undefined {
    const chunk = this.#chunk
    this.#batch = this.#nextBatch(chunk.bytes)
    if (this.#batch) return this.#batch()
    const [from, end] = [this.#at, chunk.bytes.indexOf(LINE_FEED, this.#at)]
    this.#at = end < 0 ? chunk.bytes.length : end + 1
    if (end >= 0) return this.#pending.take(chunk, from, end)
    this.#pending.add(chunk.bytes.subarray(from))
    return undefined
  }

  #nextBatch(bytes: Uint8Array): Batch | undefined {
    const from = this.#at
    // The first line comes alone, since its text may explain an error.
    if (this.index < 0 || this.#pending.length > 0 || from < this.#batchEnd) return undefined
    // If all of them are within `maxSize`, each is.
    const ahead = bytes.subarray(from, from + this.#pending.maxSize)
    const lines = ahead.subarray(0, ahead.lastIndexOf(LINE_FEED) + 1)
    this.#batchEnd = from + lines.length
    const batch = lines.length > 0 ? (this.sift(lines) ?? decodeLines(lines)) : undefined
    if (batch) this.#at = this.#batchEnd
    return batch
  }

  explain(fault: Fault, isBroken: boolean): boolean {
    const isCut = isBroken && fault.reason.includes('ends too early')
    const head = this.#first?.slice(0, 64)
    const start = (typeof head === 'object' ? spell(head) : head)?.trim()
    const isDocument = isCut && !this.#isLast && !!start && (start[0] === '[' || start === '{')
    const isList =
      start?.[0] === '[' && fault.path.length === 1 && fault.reason.endsWith('got array')
    if (isBroken) fault.reason = fault.reason.replace(/\(position \d+, line 1, /, '(')
    fault.reason += ` on line ${this.#line}${isDocument || isList ? ` (${OTHER_FUNCTION})` : ''}`
    return !isDocument && !(isCut && this.#isLast)
  }
}

function decodeLines(bytes: Uint8Array): Batch | undefined {
  const text = decoded(bytes)
  if (text === undefined) return undefined
  let at = 0
  return () => {
    if (at === text.length) return undefined
    const from = at
    at = text.indexOf('\n', from) + 1
    return text.slice(from, at - 1)
  }
}

function isBlank(line: string | Uint8Array): boolean {
  let at = 0
  while (at < line.length && isSpace(typeof line === 'string' ? line.charCodeAt(at) : line[at]))
    at++
  return at === line.length
}
