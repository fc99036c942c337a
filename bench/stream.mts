// Streams from files, beside the peers. Each way of reading has a process of its own.
import { strictEqual } from 'node:assert'
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { median } from './statistics.mjs'
import { texts } from './workload.mjs'

const worker = fileURLToPath(new URL('stream-worker.mjs', import.meta.url))
const once = (flags: string[], ...args: string[]): number[] =>
  JSON.parse(execFileSync(process.execPath, [...flags, worker, ...args], { encoding: 'utf8' }))
const medianOf = (runs: number[][], column: number): number =>
  median(runs.map((run) => run[column]))
const report = (name: string, runs: number[][], remark = ''): void =>
  console.log(
    `  ${name.padEnd(24)}${(medianOf(runs, 1) / 1000).toFixed(2).padStart(6)} s${medianOf(runs, 2).toFixed(0).padStart(6)} MB${remark}`,
  )

const ROUNDS = Number(process.env.ROUNDS ?? 11)
/** Each of our functions, with those that its time is compared to. */
const COMPARED: Record<string, string[]> = {
  streamLines: ['readline'],
  streamArray: ['readline', '@streamparser/json'],
  streamDocuments: ['streamArray'],
  streamEntries: ['streamArray'],
  streamEvents: ['eventsource-parser'],
}
/** The others take so long that they are in the first three rounds only. */
const QUICK = [...Object.keys(COMPARED), 'readline', 'eventsource-parser']

const small = (id: number, note = 'a few more words here'): string =>
  JSON.stringify({
    id,
    user: { login: `user${id}`, admin: false },
    state: 'open',
    note,
  })
const million = Array.from({ length: 1e6 }, (_, at) => small(at))
const nonAscii = million.map((_, at) => small(at, 'ein paar Wörter, 日本'))
const kilobytes = million
  .slice(0, 1e5)
  .map((text) => `{"history":[${Array<string>(10).fill(text).join()}],${text.slice(1)}`)
const SETS: [string, string, string[], string[]][] = [
  [
    '97 MB of pull request webhooks',
    'large',
    Array.from({ length: 4000 }, (_, at) => texts[at % texts.length]),
    ['stream-json', 'JSON.parse'],
  ],
  ['100,000 elements of 1 kB, two values read', 'small', kilobytes, []],
  ['A million elements of 100 bytes, two of five values read', 'small', million, []],
  ['The same with all five read', 'whole', million, []],
  ['Two values read, and not all is ASCII', 'small', nonAscii, []],
]

const folder = mkdtempSync(join(tmpdir(), 'pathbind-'))
try {
  for (const [title, size, elements, others] of SETS) {
    const file = join(folder, size)
    writeFileSync(`${file}.jsonl`, elements.join('\n'), { flush: true })
    writeFileSync(`${file}.json`, `[${elements.join()}]`, { flush: true })
    const members = elements.map((text, at) => `"k${at}":${text}`)
    writeFileSync(`${file}.keyed.json`, `{${members.join()}}`, { flush: true })
    writeFileSync(`${file}.sse`, elements.map((text) => `data: ${text}\n\n`).join(''), {
      flush: true,
    })
    console.log(title)
    const runs = new Map(
      [...QUICK, '@streamparser/json', ...others].map((name) => [name, [] as number[][]]),
    )
    // They take turns, so that a change in the machine's load meets them all.
    for (let round = 0; round < ROUNDS; round++)
      for (const [name, own] of runs)
        if (round < 3 || QUICK.includes(name)) own.push(once([], name, file, size))
    for (const [name, own] of runs) {
      strictEqual(own[0][0], elements.length)
      function against(peer: string): string {
        const ratios = (runs.get(peer) as number[][]).map(([, time], round) => own[round][1] / time)
        return `  ${median(ratios).toFixed(2)} of ${peer}`
      }
      report(name, own, COMPARED[name]?.map(against).join(''))
    }
  }
} finally {
  rmSync(folder, { recursive: true })
}

console.log('Generated in chunks of 16 kB, in a heap of 128 MB')
for (const name of [
  '2 GB of elements',
  '1 GB beside the path',
  '1 GB of entries',
  '1 GB of documents',
  '1 GB of events',
  'one element of 5 MB',
  'one element of 50 MB',
]) {
  report(name, [once(['--max-old-space-size=128'], name, '', 'small')])
}
