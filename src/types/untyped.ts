import { isArray, isObject } from '../data/kind.js'
import { mistake } from '../errors.js'
import { type Codec, type Convert, labelOf, type Site } from '../codec/codec.js'
import { descend } from '../codec/frame.js'
import { mapElements } from './list.js'
import { runtimeCodec } from './runtime.js'

/** For a property that nothing gives a type: an object is never left plain in silence. */
export function untypedCodec(site: Site): Codec {
  const codec = runtimeCodec(site)
  const read: Convert = (json, frame) => {
    if (isArray(json)) return mapElements(json, descend(frame), read)
    if (!isObject(json)) return codec.read(json, frame)
    throw mistake(
      labelOf(site),
      'got an object but has no type; add type or elementType (Object keeps it plain)',
    )
  }
  return { ...codec, read }
}
