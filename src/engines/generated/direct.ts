// Lets a document go straight to its model's function, past the checks that a plain object or an
// instance of the very class is sure to pass.
import type { Codec, Convert } from '../../codec/codec.js'
import type { RootType } from '../engine.js'

export const readingDirectly =
  ({ shortcut }: Codec, general: Convert): Convert =>
  (json, frame) =>
    shortcut?.read && (json as object | undefined)?.constructor === Object
      ? shortcut.read(json, frame)
      : general(json, frame)

const writingDirectly =
  <T>({ shortcut }: Codec, verb: 'write' | 'print', general: Convert<T>): Convert<T> =>
  (value, frame) => {
    const write = (value as object | undefined)?.constructor === shortcut?.Class && shortcut?.[verb]
    return write ? (write(value as never, frame) as T) : general(value, frame)
  }

export function directly({ codec, plan, read, write, print }: RootType): Partial<RootType> {
  // The model is not the document where it has an envelope.
  if (plan?.root) return {}
  return {
    read: readingDirectly(codec, read),
    write: writingDirectly(codec, 'write', write),
    print: writingDirectly(codec, 'print', print),
  }
}
