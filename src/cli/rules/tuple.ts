// Are some arrays tuples, with a meaning for each position, or lists?
import type { Sample } from '../sample.js'

const MAX_LENGTH = 16
/** So many different arrays of numbers do not have one short length by chance. */
const ENOUGH_ARRAYS = 8
const MAX_NUMBERS = 6

/** The values at each position, if they are tuples. */
export function columnsOfTuple(sample: Sample): Sample[] | undefined {
  const { arrays } = sample
  const { length } = arrays[0]
  if (length < 2 || length > MAX_LENGTH || arrays.some((array) => array.length !== length))
    return undefined
  const columns = Array.from({ length }, (_, index) => sample.column(index))
  if (columns.some(({ kinds }) => kinds.size > 1)) return undefined
  if (sample.elements.kinds.size > 1) return columns
  // Coordinates, ranges and the points of a series.
  const areNumbers = sample.elements.kind === 'number' && length <= MAX_NUMBERS
  return areNumbers && new Set(arrays.slice(0, 100).map(String)).size >= ENOUGH_ARRAYS
    ? columns
    : undefined
}
