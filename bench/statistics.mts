export const median = (values: number[]): number =>
  [...values].sort((a, b) => a - b)[values.length >> 1]

/** The median time of a function, in milliseconds. */
export function medianTime(runs: number, work: () => unknown): number {
  return median(
    Array.from({ length: runs }, () => {
      const start = performance.now()
      work()
      return performance.now() - start
    }),
  )
}

/** The median ratio of two functions' times, taking turns. */
export function medianRatio(turns: number, work: () => unknown, baseline: () => unknown): number {
  return median(Array.from({ length: turns }, () => medianTime(3, work) / medianTime(3, baseline)))
}
