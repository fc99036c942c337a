import type { Fault } from '../errors.js'
import { fail } from '../failure.js'
import { Chunk, LINE_FEED, spell } from './chunk.js'
import { isSpace, type Limits, Pending, type Splitter } from './splitter.js'

const OTHER_FUNCTION = 'for one document, use streamArray'

export class LineSplitter implements Splitter {
  index = -1
  readonly #pending: Pending
  #chunk = new Chunk(new Uint8Array())
  #at = 0
  #isLast = false
  #line = 0
  /** The first line, while it is the last that was given. */
  #first: string | Uint8Array | undefined

  constructor({ maxSize }: Limits) {
    this.#pending = new Pending(maxSize, () =>
      fail('limit', `Line ${this.#line + 1} is longer than maxSize (${maxSize})`, [this.index + 1]),
    )
  }

  feed(chunk: Chunk | undefined): void {
    this.#isLast = !chunk
    this.#chunk = chunk ?? new Chunk(Uint8Array.of(LINE_FEED))
    this.#at = 0
  }

  next(): string | Uint8Array | undefined {
    const chunk = this.#chunk
    for (let end; (end = chunk.lineEnd(this.#at)) >= 0;) {
      const line = this.#pending.take(chunk, this.#at, end)
      this.#at = end + 1
      this.#line++
      if (isBlank(line)) continue
      this.#first = ++this.index === 0 ? line : undefined
      return line
    }
    this.#pending.add(chunk.bytes.subarray(this.#at))
    this.#at = chunk.bytes.length
    return undefined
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

function isBlank(line: string | Uint8Array): boolean {
  let at = 0
  while (at < line.length && isSpace(typeof line === 'string' ? line.charCodeAt(at) : line[at]))
    at++
  return at === line.length
}
