// What lies around the array: it is checked as it passes, and none of it is kept.
import { fail, type Failure } from '../failure.js'
import { decoderFor } from '../input/bytes.js'
import { Scanner, type Token } from '../input/scanner.js'
import { slipIn } from '../input/syntax.js'
import type { Key } from '../path/parse.js'
import { spellRoute } from '../path/spell.js'
import { spell } from './chunk.js'
import { joined } from './encoding.js'

/** The unfinished token at a chunk's end waits for the next. Beyond this, only its grammar does. */
const MAX_CARRIED = 16_384

/** An object at the root that is longer than this is not taken for the first of several. */
const MAX_LOOKAHEAD = 2 ** 20

const notAnArray = (isOneOfSeveral = false): Failure =>
  fail(
    'type',
    isOneOfSeveral
      ? 'Expected array, got one object after another (use streamLines for JSON Lines)'
      : 'Expected array, got object (give the path of an array in it)',
  )

export const brokenAt = (cause: string, byte: number, path?: Key[]): Failure =>
  fail('syntax', `Expected JSON, got ${cause} (byte ${byte})`, path)

export class Surroundings {
  readonly #scanner = Object.assign(new Scanner(''), { hasMore: true })
  readonly #checkEncoding = decoderFor('utf-8')
  #carried: Uint8Array = new Uint8Array()
  /** For each open container on the path: the key or index that it is at, and if the wanted one has come. */
  readonly #levels: { key: Key | undefined; isList: boolean; hasCome: boolean }[] = []
  #hasStarted = false
  #isFound = false
  #hasLiteralKey = false
  /** The array was wanted at the root, and an object came. What follows it will tell what the input is. */
  #isInRootObject = false

  constructor(
    readonly path: Key[],
    /** The path's text, which the user may have meant as one key. */
    readonly literal: string | undefined,
    readonly maxDepth: number,
  ) {}

  /** Gives the position behind the array's opening bracket, if that is in this chunk. */
  pass(chunk: Uint8Array, offset: number): number | undefined {
    const before = this.#carried.length
    const bytes = before > 0 ? joined(this.#carried, chunk) : chunk
    const isAtArray = this.#scan(bytes, offset - before)
    const end = isAtArray ? this.#scanner.end - before : chunk.length
    this.#checkEncoding(chunk.subarray(0, end), true)
    this.#carried = isAtArray ? new Uint8Array() : this.#unfinished(bytes)
    return isAtArray ? end : undefined
  }

  finish(length: number): void {
    const scanner = this.#scanner
    scanner.hasMore = false
    this.#scan(this.#carried, length - this.#carried.length)
    if (this.#isInRootObject) throw notAnArray()
    if (scanner.next() !== 'end') {
      throw brokenAt(
        this.#hasStarted || this.#carried.length > 0 ? 'text that ends too early' : 'empty text',
        length,
      )
    }
    if (this.#isFound) return
    const { literal } = this
    const hint = this.#hasLiteralKey
      ? ` (for the key ${literal}, write the path as ${spellRoute([literal as string])})`
      : ''
    throw fail('required', `Missing a required value${hint}`, [...this.path])
  }

  /** Goes on to the end of the bytes, or to the array, and says which. */
  #scan(bytes: Uint8Array, offset: number): boolean {
    const scanner = Object.assign(this.#scanner, { text: spell(bytes), end: 0 })
    const levels = this.#levels
    for (
      let token;
      (token = scanner.next()) !== 'cut' && token !== 'end';
      this.#hasStarted = true
    ) {
      if (this.#isInRootObject) {
        const isSecond =
          token === 'broken' && scanner.open.length === 0 && scanner.text[scanner.start] === '{'
        if (token === 'broken' || offset + scanner.end > MAX_LOOKAHEAD) throw notAnArray(isSecond)
        continue
      }
      if (token === 'broken') throw brokenAt(this.#diagnose(), offset + scanner.start)
      const { length } = scanner.open
      if (length > this.maxDepth)
        throw fail('limit', `Nested deeper than maxDepth (${this.maxDepth})`)
      const depth = token === 'open' ? length - 1 : length
      if (token === 'close') levels.length = Math.min(levels.length, depth)
      else if (depth !== levels.length) continue
      else if (token === 'key') {
        levels[depth - 1].key = this.#keyIn(bytes)
        if (depth === 1 && levels[0].key === this.literal) this.#hasLiteralKey = true
      } else if (this.#isOnPath() && this.#enter(token)) {
        this.#hasStarted = true
        return true
      }
    }
    return false
  }

  #keyIn(bytes: Uint8Array): string {
    const { start, end } = this.#scanner
    return JSON.parse(new TextDecoder().decode(bytes.subarray(start, end))) as string
  }

  /** For a value whose container is on the path. */
  #isOnPath(): boolean {
    const level = this.#levels.at(-1)
    if (!level) return true
    if (level.isList) level.key = Number(level.key ?? -1) + 1
    const depth = this.#levels.length
    if (String(level.key) !== String(this.path[depth - 1])) return false
    if (level.hasCome)
      throw fail('syntax', 'A key on the path comes twice', this.path.slice(0, depth))
    return (level.hasCome = true)
  }

  /** Is this value, which is on the path, the array? */
  #enter(token: Token): boolean {
    const { text, start } = this.#scanner
    const isList = text[start] === '['
    if (this.#levels.length < this.path.length) {
      if (token === 'open') this.#levels.push({ key: undefined, isList, hasCome: false })
      return false
    }
    if (isList) return (this.#isFound = true)
    const kind =
      { '{': 'object', '"': 'string', t: 'boolean', f: 'boolean', n: 'null' }[text[start]] ??
      'number'
    this.#isInRootObject = kind === 'object' && this.path.length === 0
    if (this.#isInRootObject) return false
    throw fail('type', `Expected array, got ${kind}`, [...this.path])
  }

  #diagnose(): string {
    const { text, start, open } = this.#scanner
    const next = text.slice(start, start + 12)
    if (!this.#hasStarted)
      return slipIn(next) ?? (next[0] === '<' ? 'an HTML or XML page' : 'text that is not JSON')
    if (open.length === 0 && /^[[{"\d]/.test(next))
      return 'a second document (use streamLines for JSON Lines)'
    return slipIn(next) ?? 'broken JSON'
  }

  #unfinished(bytes: Uint8Array): Uint8Array {
    const { text, start, end } = this.#scanner
    if (bytes.length - start <= MAX_CARRIED) return new Uint8Array(bytes.subarray(start))
    // The noncharacter keeps what is left of a long key from passing for one on the path.
    const rest =
      text[start] === '"'
        ? `"\\uffff${text.slice(end)}`
        : text.slice(start).replace(/(\d\d)\d+/g, '$1')
    return new TextEncoder().encode(rest)
  }
}
