// Runs one job of one contender, a slice of time whenever the parent asks.
import { describe, type Job, prepare } from './jobs.mjs'

const [name, job] = process.argv.slice(2) as [string, Job]
const [inputs, map] = prepare(job, (await import(`./contenders/${name}.mjs`)).default)

// Measuring the text makes the runtime join its pieces.
const run = job === 'writeText' ? (input: unknown) => Buffer.byteLength(map(input) as string) : map
const results: unknown[] = inputs.map(() => ({}))

function pass(): void {
  for (let at = 0; at < inputs.length; at++) results[at] = run(inputs[at])
}

/** Nanoseconds per call. */
function time(milliseconds: number): number {
  const start = performance.now()
  let calls = 0
  do {
    for (let repeat = 0; repeat < 4; repeat++) pass()
    calls += 4 * inputs.length
  } while (performance.now() - start < milliseconds)
  return ((performance.now() - start) * 1e6) / calls
}

process.on('message', (milliseconds: number) => process.send?.(time(milliseconds)))
process.send?.(inputs.map((input) => describe(job, map(input))))
