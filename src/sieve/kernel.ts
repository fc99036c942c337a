// Runs `kernel.as`. Its memory holds a stack, then a table, then the text between zeros.
import { attempt } from '../failure.js'
import { BINARY } from './binary.js'
import { type Table, TABLE_START } from './table.js'

interface Kernel {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number }
  readonly values: { readonly value: number }
  readonly documents: { readonly value: number }
  sift(state: number, start: number, length: number, most: number): number
  siftBatch(
    state: number,
    start: number,
    length: number,
    separator: number,
    to: number,
    ends: number,
  ): number
  isUtf8(start: number, length: number): number
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object
  Instance: new (module: object) => { exports: Kernel }
}

const PAGE = 65_536
/** A block is read sixteen bytes at a time, and past the end. */
const PADDING = 32
/** A memory that has grown beyond this is dropped after its call, since it can't shrink. */
const MAX_REUSED = 64 * PAGE
const MAX_LENGTH = 2 ** 29

/** What is left of a text, and what it took. */
export interface Sifted {
  readonly text: string
  /** The size of what it was made from, as UTF-8. */
  readonly size: number
  /** How many values were passed over. */
  readonly skipped: number
  /** For a batch: the offset of each document's separator, as a little-endian word. */
  readonly ends?: DataView
}

/** `null` where WebAssembly or its SIMD is missing or refused. */
let compiled: object | null | undefined
let idle: Runner | undefined

/**
 * `undefined` unless the input is sure to be valid, and at most half of it is wanted. With a
 * separator, it is a batch of documents, which are judged one by one: see `siftBatch`.
 */
export function sift(
  input: string | Uint8Array,
  table: Table,
  separator?: number,
): Sifted | undefined {
  if (compiled === undefined)
    compiled =
      attempt(
        () => new WebAssembly.Module(Uint8Array.from(atob(BINARY), (char) => char.charCodeAt(0))),
      ) ?? null
  if (!compiled || input.length > MAX_LENGTH) return undefined
  try {
    const runner = idle ?? new Runner(new WebAssembly.Instance(compiled).exports)
    idle = undefined
    const sifted = runner.run(input, table, separator)
    if (runner.size <= MAX_REUSED) idle = runner
    return sifted
  } catch {
    // There was no memory or stack for it, which the whole parse may have.
    return undefined
  }
}

export const isAvailable = (): boolean => compiled !== null

class Runner {
  readonly #encoder = new TextEncoder()
  readonly #decoder = new TextDecoder('utf-8', { ignoreBOM: true })
  #bytes: Uint8Array
  #table: Table | undefined

  constructor(readonly kernel: Kernel) {
    this.#bytes = new Uint8Array(kernel.memory.buffer)
  }

  get size(): number {
    return this.#bytes.length
  }

  run(input: string | Uint8Array, table: Table, separator: number | undefined): Sifted | undefined {
    const from = TABLE_START + table.bytes.length + PADDING
    this.#reserve(from + input.length)
    if (table !== this.#table) {
      this.#bytes.fill(0, TABLE_START, TABLE_START + (this.#table?.bytes.length ?? 0))
      this.#bytes.set(table.bytes, TABLE_START)
      this.#table = table
    }
    const isText = typeof input === 'string'
    const size = isText ? this.#encode(input, from) : (this.#bytes.set(input, from), input.length)
    let sifted: Sifted | undefined
    if (isText || this.kernel.isUtf8(from, size))
      sifted = separator
        ? this.#batch(table, from, size, separator)
        : this.#document(table, from, size)
    // No text stays behind, and the next one finds its zeros.
    this.#bytes.fill(0, from - PADDING, from + size + 1)
    // A lone surrogate has become this on the way in.
    return isText && size > input.length && sifted?.text.includes('\ufffd') ? undefined : sifted
  }

  #document({ root }: Table, from: number, size: number): Sifted | undefined {
    const bytes = this.#bytes
    const mark =
      bytes[from] === 0xef && bytes[from + 1] === 0xbb && bytes[from + 2] === 0xbf ? 3 : 0
    const length = this.kernel.sift(root, from + mark, size - mark, size >> 1)
    return length > 0 ? this.#sifted(from + mark, length, size) : undefined
  }

  #batch({ root }: Table, from: number, size: number, separator: number): Sifted | undefined {
    const [to, endsAt] = [from - PADDING, from + size + PADDING]
    this.#reserve(endsAt + 4 * size)
    const length = this.kernel.siftBatch(root, from, size, separator, to, endsAt)
    const words = this.#bytes.subarray(endsAt, endsAt + 4 * this.kernel.documents.value)
    const ends = new DataView(words.slice().buffer)
    words.fill(0)
    if (length === 0) return undefined
    return this.#sifted(to, length, ends.getUint32(words.length - 4, true) + 1, ends)
  }

  #sifted(at: number, length: number, size: number, ends?: DataView): Sifted {
    const text = this.#decoder.decode(this.#bytes.subarray(at, at + length))
    return { text, size, skipped: this.kernel.values.value, ends }
  }

  /** Most text is ASCII, so room for more than a byte for each character is made only on demand. */
  #encode(text: string, from: number): number {
    const { read, written } = this.#encoder.encodeInto(text, this.#bytes.subarray(from, -PADDING))
    if (read === text.length) return written
    this.#reserve(from + written + 3 * (text.length - read))
    return written + this.#encode(text.slice(read), from + written)
  }

  #reserve(end: number): void {
    const lacking = end + PADDING - this.#bytes.length
    if (lacking <= 0) return
    this.kernel.memory.grow(Math.ceil(lacking / PAGE))
    this.#bytes = new Uint8Array(this.kernel.memory.buffer)
  }
}
