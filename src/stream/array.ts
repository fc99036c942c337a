// The elements of the array at a path. Inside it only brackets and quotes are followed, since each
// element is checked when it is read. What lies around it goes through the scanner.
import type { Fault } from '../errors.js'
import { fail, type Failure } from '../failure.js'
import { isSpace } from '../input/scanner.js'
import { slipIn, syntaxProblemOf, syntaxReason } from '../input/syntax.js'
import type { Key } from '../path/parse.js'
import { Batches, type MakeBatch } from './batches.js'
import type { Chunk } from './chunk.js'
import { type Element, type Limits, Pending, type Splitter } from './splitter.js'
import { brokenAt, Surroundings } from './surroundings.js'

const QUOTE = 0x22
const COMMA = 0x2c
const BACKSLASH = 0x5c
const OPEN = 0x5b
const CLOSE = 0x5d
/** With this bit set, a bracket is a brace. */
const CURLY = 0x20

/** All up to a bracket, or to a string that has an escape or no end. It is faster than a loop. */
const UNEVENTFUL = /[^"[\]{}]*(?:"[^"\\]*"[^"[\]{}]*)*/y

/** `first` and `next` come before an element, `after` behind one, and `around` outside the array. */
type Phase = 'around' | 'first' | 'next' | 'element' | 'after'

export class ArraySplitter implements Splitter {
  index = -1
  readonly #around: Surroundings
  readonly #pending: Pending
  readonly #batches: Batches
  #phase: Phase = 'around'
  #chunk: Chunk | undefined
  #at = 0
  /** The chunk's position in the stream. */
  #offset = 0
  #depth = 0
  #inString = false
  /** 1 if the last chunk ended with the backslash of an escape. */
  #escaped = 0

  constructor(
    readonly path: Key[],
    literal: string | undefined,
    limits: Limits,
    sift: MakeBatch,
  ) {
    this.#batches = new Batches(COMMA, limits.maxSize, sift)
    this.#around = new Surroundings(path, literal, limits.maxDepth)
    this.#pending = new Pending(limits.maxSize, () =>
      fail('limit', `An element is longer than maxSize (${limits.maxSize})`, [...path, this.index]),
    )
  }

  feed(chunk: Chunk | undefined): void {
    this.#offset += this.#chunk?.bytes.length ?? 0
    this.#chunk = chunk
    this.#at = 0
    this.#batches.reset()
    if (chunk) return
    if (this.#phase === 'around') return this.#around.finish(this.#offset)
    throw this.#broken('text that ends too early', this.#phase === 'element' ? [this.index] : [])
  }

  next(): Element | undefined {
    const chunk = this.#chunk
    let element: Element | undefined
    while ((element = this.#batches.next()) === undefined) {
      if (!chunk || this.#at >= chunk.bytes.length) return undefined
      if (this.#phase === 'element') return this.#element(chunk)
      const taken = this.#phase === 'next' ? this.#batches.open(chunk.bytes, this.#at) : 0
      if (taken > 0) this.#at += taken
      else if (this.#phase === 'around') this.#pass(chunk)
      else this.#between(chunk.bytes[this.#at])
    }
    this.index++
    return element
  }

  explain(fault: Fault, isBroken: boolean): boolean {
    const syntax = isBroken && syntaxProblemOf(fault)
    if (syntax)
      fault.reason = syntaxReason(syntax, ({ position }) => `position ${position} of the element`)
    // Past a broken element, there is no telling where the next one starts.
    return !isBroken
  }

  #pass({ bytes }: Chunk): void {
    const entry = this.#around.pass(bytes.subarray(this.#at), this.#offset + this.#at)
    this.#at = entry === undefined ? bytes.length : this.#at + entry
    if (entry !== undefined) this.#phase = 'first'
  }

  #between(byte: number): void {
    const phase = this.#phase
    if (isSpace(byte)) this.#at++
    else if (byte === CLOSE && phase !== 'next') this.#phase = 'around'
    else if (byte === COMMA && phase === 'after') [this.#phase, this.#at] = ['next', this.#at + 1]
    else if (
      phase !== 'after' &&
      byte !== COMMA &&
      (byte | CURLY) !== (CLOSE | CURLY) &&
      byte < 0x80
    ) {
      this.#phase = 'element'
      this.index++
    } else {
      const next = (this.#chunk as Chunk).text.slice(this.#at, this.#at + 12)
      throw this.#broken(byte === CLOSE ? 'a trailing comma' : (slipIn(next) ?? 'broken JSON'))
    }
  }

  #element(chunk: Chunk): string | Uint8Array | undefined {
    const from = this.#at
    const end = this.#endIn(chunk, from)
    this.#at = end < 0 ? chunk.bytes.length : end
    if (end < 0) return void this.#pending.add(chunk.bytes.subarray(from))
    this.#phase = 'after'
    return this.#pending.take(chunk, from, end)
  }

  /** Where the element ends, or -1 if it goes on in the next chunk. */
  #endIn({ bytes: chunk, text }: Chunk, from: number): number {
    const { length } = chunk
    let depth = this.#depth
    let inString = this.#inString
    let at = from + this.#escaped
    let end = -1
    while (at < length && end < 0) {
      if (depth > 0 && !inString) {
        UNEVENTFUL.lastIndex = at
        UNEVENTFUL.test(text)
        at = UNEVENTFUL.lastIndex
        if (at === length) break
      }
      let byte = chunk[at++]
      if (inString) {
        while (byte !== QUOTE) {
          if (byte === BACKSLASH) at++
          if (at >= length) break
          byte = chunk[at++]
        }
        inString = byte !== QUOTE
        if (!inString && depth === 0) end = at
      } else if (byte === QUOTE) inString = true
      else if ((byte | CURLY) === (OPEN | CURLY)) depth++
      else if ((byte | CURLY) === (CLOSE | CURLY)) {
        if (depth === 0) end = at - 1
        else if (--depth === 0) end = at
      } else if (depth === 0 && (byte === COMMA || isSpace(byte))) end = at - 1
    }
    this.#depth = depth
    this.#inString = inString
    this.#escaped = at > length ? 1 : 0
    return end
  }

  #broken(cause: string, inner: Key[] = []): Failure {
    return brokenAt(cause, this.#offset + this.#at, [...this.path, ...inner])
  }
}
