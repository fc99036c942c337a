// JSON text as a careless server might send it.
import { type Dice, Literal } from './tangled'

/** Prints data with odd white space, escapes in keys and strings, and keys that come twice. */
export function sloppyText(json, dice: Dice): string {
  const { oneIn, pick } = dice
  const space = () => (oneIn(4) ? pick(' ', '\n  ', '\t', '\r\n') : '')
  const escape = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`
  const string = (text: string) =>
    JSON.stringify(text).replace(/^"(\w)/, (all, char) => (oneIn(10) ? `"${escape(char)}` : all))
  function print(value): string {
    if (value instanceof Literal) return value.text
    if (typeof value === 'string') return string(value)
    if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null'
    if (Array.isArray(value)) return `[${Array.from(value, spaced).join() || space()}]`
    const members = Object.entries(value).flatMap(([key, each]) =>
      [...(oneIn(12) ? [pick<unknown>('stale', { a: [1] })] : []), each].map(
        (version) => `${space()}${string(key)}${space()}:${spaced(version)}`,
      ),
    )
    return `{${members.join() || space()}}`
  }
  const spaced = (value) => space() + print(value) + space()
  return spaced(json)
}
