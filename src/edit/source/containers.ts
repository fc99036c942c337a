import { type Fields, isArray } from '../../data/kind.js'
import type { Key } from '../../path/parse.js'

/**
 * Numbers the objects and arrays of some JSON, level by level. Two copies of the same JSON get the
 * same numbers, so a number names a place in both, whatever user code then does to one of them.
 */
export class Containers {
  readonly #all: object[] = []
  readonly #parents: number[] = []
  readonly #keys: Key[] = []
  #ids: Map<unknown, number> | undefined

  constructor(data: unknown) {
    const all = this.#all
    const add = (json: unknown, parent: number, key: Key): void => {
      if (typeof json !== 'object' || json === null) return
      all.push(json)
      this.#parents.push(parent)
      this.#keys.push(key)
    }
    add(data, -1, '')
    for (let id = 0; id < all.length; id++) {
      const json = all[id]
      if (isArray(json)) for (let at = 0; at < json.length; at++) add(json[at], id, at)
      else for (const key of Object.keys(json)) add((json as Fields)[key], id, key)
    }
  }

  at(id: number): object {
    return this.#all[id]
  }

  idOf(json: unknown): number | undefined {
    if (!this.#ids) {
      this.#ids = new Map()
      for (let id = 0; id < this.#all.length; id++) this.#ids.set(this.#all[id], id)
    }
    return this.#ids.get(json)
  }

  pathTo(id: number): Key[] {
    const path: Key[] = []
    for (let at = id; at > 0; at = this.#parents[at]) path.push(this.#keys[at])
    return path.reverse()
  }

  /** The key of `holder` at or below which a container lies. */
  keyWithin(holder: unknown, id: number): Key | undefined {
    for (let at = id; at > 0; at = this.#parents[at]) {
      if (this.#all[this.#parents[at]] === holder) return this.#keys[at]
    }
    return undefined
  }
}
