import { mismatch } from '../failure.js'
import { type Codec, type Convert, printerOf } from './codec.js'

/**
 * Lets `null` and `undefined` through in both directions, and keeps a value of another kind from
 * `write`: that one is an error, or goes to `writeOther`.
 */
export function nullable(codec: Codec, writeOther?: Convert): Codec {
  const { name, shape, passes, read, write, holds } = codec
  const print = printerOf(codec)
  const other: Convert =
    writeOther ??
    ((value) => {
      throw mismatch(name, value)
    })
  const printOther = printerOf({ write: other })
  return {
    name,
    shape,
    passes,
    read: (json, frame) => (json === null || json === undefined ? json : read(json, frame)),
    write(value, frame) {
      if (value === null || value === undefined) return value
      return !holds || holds(value) ? write(value, frame) : other(value, frame)
    },
    print(value, frame) {
      if (value === null || value === undefined) return JSON.stringify(value)
      return !holds || holds(value) ? print(value, frame) : printOther(value, frame)
    },
  }
}
