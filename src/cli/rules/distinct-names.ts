const ORDINALS = ['', 'Second', 'Third', 'Fourth', 'Fifth', 'Sixth', 'Seventh', 'Eighth', 'Ninth']

/**
 * Picks a name from each list of candidates, which has the best first. Those that want the same name all
 * go on to their next, so that none seems to be the real one. A last tie is broken by an ordinal.
 */
export function distinctNames(
  lists: readonly (readonly string[])[],
  isTaken: (name: string) => boolean,
): string[] {
  const queues = lists.map((list) => {
    const free = [...new Set(list)].filter((name) => !isTaken(name))
    return free.length > 0 ? free : [`${list[0]}Value`]
  })
  for (let hasChanged = true; hasChanged;) {
    const counts = new Map<string, number>()
    for (const [name] of queues) counts.set(name, (counts.get(name) ?? 0) + 1)
    const contested = queues.filter((queue) => queue.length > 1 && counts.get(queue[0]) !== 1)
    for (const queue of contested) queue.shift()
    hasChanged = contested.length > 0
  }
  const used = new Set<string>()
  const ordinals = new Map<string, number>()
  return queues.map(([stem]) => {
    let count = ordinals.get(stem) ?? 0
    const name = (): string => stem + (ORDINALS[count] ?? `Variant${count + 1}`)
    while (used.has(name()) || isTaken(name())) count++
    ordinals.set(stem, count)
    used.add(name())
    return name()
  })
}
