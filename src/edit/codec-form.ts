// The form of a type, by its shape. Values are compared part by part for as long as their structure
// is the document's, and from there on by what they write.
import type { Codec } from '../codec/codec.js'
import { descend, rootFrame } from '../codec/frame.js'
import { inside } from '../codec/locate.js'
import { nullable } from '../codec/nullable.js'
import { isContainer, isNullish, isObject, isPlainObject } from '../data/kind.js'
import { attempt } from '../failure.js'
import { isObjectText } from '../types/dictionary.js'
import { isListLike } from '../types/list.js'
import { dictionaryParts, listParts, tupleParts } from './collections.js'
import type { Comparison } from './comparison.js'
import type { Draft } from './draft.js'
import type { Form, Parts, Sides } from './form.js'
import { coversSource, dropsSource, isSameJson } from './json-form.js'
import { identifierOf, modelParts } from './models.js'

export function codecForm(codec: Codec, comparison: Comparison): Form {
  const { shape } = codec
  if (shape.kind === 'lazy')
    return lazyForm(() => comparison.formOf(nullable(shape.target(), undefined, false)))

  const write: Form['write'] = (value, frame, draft) =>
    inside(frame, undefined, draft, (at) => codec.write(value, at))
  const form: Form = {
    write,
    edit(draft, before, after, sides) {
      if (before === after && !isObject(before) && shape.kind !== 'any') return
      const { data } = draft
      const isText = typeof data === 'string' && isObject(before) && isObject(after)
      if (isText && shape.kind === 'jsonString') {
        comparison.inText(draft, sides, (inner, own) =>
          own.formOf(shape.content).edit(inner, before, after, sides),
        )
      } else if (isText && isObjectText(data, false) && partsOf(codec, {}, before, comparison)) {
        comparison.inText(draft, sides, (inner, own) =>
          own.formOf(codec).edit(inner, before, after, sides),
        )
      } else {
        const parts = !draft.isNew && !isNullish(after) && partsOf(codec, data, before, comparison)
        if (parts) parts.edit(draft, before, after, sides)
        else
          editWhole(
            form,
            draft,
            before,
            after,
            sides,
            comparison,
            isMade(codec, data, before, comparison),
          )
      }
    },
    mark(json, value, marks) {
      const parts = isContainer(json) && partsOf(codec, json, value, comparison)
      if (parts) return parts.mark(json, value, marks)
      const frame = rootFrame({ ...comparison.reading.call, reads: undefined }, value)
      return (
        !isContainer(json) ||
        coversSource(
          attempt(() => codec.write(value, frame)),
          json,
        )
      )
    },
    element(index = 0) {
      const inner = 'of' in shape ? [shape.of].flat() : [codec]
      return comparison.formOf(inner[shape.kind === 'tuple' ? index : 0])
    },
    keyOf: (value, frame) => identifierOf(codec, value, frame),
    originOf: (value) => comparison.trace.origins.get(value),
    reread: (json) => attempt(() => codec.read(json, descend(comparison.reading, undefined))),
    isModel: shape.kind === 'model' || shape.kind === 'union',
  }
  return form
}

function lazyForm(target: () => Form): Form {
  return {
    edit: (...args) => target().edit(...args),
    write: (...args) => target().write(...args),
    mark: (...args) => target().mark(...args),
    element: (index) => target().element(index),
  }
}

/** Did user code, and not a type of the package's, make the value of a container? */
function isMade(codec: Codec, json: unknown, value: unknown, comparison: Comparison): boolean {
  const { kind } = codec.shape
  if (!isContainer(json) || json === value || partsOf(codec, json, value, comparison)) return false
  // A set has each scalar once.
  return kind !== 'list' || Object.values(json).some(isObject)
}

/** Compares what two values write. */
export function editWhole(
  form: Form,
  draft: Draft,
  before: unknown,
  after: unknown,
  sides: Sides,
  comparison: Comparison,
  wasMade = false,
): void {
  const [old, now] = [form.write(before, sides[0], draft), form.write(after, sides[1], draft)]
  if (isSameJson(old, now)) return
  if (wasMade && !coversSource(old, draft.data)) throw dropsSource(draft)
  comparison[wasMade ? 'made' : 'json'].edit(draft, old, now, sides)
}

/** How a value can be taken apart along the JSON that it was read from, if it can. */
function partsOf(
  codec: Codec,
  json: unknown,
  value: unknown,
  comparison: Comparison,
): Parts | undefined {
  const { shape } = codec
  if (!isObject(value) || json === undefined || json === null || json === value) return undefined
  if (shape.kind === 'jsonString')
    return typeof json === 'string' ? undefined : comparison.formOf(shape.content)
  const form = comparison.formOf(codec)
  if (shape.kind === 'tuple') return tupleParts(form, json, value, comparison)
  const isOpen = shape.kind === 'any' && !!shape.site
  if (isListLike(value) && ('of' in shape || (isOpen && [...value].some(isObject)))) {
    return listParts(form, json, value, 'of' in shape && !!shape.takesOne, comparison)
  }
  if ('of' in shape && shape.kind !== 'list' && isPlainObject(json)) {
    return dictionaryParts(form, shape.keys, comparison)
  }
  return modelParts(codec, json, value, comparison)
}
