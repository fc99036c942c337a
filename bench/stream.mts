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

const ROUNDS = 11
const OURS = ['streamLines', 'streamArray']
/** The others take so long that they are in the first three rounds only. */
const QUICK = [...OURS, 'readline']
const PEERS = ['readline', '@streamparser/json']

const small = (id: number): string =>
  JSON.stringify({
    id,
    user: { login: `user${id}`, admin: false },
    state: 'open',
    note: 'a few more words here',
  })
const million = Array.from({ length: 1e6 }, (_, at) => small(at))
const SETS: [string, string, string[], string[]][] = [
  [
    '97 MB of pull request webhooks',
    'large',
    Array.from({ length: 4000 }, (_, at) => texts[at % texts.length]),
    ['stream-json', 'JSON.parse'],
  ],
  ['A million elements of 100 bytes, two of five values read', 'small', million, []],
  ['The same with all five read', 'whole', million, []],
]

const folder = mkdtempSync(join(tmpdir(), 'pathbind-'))
try {
  for (const [title, size, elements, others] of SETS) {
    const file = join(folder, size)
    writeFileSync(`${file}.jsonl`, elements.join('\n'), { flush: true })
    writeFileSync(`${file}.json`, `[${elements.join()}]`, { flush: true })
    console.log(title)
    const runs = new Map([...OURS, ...PEERS, ...others].map((name) => [name, [] as number[][]]))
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
      report(name, own, OURS.includes(name) ? PEERS.map(against).join('') : '')
    }
  }
} finally {
  rmSync(folder, { recursive: true })
}

console.log('Generated in chunks of 16 kB, in a heap of 128 MB')
for (const name of [
  '2 GB of elements',
  '1 GB beside the path',
  'one element of 5 MB',
  'one element of 50 MB',
]) {
  report(name, [once(['--max-old-space-size=128'], name, '', 'small')])
}
