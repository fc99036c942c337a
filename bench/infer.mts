// The `infer` command on large samples, and on many shapes.
import { execFileSync } from 'node:child_process'
import { medianTime } from './statistics.mjs'
import { texts } from './workload.mjs'

function secondsFor(input: string): number {
  const infer = (): unknown =>
    execFileSync(process.execPath, ['dist/cjs/cli/main.js', 'infer'], {
      input,
      stdio: 'pipe',
      maxBuffer: Infinity,
    })
  return medianTime(3, infer) / 1000
}

/** A word for each number, since keys with digits would be taken for data. */
const wordFor = (count: number): string =>
  count.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[Number(digit)])

function shapes(count: number): string {
  const words = Array.from({ length: count }, (_, at) => wordFor(at))
  const members = words.map((word, at) => [
    `list_${word}`,
    at % 2 ? [{ [`a_${word}`]: 1 }] : { [`b_${word}`]: 'b' },
  ])
  return JSON.stringify(Object.fromEntries(members))
}

const webhooks = Array.from({ length: 2060 }, (_, at) => texts[at % texts.length]).join('\n')
const rows = Array.from({ length: 700_000 }, (_, id) =>
  JSON.stringify({ id, user: { login: `u${id}` }, at: '2024-01-31T10:20:30Z' }),
).join('\n')
console.log('pathbind infer')
for (const [name, input] of Object.entries({ webhooks, 'small rows': rows }))
  console.log(
    `  ${(input.length / 1e6).toFixed(0)} MB of ${name}: ${secondsFor(input).toFixed(1)} s`,
  )
const [few, many] = [5000, 50_000].map((count) => secondsFor(shapes(count)))
console.log(
  `  5,000 shapes: ${few.toFixed(1)} s; ten times as many take ${(many / few).toFixed(1)} times as long`,
)
