import { Scanner } from '../input/scanner.js'

/** Where one value is in a text. */
export interface Span {
  /** Its number among the text's values. */
  readonly id: number
  /** Where its key starts, or else the value itself. */
  readonly from: number
  readonly start: number
  readonly end: number
}

/** Where the values of a valid JSON text are. The text is scanned once, when that is first asked. */
export class Outline {
  /** Four numbers for each value: `from`, `start`, `end`, and the id of the first value after it. */
  #table: number[] | undefined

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
