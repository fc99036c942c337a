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
const report = (name: string, runs: number[][]): void =>
  console.log(
    `  ${name.padEnd(24)}${(median(runs.map(([, time]) => time)) / 1000).toFixed(2).padStart(6)} s${median(
      runs.map(([, , memory]) => memory),
    )
      .toFixed(0)
      .padStart(6)} MB`,
  )

const small = (id: number): string =>
  JSON.stringify({
    id,
    user: { login: `user${id}`, admin: false },
    state: 'open',
    note: 'a few more words here',
  })
const SETS: [string, string, string[], string[]][] = [
  [
    '97 MB of pull request webhooks',
    'large',
    Array.from({ length: 4000 }, (_, at) => texts[at % texts.length]),
    ['stream-json', 'JSON.parse'],
  ],
  [
    'A million elements of 100 bytes',
    'small',
    Array.from({ length: 1e6 }, (_, at) => small(at)),
    [],
  ],
]

const folder = mkdtempSync(join(tmpdir(), 'pathbind-'))
try {
  for (const [title, size, elements, others] of SETS) {
    const file = join(folder, size)
    writeFileSync(`${file}.jsonl`, elements.join('\n'))
    writeFileSync(`${file}.json`, `[${elements.join()}]`)
    console.log(title)
    for (const name of [
      'streamLines',
      'readline',
      'streamArray',
      '@streamparser/json',
      ...others,
    ]) {
      const runs = [1, 2, 3].map(() => once([], name, file, size))
      strictEqual(runs[0][0], elements.length)
      report(name, runs)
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
