// The sieve stands before `JSON.parse`, and takes out of a text what its type will not look at. It
// can't be seen: on any doubt it gives up, before user code has run, and the whole text is parsed.
import type { Codec } from '../codec/codec.js'
import { textPosition } from '../codec/digits.js'
import type { Call } from '../codec/frame.js'
import { getOwn, setOwn } from '../data/json.js'
import { type Fields, isArray, isContainer } from '../data/kind.js'
import { beforeDeclaring } from '../declare/storage.js'
import type { ReadParsed, Sieve } from '../engines/engine.js'
import { parse } from '../input/intake.js'
import { Parsed } from '../input/parsed.js'
import type { ModelPlan } from '../plan/plan.js'
import { isAvailable, sift, type Sifted } from './kernel.js'
import { SKIP, type State, type Table, tableOf, type Verdict, WHOLE_VALUE } from './table.js'
import { Wishes } from './wishes.js'

/** Below this, getting the text into the kernel and back costs more than it saves. */
const MIN_LENGTH = 1024
/** After a text that did not pay, this many are parsed whole at most before it is tried again. */
const MAX_PAUSE = 256

export function sieveFor(codec: Codec, plan: ModelPlan | undefined): Sieve {
  let prepared: { wishes: Wishes; table: Table | undefined } | undefined
  let [pause, paused] = [0, 0]

  return (input, call, read) => {
    if (input.length < MIN_LENGTH || input.length > call.maxSize || !isAvailable()) return undefined
    if (paused > 0) return void paused--
    if (!prepared || prepared.wishes.isOutdated) {
      const wishes = new Wishes(codec, plan?.root, plan?.unknownKeys !== 'ignore')
      prepared = { wishes, table: wishes.needsAll ? undefined : tableOf(wishes.root) }
    }
    const { wishes, table } = prepared
    const sifted = table && sift(input, table)
    const parsed = sifted && new Parsed(sifted.text, JSON.parse(sifted.text))
    const isSafe = parsed && !(wishes.comparesNumbers && parsed.long.size > 0)
    // One bad document among good ones costs no pause.
    pause = isSafe && hasPaid(input, sifted) ? 0 : Math.min(2 * pause + 1, MAX_PAUSE)
    paused = pause >> 2
    return isSafe ? [readPart(parsed, input, table.state, call, read)] : undefined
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

function readPart(
  parsed: Parsed,
  input: string | Uint8Array,
  state: State,
  call: Call,
  read: ReadParsed,
): unknown {
  const position = { ...textPosition(parsed) }
  let whole: string | Uint8Array | undefined = input
  let isOwn = typeof input === 'string'
  function complete(): void {
    if (whole === undefined) return
    const { text, data } = parse(whole, Infinity)
    whole = undefined
    fillIn(parsed.data, data, state)
    position.parsed = new Parsed(text, parsed.data)
  }
  call.scopeOf = ({ source }) => {
    // The scope may be kept, and the caller's buffer reused.
    if (!isOwn) whole &&= new Uint8Array(whole as Uint8Array)
    isOwn = true
    return {
      context: call.context,
      get source() {
        complete()
        return source
      },
    }
  }
  // A class that is declared midway may want more than was kept.
  beforeDeclaring.push(complete)
  try {
    return read(parsed.data, position)
  } finally {
    beforeDeclaring.pop()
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
