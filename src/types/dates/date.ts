import { isDate } from '../../data/kind.js'
import { fail, mismatch } from '../../failure.js'
import { formatIso, parseCommonIso } from './calendar.js'
import type { Codec, Site } from '../../codec/codec.js'
import { parseInformal, parseIso } from './date-text.js'

const UNIX_HINT = 'for a Unix time, declare unixSeconds or unixMillis'

/** As milliseconds, these are days in January and February 1970; as seconds, 2001 to 2103. */
const looksLikeSeconds = (time: number): boolean => time >= 1e9 && time < 4.2e9

export const dateCodec = ({ strict, isProvisional }: Site): Codec<Date | null> => ({
  name: 'date',
  shape: { kind: 'date' },
  holds: isDate,
  read(json) {
    if (typeof json === 'string') return readText(json, strict)
    if (isDate(json)) return toDate(json.getTime(), json)
    if (typeof json !== 'number' || strict) throw mismatch('date', json)
    if (looksLikeSeconds(json) && !isProvisional) throw mismatch('date', json, UNIX_HINT)
    return toDate(json, json)
  },
  write: writeDate,
  print: (date: Date) => `"${writeDate(date)}"`,
})

function readText(text: string, strict: boolean): Date | null {
  let time = parseCommonIso(text)
  if (Number.isNaN(time)) time = parseIso(text)
  if (Number.isNaN(time) && !strict) {
    if (text.trim() === '') return null
    time = parseInformal(text)
  }
  return toDate(time, text)
}

export function toDate(time: number, json: unknown): Date {
  if (Math.abs(time) <= 8.64e15) return new Date(time)
  throw mismatch('date', json, typeof json === 'string' ? diagnose(json) : 'out of range')
}

function diagnose(text: string): string {
  if (/^\d\d?[/.-]\d\d?[/.-]\d\d/.test(text)) return 'ambiguous order of day and month; use a codec'
  return /^\d{9,}$/.test(text) ? UNIX_HINT : 'no such date, or not ISO 8601'
}

export function timeOf(date: Date): number {
  const time = date.getTime()
  if (Number.isNaN(time)) throw fail('type', 'Expected date, got Invalid Date')
  return time
}

export function writeDate(date: Date): string {
  return formatIso(timeOf(date))
}
