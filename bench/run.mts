// `npm run bench` runs everything; `npm run bench -- pathbind costs` only what is named.
import { execFileSync } from 'node:child_process'
import { cpus } from 'node:os'
import { fileURLToPath } from 'node:url'
import type { Job } from './jobs.mjs'
import { race } from './race.mjs'
import type { Variant } from './workload.mjs'

const READING: Job[] = ['read', 'readText']
const ALL: Job[] = [...READING, 'write', 'writeText']

const ROWS: [string, Variant, Job[]][] = [
  ['pathbind', 'full', ALL],
  ['pathbind-portable', 'full', ALL],
  ['arktype', 'full', READING],
  ['zod', 'full', READING],
  ['sury', 'full', READING],
  ['ts-jackson', 'full', ALL],
  ['class-transformer', 'full', READING],
  ['pathbind', 'undated', ALL],
  ['arktype', 'undated', ['read']],
  ['zod', 'undated', ['read']],
  ['sury', 'undated', ['read']],
  ['pathbind', 'sparse', ALL],
]

const names = process.argv.slice(2)
const isWanted = (name: string): boolean => names.length === 0 || names.includes(name)
const line = (title: string, cells: string[]): string =>
  title.padEnd(28) + cells.map((cell) => cell.padStart(18)).join('')

console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`)
console.log("Multiples of the hand-written mapper's time (which is in parentheses)\n")
console.log(
  line('', ['data to instance', 'text to instance', 'instance to data', 'instance to text']),
)
for (const [name, variant, jobs] of ROWS.filter(([name]) => isWanted(name))) {
  const cells: string[] = []
  for (const job of jobs) {
    const [ratio, baseline] = await race(name, job, variant)
    cells.push(`${ratio.toFixed(2)} (${baseline.toFixed(0)} ns)`)
  }
  console.log(line(variant === 'full' ? name : `${name}, ${variant}`, cells))
}

for (const script of ['costs', 'growth', 'bundle'].filter(isWanted)) {
  console.log()
  const file = fileURLToPath(new URL(`${script}.mjs`, import.meta.url))
  execFileSync(process.execPath, ['--expose-gc', file], { stdio: 'inherit' })
}
