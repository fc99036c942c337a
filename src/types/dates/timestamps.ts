import type { Codec, Site } from '../../codec/codec.js'
import { compose } from '../../codec/composed.js'
import type { ComposedType } from '../../codec/type.js'
import { isDate } from '../../data/kind.js'
import { mismatch } from '../../failure.js'
import { numberCodec } from '../scalars.js'
import { dateCodec, MAX_TIME, timeOf, toDate, writeDate } from './date.js'

/** The end of the year 9999. More seconds than this are nearly always milliseconds. */
const MAX_SECONDS = 253_402_300_799

function unixCodec(site: Site, millisPerUnit: number, max: number): Codec {
  const date = dateCodec(site)
  const number = numberCodec(site)
  const checked = (count: number): number => {
    if (count > max) throw mismatch('Unix seconds', count, 'too large; declare unixMillis')
    return count
  }
  return {
    name: 'date',
    shape: { kind: 'timestamp', min: -MAX_TIME / millisPerUnit, max: Math.min(max, MAX_TIME) },
    holds: isDate,
    read(json, frame) {
      const isCount =
        typeof json === 'string' ? /^\s*-?[\d.]+\s*$/.test(json) : typeof json === 'number'
      if (!isCount) return date.read(json, frame)
      return toDate(Math.round(checked(Number(number.read(json, frame))) * millisPerUnit), json)
    },
    write: (value) => checked(Math.floor(timeOf(value as Date) / millisPerUnit)),
  }
}

/** A `Date` that is written as whole seconds since 1970. It reads fractions and ISO text too. */
export const unixSeconds: ComposedType<Date> = /* @__PURE__ */ compose((site) =>
  unixCodec(site, 1000, MAX_SECONDS),
)

/** A `Date` that is written as milliseconds since 1970. It reads ISO text too. */
export const unixMillis: ComposedType<Date> = /* @__PURE__ */ compose((site) =>
  unixCodec(site, 1, Infinity),
)

/** A `Date` that is written as its day in UTC, such as `2024-01-31`. */
export const dateOnly: ComposedType<Date> = /* @__PURE__ */ compose((site) => ({
  ...dateCodec(site),
  write: (value) => writeDate(value as Date).split('T')[0],
  print: undefined,
  shortcut: undefined,
}))
