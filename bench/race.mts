import { deepStrictEqual } from 'node:assert'
import { type ChildProcess, fork, spawnSync } from 'node:child_process'
import type { Job } from './jobs.mjs'
import { median } from './statistics.mjs'
import type { Variant } from './workload.mjs'

const PROCESSES = 5
const TURNS = 7
const WARM_UP_MS = 400
const TURN_MS = 30

/** A shared machine's cores differ in speed, so both workers take turns on one, where Linux allows. */
const PINNED = spawnSync('taskset', ['-c', '0', 'true']).status === 0 && {
  execPath: 'taskset',
  execArgv: ['-c', '0', process.execPath],
}

function answer<T>(worker: ChildProcess, milliseconds?: number): Promise<T> {
  return new Promise((resolve, reject) => {
    worker.removeAllListeners('exit').once('exit', () => reject(new Error('A worker died')))
    worker.once('message', resolve)
    if (milliseconds) worker.send(milliseconds)
  })
}

/** A contender's time as a multiple of the hand-written mapper's, and that mapper's in nanoseconds. */
export async function race(name: string, job: Job, variant: Variant): Promise<[number, number]> {
  const ratios: number[] = []
  const baselines: number[] = []
  for (let count = 0; count < PROCESSES; count++) {
    const workers = ['hand-written', name].map((contender) =>
      fork(new URL('worker.mjs', import.meta.url), [contender, job], {
        ...PINNED,
        env: { ...process.env, VARIANT: variant },
      }),
    )
    try {
      const [expected, actual] = await Promise.all(workers.map((worker) => answer(worker)))
      deepStrictEqual(actual, expected)
      for (const worker of workers) await answer(worker, WARM_UP_MS)
      for (let turn = 0; turn < TURNS; turn++) {
        const baseline = await answer<number>(workers[0], TURN_MS)
        ratios.push((await answer<number>(workers[1], TURN_MS)) / baseline)
        baselines.push(baseline)
      }
    } finally {
      for (const worker of workers) worker.kill()
    }
  }
  return [median(ratios), median(baselines)]
}
