import { type Contender, type Json, texts } from './workload.mjs'

export type Job = 'read' | 'readText' | 'readBytes' | 'write' | 'writeText'

const decoder = new TextDecoder()

/** The inputs of a job, and the function to time on them. */
export function prepare(job: Job, contender: Contender): [Json[], (input: Json) => unknown] {
  const {
    read,
    write = () => undefined,
    readText = (text) => read(JSON.parse(text)),
    readBytes = (bytes) => readText(decoder.decode(bytes)),
    writeText = (instance) => JSON.stringify(write(instance)),
  } = contender
  // Decoded from bytes, as a request's body is.
  if (job === 'readText') return [texts.map((text) => Buffer.from(text).toString()), readText]
  if (job === 'readBytes') return [texts.map((text) => Buffer.from(text)), readBytes]
  const payloads = texts.map((text) => JSON.parse(text))
  if (job === 'read') return [payloads, read]
  return [payloads.map((json) => read(json)), job === 'write' ? write : writeText]
}

/** A result in a form that can be compared between contenders, classes and dates included. */
export function describe(job: Job, result: unknown): unknown {
  if (job === 'writeText') return JSON.parse(result as string)
  const withClasses = function (this: Json, key: string, value: unknown): unknown {
    const kind = this[key]?.constructor.name
    return job === 'write' || !kind
      ? value
      : typeof value === 'object'
        ? { kind, ...value }
        : `${kind} ${value}`
  }
  return JSON.parse(JSON.stringify(result, withClasses))
}
