import { isPlainObject } from '../data/kind.js'
import { fail, mismatch, toFailure } from '../failure.js'
import { decode } from '../input/bytes.js'
import { parse } from '../input/intake.js'
import { diagnose, syntaxProblemOf, syntaxReason } from '../input/syntax.js'

/** The objects in one file: an object, an array of them, or JSON Lines. */
export function samplesIn(bytes: Uint8Array, file: string): unknown[] {
  try {
    const samples = documentsIn(decode(bytes)).flat()
    const odd = samples.findIndex((json) => !isPlainObject(json))
    if (odd >= 0) throw mismatch('an object as each sample', samples[odd])
    return samples
  } catch (thrown) {
    throw new Error(`${file}: ${toFailure(thrown).faults[0].reason}`, { cause: thrown })
  }
}

function documentsIn(text: string): unknown[] {
  try {
    return [parse(text, Infinity).data]
  } catch (thrown) {
    if (syntaxProblemOf(toFailure(thrown).faults[0])?.kind !== 'several') throw thrown
  }
  return text.split('\n').flatMap((line, at) => {
    try {
      return line.trim() === '' ? [] : [parse(line, Infinity).data]
    } catch {
      throw fail(
        'syntax',
        syntaxReason(diagnose(line), ({ column }) => `line ${at + 1}, column ${column}`),
      )
    }
  })
}
