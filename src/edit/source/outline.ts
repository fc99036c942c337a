import { rawNumber } from '../../codec/raw-number.js'
import { obtain } from '../../data/memo.js'
import { Scanner } from '../../input/scanner.js'
import type { Key } from '../../path/parse.js'

/** Where one value is in a text. */
export interface Span {
  /** Its number among the text's values. */
  readonly id: number
  /** Where its key starts, or else the value itself. */
  readonly from: number
  readonly start: number
  readonly end: number
}

const MAY_HAVE_ODD_NUMBER = /[:,[]\s*(?:-0|-?\d+[.eE]|-?\d{15})/

/** Where the values of a valid JSON text are. The text is scanned once, when that is first asked. */
export class Outline {
  /** Four numbers for each value: `from`, `start`, `end`, and the id of the first value after it. */
  #table: number[] | undefined
  readonly #members = new Map<number, Map<string, Span>>()

  constructor(readonly text: string) {}

  span(id: number): Span {
    const table = (this.#table ??= this.#scan())
    return { id, from: table[4 * id], start: table[4 * id + 1], end: table[4 * id + 2] }
  }

  /** An array's elements or an object's members, duplicates too. */
  membersOf({ id }: Span): Span[] {
    const table = this.#table as number[]
    const members: Span[] = []
    for (let at = id + 1; at < table[4 * id + 3]; at = table[4 * at + 3])
      members.push(this.span(at))
    return members
  }

  /** An array's element or an object's member. Of duplicate keys, the last counts. */
  memberAt(span: Span | undefined, key: Key): Span | undefined {
    return span && this.membersByKey(span).get(String(key))
  }

  membersByKey(span: Span): Map<string, Span> {
    return obtain(this.#members, span.id, () => {
      const isList = this.text[span.start] === '['
      const members = this.membersOf(span)
      return new Map(members.map((each, at) => [isList ? String(at) : this.keyOf(each)[0], each]))
    })
  }

  spanAt(path: readonly Key[], from: Span | undefined = this.span(0)): Span | undefined {
    return path.reduce<Span | undefined>((span, key) => this.memberAt(span, key), from)
  }

  /** A value as new data, in which a number that a double would print otherwise is a `RawNumber`. */
  valueAt(span: Span): unknown {
    const text = this.text.slice(span.start, span.end)
    if (/^[-\d]/.test(text))
      return String(Number(text)) === text && text.length < 16 ? Number(text) : rawNumber(text)
    if (text[0] === '"' || !MAY_HAVE_ODD_NUMBER.test(text)) return JSON.parse(text)
    if (text[0] === '[') return this.membersOf(span).map((member) => this.valueAt(member))
    return Object.fromEntries(
      this.membersOf(span).map((each) => [this.keyOf(each)[0], this.valueAt(each)]),
    )
  }

  /** A member's key, and the text between that and its value. */
  keyOf({ from, start }: Span): [key: string, colon: string] {
    const scanner = new Scanner(this.text, from)
    scanner.next()
    return [scanner.key, this.text.slice(scanner.end, start)]
  }

  #scan(): number[] {
    const scanner = new Scanner(this.text)
    const table: number[] = []
    const open: number[] = []
    let from = -1
    for (let token; (token = scanner.next()) !== 'end';) {
      const { start, end } = scanner
      if (token === 'key') from = start
      else if (token === 'close') {
        const at = open.pop() as number
        table[at + 2] = end
        table[at + 3] = table.length / 4
      } else {
        if (token === 'open') open.push(table.length)
        table.push(from < 0 ? start : from, start, end, table.length / 4 + 1)
        from = -1
      }
    }
    return table
  }
}
