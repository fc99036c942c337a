// What one run of the kernel left, beside the input that it was made from.
import { Parsed } from '../input/parsed.js'
import type { State } from './table.js'

export abstract class Remains {
  #isOwn = false

  constructor(
    protected input: string | Uint8Array,
    protected readonly parsed: Parsed,
    readonly state: State,
  ) {}

  /** For use after the call, when the caller's buffer may hold something else. */
  ownInput(): void {
    if (!this.#isOwn && typeof this.input !== 'string') this.input = new Uint8Array(this.input)
    this.#isOwn = true
  }

  // Of the document at an index: what is left, that with its text, and all of it.
  abstract dataAt(index: number): unknown
  abstract parsedAt(index: number): Parsed
  abstract inputAt(index: number): string | Uint8Array
}

export class DocumentRemains extends Remains {
  dataAt(): unknown {
    return this.parsed.data
  }

  parsedAt(): Parsed {
    return this.parsed
  }

  inputAt(): string | Uint8Array {
    return this.input
  }
}

/** Most of a batch's documents need only their data, so the texts are cut on demand. */
export class BatchRemains extends Remains {
  #texts: string[] | undefined

  constructor(
    input: Uint8Array,
    parsed: Parsed,
    state: State,
    readonly ends: DataView,
  ) {
    super(input, parsed, state)
  }

  dataAt(index: number): unknown {
    return (this.parsed.data as unknown[])[index]
  }

  parsedAt(index: number): Parsed {
    // Each has a line, which starts with a bracket or a comma.
    this.#texts ??= this.parsed.text.split('\n')
    return new Parsed(this.#texts[index].slice(1), this.dataAt(index))
  }

  inputAt(index: number): Uint8Array {
    const from = index > 0 ? this.#endOf(index - 1) + 1 : 0
    return (this.input as Uint8Array).subarray(from, this.#endOf(index))
  }

  #endOf(index: number): number {
    return this.ends.getUint32(4 * index, true)
  }
}
