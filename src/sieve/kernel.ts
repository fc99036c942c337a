// Runs `kernel.as`. Its memory holds a stack, then a table, then the text between zeros.
import { attempt } from '../failure.js'
import { BINARY } from './binary.js'
import { type Table, TABLE_START } from './table.js'

interface Kernel {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number }
  readonly values: { readonly value: number }
  sift(state: number, start: number, length: number, most: number): number
  siftLines(state: number, start: number, length: number, to: number): number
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
const MAX_KEPT = 64 * PAGE
const MAX_LENGTH = 2 ** 29

/** What is left of a text, and what it took. */
export interface Sifted {
  readonly text: string
  /** The size of the whole, as UTF-8. */
  readonly size: number
  /** How many values were passed over. */
  readonly skipped: number
}

/** `null` where WebAssembly or its SIMD is missing or refused. */
let compiled: object | null | undefined
let idle: Runner | undefined

/**
 * `undefined` unless the input is sure to be valid, and at most half of it is wanted. Lines are each
 * judged alone, and become one array: see `siftLines`.
 */
export function sift(
  input: string | Uint8Array,
  table: Table,
  areLines: boolean,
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
    const sifted = runner.run(input, table, areLines)
    if (runner.size <= MAX_KEPT) idle = runner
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

  run(input: string | Uint8Array, table: Table, areLines: boolean): Sifted | undefined {
    const { kernel } = this
    const from = TABLE_START + table.bytes.length + PADDING
    this.#reserve(from + input.length)
    if (table !== this.#table) {
      this.#bytes.fill(0, TABLE_START, TABLE_START + (this.#table?.bytes.length ?? 0))
      this.#bytes.set(table.bytes, TABLE_START)
      this.#table = table
    }
    const isText = typeof input === 'string'
    const size = isText ? this.#encode(input, from) : (this.#bytes.set(input, from), input.length)
    const bytes = this.#bytes
    const mark =
      bytes[from] === 0xef && bytes[from + 1] === 0xbb && bytes[from + 2] === 0xbf ? 3 : 0
    const start = from + mark
    const to = areLines ? from - PADDING : start
    const length =
      !isText && !kernel.isUtf8(from, size)
        ? 0
        : areLines
          ? kernel.siftLines(table.root, start, size - mark, to)
          : kernel.sift(table.root, start, size - mark, size >> 1)
    const text = this.#decoder.decode(bytes.subarray(to, to + length))
    // No text stays behind, and the next one finds its zeros.
    bytes.fill(0, from - PADDING, from + size + PADDING)
    // A lone surrogate has become this on the way in.
    const isInDoubt = length === 0 || (isText && size > input.length && text.includes('\ufffd'))
    return isInDoubt ? undefined : { text, size, skipped: kernel.values.value }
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
