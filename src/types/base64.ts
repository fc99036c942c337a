import { tagOf } from '../data/kind.js'
import { mismatch } from '../failure.js'
import type { Codec } from '../codec/codec.js'
import { compose } from '../codec/composed.js'
import type { ComposedType } from '../codec/type.js'

const base64Codec: Codec<Uint8Array> = {
  name: 'bytes',
  shape: { kind: 'string' },
  holds: (value) => tagOf(value) === 'Uint8Array',
  read(json) {
    const binary = typeof json === 'string' ? decode(json) : undefined
    if (binary === undefined) throw mismatch('base64 text', json)
    const bytes = new Uint8Array(binary.length)
    for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at)
    return bytes
  },
  write(bytes) {
    let binary = ''
    // A call takes only so many arguments.
    for (let at = 0; at < bytes.length; at += 8192) {
      binary += String.fromCharCode(...bytes.subarray(at, at + 8192))
    }
    return btoa(binary)
  },
}

function decode(text: string): string | undefined {
  try {
    return atob(text.replaceAll('-', '+').replaceAll('_', '/'))
  } catch {
    return undefined
  }
}

/** A `Uint8Array` as base64 text. It reads the URL-safe alphabet and unpadded text too. */
export const base64: ComposedType<Uint8Array> = /* @__PURE__ */ compose(() => base64Codec)
