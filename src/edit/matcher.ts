import { printJson } from '../codec/raw-number.js'
import { obtain } from '../data/memo.js'
import type { Key } from '../path/parse.js'
import type { Draft } from './draft.js'
import type { Form, Identifier, Sides } from './form.js'
import { isSameJson } from './json-form.js'

/** An element of the list as it was read. `isSame` says that it is known to write the same. */
interface Pair {
  readonly at: number
  readonly isSame: boolean
}

/** Pairs the elements of an edited list with those that it had, by one rule after another. */
export class Matcher {
  /** By position in the edited list. */
  readonly found: (Pair | undefined)[]
  /** For the list as it was read, and as it is. */
  readonly keys: Identifier[][]
  readonly #lists: unknown[][]
  readonly #written: unknown[][] = [[], []]

  constructor(
    readonly draft: Draft,
    before: unknown[],
    after: unknown[],
    readonly form: Form,
    readonly sides: Sides,
  ) {
    this.#lists = [before, after]
    this.keys = this.#lists.map((list, side) =>
      Array.from(list, (value) => form.keyOf?.(value, sides[side])),
    )
    this.found = Array.from(after, () => undefined)
  }

  get isByPosition(): boolean {
    return this.keys.some((keys) => keys.includes(false))
  }

  get hasNoKeys(): boolean {
    return this.keys.every((keys) => keys.every((key) => key === undefined))
  }

  /** What an element of one side writes. */
  written(side: 0 | 1, at: number): unknown {
    const place = { locate: (_: unknown, inner: Key[]) => this.draft.locate(_, [at, ...inner]) }
    return (this.#written[side][at] ??= this.form.write(
      this.#lists[side][at],
      this.sides[side],
      place,
    ))
  }

  isUnchanged(): boolean {
    const [olds, nows] = this.keys
    return (
      olds.length === nows.length &&
      olds.every((key, at) => key === nows[at] && this.#isSame(at, at))
    )
  }

  byPosition(): void {
    const length = Math.min(...this.#lists.map((list) => list.length))
    for (let at = 0; at < length; at++) this.found[at] = { at, isSame: false }
  }

  /** Gives the positions of the elements that have no key, on either side. */
  byKey(): [number[], number[]] {
    const [olds, nows] = this.keys.map((keys) => new Map(keys.map((key, at) => [key, at])))
    const hasTwins = (keys: Identifier[], last: Map<Identifier, number>): boolean =>
      keys.some((key, at) => typeof key === 'string' && last.get(key) !== at)
    if (hasTwins(this.keys[0], olds) || hasTwins(this.keys[1], nows)) {
      if (!this.isUnchanged())
        throw this.draft.refuse('Two elements of this changed list have the same key')
      this.found.forEach((_, at) => (this.found[at] = { at, isSame: true }))
      return [[], []]
    }
    this.keys[1].forEach((key, position) => {
      const at = typeof key === 'string' ? olds.get(key) : undefined
      if (at !== undefined) this.found[position] = { at, isSame: false }
    })
    const keyless = (keys: Identifier[]): number[] =>
      [...keys.keys()].filter((at) => typeof keys[at] !== 'string')
    return [keyless(this.keys[0]), keyless(this.keys[1])]
  }

  /** Pairs elements for as long as they are unchanged, and says whether the old ones all are. */
  byPrefix(olds: number[], nows: number[]): boolean {
    return olds.every(
      (at, position) => position < nows.length && this.#pairIfSame(at, nows[position]),
    )
  }

  /** Pairs those that write the same. With `pairsRest`, as many old as new ones left count as edited. */
  byContent(olds: number[], nows: number[], pairsRest: boolean): void {
    if (olds.length === nows.length)
      olds.forEach((at, position) => this.#pairIfSame(at, nows[position]))
    const taken = new Set(this.found.map((pair) => pair?.at))
    const textOf = (side: 0 | 1, at: number): unknown =>
      printJson(this.written(side, at), { hasRaw: true })
    const byText = new Map<unknown, number[]>()
    for (const at of olds.filter((at) => !taken.has(at)).reverse())
      obtain(byText, textOf(0, at), () => []).push(at)
    for (const position of nows.filter((position) => !this.found[position])) {
      const at = byText.get(textOf(1, position))?.pop()
      if (at !== undefined) this.found[position] = { at, isSame: true }
      taken.add(at)
    }
    const gone = olds.filter((at) => !taken.has(at))
    const added = nows.filter((position) => !this.found[position])
    if (!pairsRest || gone.length !== added.length) return
    added.forEach((position, next) => (this.found[position] = { at: gone[next], isSame: false }))
  }

  #isSame(at: number, position: number): boolean {
    return isSameJson(this.written(0, at), this.written(1, position))
  }

  #pairIfSame(at: number, position: number): boolean {
    const isSame = this.#isSame(at, position)
    if (isSame) this.found[position] = { at, isSame }
    return isSame
  }
}
