import { fail, type Failure } from '../failure.js'
import { replaceOutsideStrings } from './scan.js'

/** What people and other languages write in JSON, and `JSON.parse` often gives no position for. */
const SLIP = /\/[/*]|,(?=\s*[\]}])|'|NaN|Infinity|```/
const SLIP_NAMES: Record<string, string> = {
  '/': 'a comment',
  ',': 'a trailing comma',
  "'": 'a single quote',
  '`': 'a Markdown fence',
}

/** Says why `JSON.parse` refused a text. Its own error is left out, since that quotes the text. */
export function syntaxFailure(text: string, thrown: unknown): Failure {
  return fail('syntax', `Expected JSON, got ${diagnose(text, String(thrown))}`)
}

function diagnose(text: string, message: string): string {
  if (!/\S/.test(text)) return 'empty text'
  if (/^\s*</.test(text)) return 'an HTML or XML page'
  if (text.slice(0, 2).includes('\0')) {
    return 'text in another encoding (UTF-32, or UTF-16 without a byte-order mark)'
  }
  const stated = / JSON at position (\d+)[^"]*$/.exec(message)
  let position = stated ? Number(stated[1]) : Infinity
  let cause = message.includes('end of') ? 'text that ends too early' : 'broken JSON'
  if (/^\s*[[{/`]/.test(text)) {
    replaceOutsideStrings(text, SLIP, (token, at) => {
      if (at <= position) [position, cause] = [at, SLIP_NAMES[token[0]] ?? token]
      return token
    })
  }
  return position === Infinity ? cause : `${cause} (${describe(position, text)})`
}

function describe(position: number, text: string): string {
  const lines = text.slice(0, position).split('\n')
  return `position ${position}, line ${lines.length}, column ${lines[lines.length - 1].length + 1}`
}
