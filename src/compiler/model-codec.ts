import type { Codec, Site } from '../codec/codec.js'
import { asObject } from '../types/dictionary.js'
import type { Frame } from '../codec/frame.js'
import { asArray } from '../types/list.js'
import { textOf } from '../types/tag.js'
import { type Class, classOf, isInstance, isPlainObject, isRecord } from '../data/kind.js'
import { blame } from '../failure.js'
import type { Identity } from '../plan/plan.js'
import { concreteModel, modelOfLookAlike } from '../features/hierarchy.js'
import { writeId } from '../features/identity.js'
import type { Model } from '../features/model.js'
import { readReference } from '../features/reference.js'

/** A class as a type: picks the model for each value. `modelOf` is not called before there is one. */
export function modelCodec(Class: Class, site: Site, modelOf: (Class: Class) => Model): Codec {
  let declared: Model | undefined
  const { strict, asId, models } = site

  function read(raw: unknown, frame: Frame, instance?: object): unknown {
    let model = (declared ??= modelOf(Class))
    const { form, identity, hierarchy } = model.plan
    const isRoot = frame.depth === 0
    if (identity && !isRoot) {
      const id = textOf(raw, frame.call)
      if (id !== undefined) return readReference(id, frame, { model, identity, site, modelOf })
    }
    const json =
      form === 'object'
        ? asObject(raw, frame, strict || isRoot)
        : form === 'row'
          ? asArray(raw)
          : raw
    try {
      if (hierarchy) model = concreteModel(model, json, frame, modelOf)
      return model.read(json, frame, instance)
    } catch (thrown) {
      throw blame(thrown, model.plan.name)
    }
  }

  /** An instance is written by its own class, and a look-alike by the declared one. */
  function writerOf(value: object, frame: Frame): Model {
    const model = (declared ??= modelOf(Class))
    if (value.constructor === Class) return model
    const Own = classOf(value)
    return !isPlainObject(value) && models.has(Own)
      ? modelOf(Own)
      : modelOfLookAlike(model, value, frame, modelOf)
  }

  const codec: Codec = {
    name: Class.name,
    shape: { kind: 'model', Class, site },
    holds: (value) => isRecord(value) || isInstance(value, Class),
    read,
    write: (value, frame) => writerOf(value as object, frame).write(value as object, frame),
    print: (value, frame) => writerOf(value as object, frame).print(value as object, frame),
  }
  if (!asId) return codec
  return {
    ...codec,
    write: (value, frame) =>
      writeId(value as object, frame, (declared ??= modelOf(Class)).plan.identity as Identity),
    print: undefined,
  }
}
