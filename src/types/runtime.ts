import {
  type Class,
  classOf,
  type Fields,
  isDate,
  isFunction,
  isMap,
  isObject,
  isPlainObject,
  isRecord,
} from '../data/kind.js'
import { mismatch } from '../failure.js'
import { plain } from '../input/integers.js'
import { obtain } from '../data/memo.js'
import { ANY, type Codec, type Site } from '../codec/codec.js'
import { writeDate } from './dates/date.js'
import { writeDictionary } from './dictionary.js'
import { descendInto, type Frame } from '../codec/frame.js'
import { isListLike, writeList } from './list.js'

/** `Object`: JSON is taken as it is, and a value is written by what it turns out to be. */
export function runtimeCodec({ model, property, models, strict }: Site): Codec {
  const site: Site = { model, property, models, strict }
  const modelCodecs = new WeakMap<Class, Codec>()
  const modelCodec = (Class: Class): Codec => models.codec(Class, site)

  function write(value: unknown, frame: Frame): unknown {
    if (isObject(value)) return writeObject(value, frame)
    if (typeof value === 'number' && !Number.isFinite(value)) throw mismatch('number', value)
    if (typeof value === 'bigint') return String(value)
    return isFunction(value) || typeof value === 'symbol' ? undefined : value
  }

  function writeObject(value: object, frame: Frame): unknown {
    const Class = isPlainObject(value) ? undefined : classOf(value)
    if (Class && models.has(Class))
      return obtain(modelCodecs, Class, modelCodec).write(value, frame)
    if (isListLike(value)) return writeList(value, frame, write)
    if (isDate(value)) return writeDate(value)
    const { toJSON } = value as Fields
    if (isFunction(toJSON)) return write(toJSON.call(value), descendInto(value, frame))
    if (isRecord(value) || isMap(value)) return writeDictionary(value, frame, write, write)
    throw mismatch('a value that JSON can hold', value)
  }

  return {
    name: 'a value',
    shape: ANY,
    passes: 'scalar',
    read: (json, { call }) => plain(json, call),
    write,
  }
}
