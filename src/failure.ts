import { kindOf } from './data/kind.js'
import { type ErrorCode, type Fault, SerializableError, share } from './errors.js'
import type { Key } from './path/parse.js'

/**
 * Faults on their way out. Each level that a failure passes adds its part of the path, so success
 * pays nothing for locations. It is not an `Error`, which would capture a stack trace each time.
 */
export class Failure {
  static {
    share(this, 'Failure')
  }

  constructor(readonly faults: Fault[]) {}
}

export const fail = (code: ErrorCode, reason: string, path: Key[] = []): Failure =>
  new Failure([{ code, reason, path }])

export const mismatch = (expected: string, got: unknown, note?: string): Failure =>
  fail('type', `Expected ${expected}, got ${kindOf(got)}${note ? ` (${note})` : ''}`)

export const missing = (): Failure => fail('required', 'Missing a required value')

const bugs = new WeakSet<object>()

/** Marks an error of the package's own making, which is to surface as it is. */
export function bug(error: Error): Error {
  bugs.add(error)
  return error
}

/** Whatever else is thrown while mapping comes from user code: a hook, an accessor, a constructor. */
export function toFailure(thrown: unknown): Failure {
  if (thrown instanceof Failure) return thrown
  if (thrown instanceof SerializableError || bugs.has(thrown as object)) throw thrown
  if (thrown instanceof RangeError && thrown.message.includes('call stack')) {
    return fail('limit', 'Nested deeper than the call stack allows')
  }
  // The thrown message may quote the value, so it stays in the cause.
  return new Failure([
    { code: 'hook', reason: 'User code threw (see cause)', path: [], cause: thrown },
  ])
}

export function relocate(thrown: unknown, locate: (inner: Key[]) => Key[]): Failure {
  const failure = toFailure(thrown)
  for (const fault of failure.faults) fault.path = locate(fault.path)
  return failure
}

/** Does some work, and locates what goes wrong in it. */
export function locating<T>(locate: (inner: Key[]) => Key[], work: () => T): T {
  try {
    return work()
  } catch (thrown) {
    throw relocate(thrown, locate)
  }
}

export const within = (key: Key, thrown: unknown): Failure =>
  relocate(thrown, (inner) => [key, ...inner])

/** Names the owner of the faults that have none yet, so the innermost class is the one reported. */
export function blame(thrown: unknown, model: string, property?: string): Failure {
  const failure = toFailure(thrown)
  for (const fault of failure.faults) {
    if (fault.model === undefined) Object.assign(fault, { model, property })
  }
  return failure
}

/** Adds a failure to the earlier ones, and throws them all once no more are wanted. */
export function accumulate(earlier: Failure | undefined, next: Failure, wanted: number): Failure {
  earlier?.faults.push(...next.faults)
  const all = earlier ?? next
  if (all.faults.length >= wanted) throw all
  return all
}
