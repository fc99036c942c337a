import type { Codec } from '../codec/codec.js'
import { textPosition } from '../codec/digits.js'
import { type Frame, rootFrame } from '../codec/frame.js'
import { inside } from '../codec/locate.js'
import { copyJson } from '../data/json.js'
import { isContainer } from '../data/kind.js'
import { obtain } from '../data/memo.js'
import { toFailure } from '../failure.js'
import { restoreDigits, roundedIn } from '../features/keep-digits.js'
import { parse } from '../input/intake.js'
import { codecForm } from './codec-form.js'
import { Draft } from './draft.js'
import type { Form, Sides } from './form.js'
import { jsonForm } from './json-form.js'
import { Outline } from './outline.js'
import { printDocument } from './print.js'
import type { Trace } from './trace.js'

/** The state of one `diff`, and the form of each type in it. */
export class Comparison {
  /** For JSON whose structure is the source's, and for JSON that user code made. */
  readonly json: Form = jsonForm(this, false)
  readonly made: Form = jsonForm(this, true)
  readonly #forms = new Map<Codec, Form>()
  readonly #later: (() => void)[] = []

  /** `reading` is the root frame of the source. */
  constructor(
    readonly trace: Trace,
    readonly reading: Frame,
  ) {}

  formOf(codec: Codec): Form {
    return obtain(this.#forms, codec, () => codecForm(codec, this))
  }

  /** Puts new JSON in a draft's place. A number that was rounded on reading gets its digits back. */
  put(draft: Draft, json: unknown, [, frame]: Sides): void {
    if (json === undefined) draft.clear()
    else draft.set(this.withDigits(copyJson(json), draft, frame))
  }

  withDigits(json: unknown, draft: Draft, frame: Frame): unknown {
    const rounded =
      typeof json === 'number' || isContainer(json) ? roundedIn(this.reading) : undefined
    return rounded?.size
      ? inside(frame, undefined, draft, (at) => restoreDigits(json, rounded, at))
      : json
  }

  /** Edits the JSON text inside a string as a document of its own. */
  inText(draft: Draft, sides: Sides, edit: (inner: Draft, comparison: Comparison) => void): void {
    const parsed = parse(draft.data as string, Infinity)
    const inner = Draft.of(new Outline(parsed.text), parsed.data)
    const reading = rootFrame(this.reading.call, parsed.data, textPosition(parsed))
    // Parsed once more, its objects are not those that the instances were read from.
    const comparison = new Comparison({ ...this.trace, origins: new Map() }, reading)
    try {
      edit(inner, comparison)
      comparison.finish()
    } catch (thrown) {
      const failure = toFailure(thrown)
      for (const fault of failure.faults) fault.path = draft.locate(undefined, fault.path)
      throw Object.assign(failure, { isLocated: true })
    }
    if (inner.isChanged) this.put(draft, printDocument(inner), sides)
  }

  /** For what depends on the edits of other properties. */
  later(work: () => void): void {
    this.#later.push(work)
  }

  finish(): void {
    for (const work of this.#later) work()
  }
}
