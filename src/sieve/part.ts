// What the sieve left of a document. It is completed, in place, if anything turns out to need more.
import type { Frame, Part } from '../codec/frame.js'
import type { Scope } from '../codec/type.js'
import { getOwn, setOwn } from '../data/json.js'
import { type Fields, isArray, isContainer } from '../data/kind.js'
import { parse } from '../input/intake.js'
import { Parsed } from '../input/parsed.js'
import { WHOLE } from '../path/place.js'
import type { Remains } from './remains.js'
import { SKIP, type Verdict, WHOLE_VALUE } from './table.js'

export class SiftedPart implements Part {
  // Only declared, as in `Parsed`: one is made for each line of a stream.
  declare readonly data: unknown
  declare private readonly remains: Remains
  declare private readonly index: number
  declare private known?: Parsed
  declare private isComplete?: boolean

  constructor(remains: Remains, index: number) {
    this.data = remains.dataAt(index)
    this.remains = remains
    this.index = index
  }

  get parsed(): Parsed {
    return (this.known ??= this.remains.parsedAt(this.index))
  }

  get locate(): Part['locate'] {
    return WHOLE.locate
  }

  complete(): void {
    if (this.isComplete) return
    const { text, data } = parse(this.remains.inputAt(this.index), Infinity)
    this.isComplete = true
    fillIn(this.data, data, this.remains.state)
    this.known = new Parsed(text, this.data)
  }

  scopeOf({ call, source }: Frame): Scope {
    // A hook may keep its scope.
    this.remains.ownInput()
    const complete = (): void => this.complete()
    return {
      context: call.context,
      get source() {
        complete()
        return source
      },
    }
  }
}

/** Gives the containers of the sifted data all that those of the whole have, in the same order. */
function fillIn(part: unknown, whole: unknown, verdict: Verdict): unknown {
  if (verdict === SKIP) return whole
  if (verdict === WHOLE_VALUE || !isContainer(part)) return part
  const isList = isArray(part)
  for (const [key, value] of Object.entries(whole as Fields)) {
    const inner = isList ? verdict.elements : (verdict.keys.get(key) ?? verdict.otherKeys)
    const filled = fillIn(getOwn(part, key), value, inner)
    if (!isList) delete part[key]
    setOwn(part, key, filled)
  }
  return part
}
