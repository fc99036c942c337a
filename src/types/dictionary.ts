import { setOwn } from '../data/json.js'
import {
  type Class,
  type Fields,
  isArray,
  isMap,
  isPlainObject,
  isRecord,
  isScalar,
} from '../data/kind.js'
import { accumulate, fail, type Failure, mismatch, within } from '../failure.js'
import { parseText } from '../input/intake.js'
import type { Codec, Convert, Site } from '../codec/codec.js'
import { descend, descendInto, type Frame } from '../codec/frame.js'

type Dictionary = Fields | Map<unknown, unknown>

/** Unless `strict`, PHP's `[]` is an empty object, and an object may come as JSON text. */
export function asObject(json: unknown, frame: Frame, strict: boolean): Fields {
  if (isRecord(json)) return json
  if (!strict) {
    if (isArray(json) && json.length === 0) return {}
    if (typeof json === 'string' && /^\s*\{/.test(json))
      return parseText(json, frame.call) as Fields
  }
  throw mismatch('object', json)
}

/** Visits each key, and locates what goes wrong by it. */
export function forEachKey(
  json: object,
  frame: Frame,
  visit: (key: string, value: unknown) => void,
): void {
  let failure: Failure | undefined
  for (const key of Object.keys(json)) {
    try {
      visit(key, (json as Fields)[key])
    } catch (thrown) {
      const located = within(isArray(json) ? Number(key) : key, thrown)
      failure = accumulate(failure, located, frame.call.maxErrors)
    }
  }
  if (failure) throw failure
}

const sameKey = (): Failure => fail('type', 'Two keys become the same key')

export function writeDictionary(
  dictionary: Dictionary,
  up: Frame,
  write: Convert,
  writeKey: Convert,
): Fields {
  const frame = descendInto(dictionary, up)
  const written: Fields = {}
  forEachKey(
    isMap(dictionary) ? toRecord(dictionary, frame, writeKey) : dictionary,
    frame,
    (key, value) => {
      const json = write(value, frame)
      if (json !== undefined) setOwn(written, key, json)
    },
  )
  return written
}

function toRecord(map: Map<unknown, unknown>, frame: Frame, writeKey: Convert): Fields {
  const record: Fields = {}
  for (const [key, value] of map) {
    const json = writeKey(key, frame)
    if (!isScalar(json)) throw mismatch('a string, number or boolean as a key', json)
    if (Object.hasOwn(record, String(json))) throw within(String(json), sameKey())
    setOwn(record, String(json), value)
  }
  return record
}

const keep: Convert = (key) => key

function dictionaryCodec(
  element: Codec,
  site: Site,
  read: (json: Fields, frame: Frame) => Dictionary,
  writeKey: Convert = keep,
): Codec<Dictionary> {
  return {
    name: 'object',
    shape: { kind: 'dictionary', of: element },
    holds: (value) => isPlainObject(value) || isMap(value),
    read: (json, up) => read(asObject(json, up, site.strict), descend(up)),
    write: (dictionary, up) => writeDictionary(dictionary, up, element.write, writeKey),
  }
}

export const recordCodec = (element: Codec, site: Site): Codec =>
  dictionaryCodec(element, site, (json, frame) => {
    const record: Fields = {}
    forEachKey(json, frame, (key, value) => {
      setOwn(record, key, element.read(value, frame))
    })
    return record
  })

export function mapCodec(element: Codec, site: Site, Class: Class = Map, keys?: Codec): Codec {
  const read = (json: Fields, frame: Frame): Dictionary => {
    const map = new (Class as MapConstructor)<unknown, unknown>()
    forEachKey(json, frame, (text, value) => {
      const key = keys ? keys.read(text, frame) : text
      if (key === null) throw mismatch('a key', key)
      if (keys && map.has(key)) throw sameKey()
      map.set(key, element.read(value, frame))
    })
    return map
  }
  return dictionaryCodec(element, site, read, keys?.write)
}
