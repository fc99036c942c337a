// Is an object a dictionary, whose keys are data, or does it have fields?
import { type Kind, Sample } from './sample.js'

const ID =
  /^(?:\d+|\S+@\S+\.\w+|\d{4}-\d\d.*|v?\d+(?:\.\d+)+.*|[\da-f-]{16,}|[a-z]{2,}_(?=\w*\d)\w{8,}|(?=.*\d.*\d)[A-Z\d_-]{6,})$/
const FIELD = /^[_$@]*[A-Za-z][a-z]\w*$/

const FAMILIES: Kind[][] = [
  ['string', 'day', 'date', 'zoneless'],
  ['integer', 'unsafe', 'fraction'],
  ['boolean'],
  ['array'],
  ['object'],
]

/** All of its values as one sample, if it is a dictionary. */
export function dictionaryValues({ keys, objects, isPicked }: Sample): Sample | undefined {
  const [names, values] = [[...keys.keys()], [...keys.values()]]
  const present = values.filter(({ kinds }) => kinds.size > 0)
  if (
    isPicked ||
    names.length < 2 ||
    !FAMILIES.some((kinds) => present.every((value) => value.isOnly(...kinds)))
  )
    return undefined
  const areObjects = present.length > 0 && present[0].isOnly('object')
  // In a dictionary, each sample has other keys.
  const presence = values.reduce((sum, { count }) => sum + count, 0) / values.length / objects
  const areKeysData =
    names.every((name) => ID.test(name)) ||
    (names.length >= 5 && !names.some((name) => FIELD.test(name) || name === 'id')) ||
    (names.length >= 8 && presence < 0.35) ||
    names.length >= (areObjects ? 6 : 20)
  if (!areKeysData) return undefined
  const merged = values.reduce((all, value) => all.merge(value), new Sample())
  // Objects are alike if most have most of the keys.
  const shared =
    present.reduce((sum, value) => sum + value.keys.size, 0) / present.length / merged.keys.size
  return !areObjects || !(shared < 0.7) || dictionaryValues(merged) ? merged : undefined
}
