import { fail, type Failure } from '../failure.js'
import { Scanner } from './scanner.js'

/** What people, servers and other languages put where JSON should go on. */
const SLIPS: [RegExp, string][] = [
  [/^\/[/*]/, 'a comment'],
  [/^'/, 'a single quote'],
  [/^NaN/, 'NaN'],
  [/^-?Infinity/, 'Infinity'],
  [/^```/, 'a Markdown fence'],
  [/^(?:\)]}'|while ?\(1\);|for ?\(;;\);)/, "a prefix such as )]}' (cut it off first)"],
]

export const slipIn = (next: string): string | undefined =>
  SLIPS.find(([pattern]) => pattern.test(next))?.[1]

/** Says why a text is not JSON, alike on every runtime and without quoting it. */
export const syntaxFailure = (text: string): Failure =>
  fail('syntax', `Expected JSON, got ${diagnose(text)}`)

function diagnose(text: string): string {
  if (!/\S/.test(text)) return 'empty text'
  if (/^\s*</.test(text)) return 'an HTML or XML page'
  if (text.slice(0, 2).includes('\0')) {
    return 'text in another encoding (UTF-32, or UTF-16 without a byte-order mark)'
  }
  const scanner = new Scanner(text)
  let token
  let validUpTo = 0
  while ((token = scanner.next()) !== 'cut' && token !== 'broken') {
    if (token === 'end') return 'more than this runtime can parse'
    validUpTo = scanner.end
  }
  if (token === 'cut') return `text that ends too early ${describe(text.length, text)}`
  const { start, open } = scanner
  const gap = text.slice(validUpTo, start)
  const next = text.slice(start, start + 12)
  if (/,\s*$/.test(gap) && /^[\]}]/.test(next)) {
    return `a trailing comma ${describe(validUpTo + gap.indexOf(','), text)}`
  }
  const isNextLine = open.length === 0 && gap.includes('\n') && /^[[{"\d]/.test(next)
  const cause =
    slipIn(next) ??
    (validUpTo === 0 ? 'text that is not JSON' : isNextLine ? 'JSON Lines' : 'broken JSON')
  return `${cause} ${describe(start, text)}`
}

function describe(position: number, text: string): string {
  let line = 1
  let lineStart = 0
  for (let at; (at = text.indexOf('\n', lineStart)) >= 0 && at < position; line++) {
    lineStart = at + 1
  }
  return `(position ${position}, line ${line}, column ${position - lineStart + 1})`
}
