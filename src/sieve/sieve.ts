// The sieve stands before `JSON.parse`, and takes out of a text what its type will not look at. It
// can't be seen: on any doubt it gives up, before user code has run, and the whole text is parsed.
import type { Codec } from '../codec/codec.js'
import type { Batch, Sieve } from '../engines/engine.js'
import { Parsed } from '../input/parsed.js'
import type { ModelPlan } from '../plan/plan.js'
import { isAvailable, sift, type Sifted } from './kernel.js'
import { SiftedPart } from './part.js'
import { BatchRemains, DocumentRemains } from './remains.js'
import { type State, type Table, tableOf } from './table.js'
import { Wishes } from './wishes.js'

/** Below this, getting the text into the kernel and back costs more than it saves. */
const MIN_LENGTH = 1024
/** After a text that did not pay, this many are parsed whole at most before it is tried again. */
const MAX_PAUSE = 256

/** What was left of an input, and by which wishes. */
interface Left {
  readonly sifted: Sifted
  readonly parsed: Parsed
  readonly state: State
  readonly wishes: Wishes
}

export function sieveFor(codec: Codec, plan: ModelPlan | undefined): Sieve {
  let prepared: { wishes: Wishes; table: Table | undefined } | undefined
  let [pause, paused] = [0, 0]

  function leftOf(input: string | Uint8Array, separator?: number): Left | undefined {
    if (input.length < MIN_LENGTH || !isAvailable()) return undefined
    if (paused > 0) return void paused--
    if (!prepared || prepared.wishes.isOutdated) {
      const wishes = new Wishes(codec, plan?.root, plan?.unknownKeys !== 'ignore')
      prepared = { wishes, table: wishes.needsAll ? undefined : tableOf(wishes.root) }
    }
    const { wishes, table } = prepared
    const sifted = table && sift(input, table, separator)
    const parsed = sifted && new Parsed(sifted.text, JSON.parse(sifted.text))
    const isSafe = parsed && !(wishes.comparesNumbers && parsed.long.size > 0)
    // One bad document among good ones costs no pause.
    pause = isSafe && hasPaid(input, sifted) ? 0 : Math.min(2 * pause + 1, MAX_PAUSE)
    paused = pause >> 2
    return isSafe ? { sifted, parsed, state: table.state, wishes } : undefined
  }

  return {
    document(input) {
      const left = leftOf(input)
      return left && new SiftedPart(new DocumentRemains(input, left.parsed, left.state), 0)
    },
    batch(bytes, separator) {
      const left = leftOf(bytes, separator)
      return left && batchOf(bytes, left)
    },
  }
}

function batchOf(bytes: Uint8Array, { sifted, parsed, state, wishes }: Left): Batch {
  const remains = new BatchRemains(bytes, parsed, state, sifted.ends as DataView)
  const count = (parsed.data as unknown[]).length
  let index = -1
  return {
    size: sifted.size,
    next() {
      if (++index >= count) return undefined
      // A class that was declared since the one before may want more than was kept.
      const isSound = remains.dataAt(index) !== 0 && !wishes.isOutdated
      return isSound ? new SiftedPart(remains, index) : remains.inputAt(index)
    },
  }
}

/** A rough count, in nanoseconds, of what the whole parse would have spent on top, and the sieve has. */
function hasPaid(input: string | Uint8Array, { text, size, skipped }: Sifted): boolean {
  // Only a text with other characters than ASCII is slow to encode, and those are slow to parse.
  const wide = typeof input === 'string' ? size - input.length : 0
  const saved = 40 * skipped + 0.6 * (size - text.length) + 1.2 * wide
  const spent = 600 + 0.3 * (size + text.length) + (wide > 0 ? 1.8 * input.length : 0)
  return saved > spent
}
