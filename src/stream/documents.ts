// JSON documents in sequence, with any white space between them, or none, or RFC 7464's separator.
import type { Fault } from '../errors.js'
import { fail } from '../failure.js'
import { CLOSE_BRACE, isSpace, RECORD_SEPARATOR } from '../input/characters.js'
import type { Key } from '../path/parse.js'
import { Batches, type MakeBatch } from './batches.js'
import { Chunk } from './chunk.js'
import { isArrayForElement, otherFraming, startOf } from './framings.js'
import { brokenAt, type Element, type Limits, placeInElement, type Splitter } from './splitter.js'
import { mayStartValue, ValueCutter } from './value-cutter.js'

/** What the sieve takes for "no separator". */
const NOTHING = 0

export class DocumentSplitter implements Splitter {
  readonly #cutter: ValueCutter
  readonly #batches: Batches
  #index = -1
  #isInDocument = false
  #chunk: Chunk | undefined
  #at = 0
  /** The chunk's position in the stream. */
  #offset = 0
  /** The first document, until the second is read. If it fails, it may show that the input has another framing. */
  #first: string | Uint8Array | undefined

  constructor({ maxSize }: Limits, sift: MakeBatch) {
    this.#batches = new Batches(NOTHING, CLOSE_BRACE, maxSize, sift)
    this.#cutter = new ValueCutter(maxSize, () =>
      fail('limit', `A document is longer than maxSize (${maxSize})`, this.path()),
    )
  }

  path(): Key[] {
    return [this.#index]
  }

  feed(chunk: Chunk | undefined): void {
    this.#offset += this.#chunk?.bytes.length ?? 0
    this.#chunk = chunk
    this.#at = 0
    this.#batches.reset()
  }

  next(): Element | undefined {
    const chunk = this.#chunk
    if (!chunk) return this.#last()
    for (;;) {
      const batched = this.#batches.next()
      if (batched !== undefined) {
        this.#index++
        this.#first = undefined
        return batched
      }
      if (this.#at >= chunk.bytes.length) return undefined
      if (this.#isInDocument) return this.#cut(chunk)
      this.#between(chunk)
    }
  }

  explain(fault: Fault, isBroken: boolean): boolean {
    const other = isBroken && this.#first && otherFraming(startOf(this.#first))
    if (other) fault.reason = `Expected JSON, got ${other}`
    else if (isBroken) placeInElement(fault, 'document')
    else if (this.#first && isArrayForElement(fault))
      fault.reason += ' (for the elements of an array, use streamArray)'
    // Past a broken document, there is no telling where the next one starts.
    return !isBroken
  }

  #between({ bytes }: Chunk): void {
    const byte = bytes[this.#at]
    if (isSpace(byte) || byte === RECORD_SEPARATOR) return void this.#at++
    if (!mayStartValue(byte))
      throw brokenAt('broken JSON', this.#offset + this.#at, [this.#index + 1])
    // The first document comes alone, since its text may explain an error.
    const taken = this.#index >= 0 ? this.#batches.open(bytes, this.#at) : 0
    this.#at += taken
    if (taken > 0) return
    this.#isInDocument = true
    this.#index++
  }

  #cut(chunk: Chunk): Element | undefined {
    const text = this.#cutter.cut(chunk, this.#at)
    this.#at = this.#cutter.end
    this.#isInDocument = text === undefined
    this.#first = this.#index === 0 ? text : undefined
    return text
  }

  /** `true` is whole as it stands, but more digits may have been meant to follow a number. */
  #last(): Element | undefined {
    if (!this.#isInDocument) return undefined
    this.#isInDocument = false
    const text = this.#cutter.rest()
    this.#first = this.#index === 0 ? text : undefined
    if (/^[-\d]/.test(startOf(text)))
      throw brokenAt('a number with nothing behind it', this.#offset, this.path())
    return text
  }
}
