import { fail } from '../failure.js'

/** Decodes UTF-8, or UTF-16 with a byte-order mark. Anything else is refused, never guessed. */
export function decode(bytes: Uint8Array): string {
  const mark = (bytes[0] << 8) | bytes[1]
  const encoding = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8'
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    throw fail(
      'syntax',
      `Bytes are not valid ${encoding.toUpperCase()}; decode other encodings to text first`,
    )
  }
}
