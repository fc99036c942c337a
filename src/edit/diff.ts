import { textPosition } from '../codec/digits.js'
import { rootFrame } from '../codec/frame.js'
import type { Type } from '../codec/type.js'
import { readData, type Root } from '../compiler/root.js'
import { errorsOf, type Setup } from '../compiler/setup.js'
import { watchedRoots } from '../compiler/watching.js'
import { classOf, isObject, kindOf } from '../data/kind.js'
import { isModel } from '../declare/declaration.js'
import { checkRules } from '../declare/rules.js'
import { NO_ARGS } from '../engines/engine.js'
import { mistake } from '../errors.js'
import { parse, unparsed } from '../input/intake.js'
import { setupOf } from '../mapper.js'
import type { Mapper } from '../mapper-type.js'
import { Comparison } from './comparison.js'
import { Draft } from './draft.js'
import type { Sides } from './form.js'
import { jsonPatchOf } from './json-patch.js'
import { mergePatchOf } from './merge-patch.js'
import { Outline } from './outline.js'
import { printDocument } from './print.js'
import { routeForm } from './routes.js'
import { noIdentity, traceIn } from './trace.js'

/** What `diff` takes besides the two values. */
export interface DiffOptions {
  /** What the source is read as. Default: the class of the edited instance. */
  type?: Type
  /** The mapper that read it. */
  mapper?: Mapper
  /** The arguments that its constructor got. */
  args?: readonly unknown[]
}

/** The changes from a source to an edited value. Each result is JSON text, so no digit is lost. */
export interface Changes {
  readonly isEmpty: boolean
  /** For PUT: the source, with only the changed values replaced. */
  document(this: void): string
  /** For PATCH as `application/merge-patch+json` (RFC 7396). */
  mergePatch(this: void): string
  /** For PATCH as `application/json-patch+json` (RFC 6902). */
  jsonPatch(this: void): string
}

/**
 * What has changed between what was read (text, bytes or data) and the value as it is now. Whatever
 * no changed property claims stays as it came.
 */
export function diff(source: unknown, edited: unknown, options: DiffOptions = {}): Changes {
  checkRules('diff', options, { type: 'any', mapper: 'any', args: '{length}' })
  const { type = typeOf(edited), mapper, args = [] } = options
  const setup = setupOf(mapper)
  const root = watchedRoots(setup).of(type)
  let draft: Draft
  try {
    draft = draftOf(source, edited, root, setup, args)
  } catch (thrown) {
    throw errorsOf(thrown, root)[0]
  }
  return {
    isEmpty: !draft.isChanged,
    document: () => printDocument(draft),
    mergePatch: () => mergePatchOf(draft),
    jsonPatch: () => jsonPatchOf(draft),
  }
}

function typeOf(edited: unknown): Type {
  if (isObject(edited) && isModel(classOf(edited))) return classOf(edited)
  throw mistake('diff', `expected an instance of a model, got ${kindOf(edited)}; give it a type`)
}

function draftOf(
  source: unknown,
  edited: unknown,
  root: Root,
  { begin }: Setup,
  args: readonly unknown[],
): Draft {
  const reading = begin(args, 1, root.codec)
  const trace = traceIn(reading)
  const input = unparsed(source)
  const parsed = input === undefined ? undefined : parse(input, reading.maxSize)
  const position = parsed && textPosition(parsed)
  const before = readData(root, parsed ? parsed.data : source, reading, position)

  const writing = rootFrame(begin(NO_ARGS, 1), edited)
  // Data may be changed after the call, so the results come from its text as it is now.
  const text = parsed?.text ?? printData(source)
  const draft = Draft.of(new Outline(text), parsed ? parsed.data : source)
  const comparison = new Comparison(trace, rootFrame(reading, draft.data, position))
  const form = comparison.formOf(root.codec)
  const envelope = root.plan?.root
  const sides: Sides = [{ ...writing, source: before }, writing]
  ;(envelope ? routeForm(envelope.segments, form, comparison) : form).edit(
    draft,
    before,
    edited,
    sides,
  )
  comparison.finish()
  // Writing keeps no state but the ids that it has met.
  if (writing.call.state) throw noIdentity('diff')
  return draft
}

/** Parsed data may hold a `Date` or a `bigint`, which `deserialize` takes too. */
function printData(data: unknown): string {
  return JSON.stringify(data, (_, value: unknown) =>
    typeof value === 'bigint' ? `${value}` : value,
  )
}
