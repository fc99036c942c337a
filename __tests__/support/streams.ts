import type { MappingError } from '../../src'

/** What a stream gave, and the error that ended it. */
export async function drain(elements: AsyncIterable<unknown>) {
  const values: unknown[] = []
  try {
    for await (const value of elements) values.push(value)
    return { values }
  } catch (error) {
    return { values, error: error as MappingError }
  }
}
