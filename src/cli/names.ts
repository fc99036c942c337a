// Names come from the shortest end of a path that is unique and says something.
import camelCase from 'lodash/camelCase.js'
import upperFirst from 'lodash/upperFirst.js'
import { SerializableEntity } from '../entity.js'
import type { Field, InferredModel } from './models.js'

const words = (list: string): Set<string> => new Set(list.split(' '))

/** These say something only together with the key above them. */
const VAGUE = words(
  'active amount body code content count data date description edge enabled end entry from href html id item key kind label list login mode name node number object path ref result self size slug src start state status text time title to total type uid uri url value version',
)
/** These only wrap, and are left out of a longer name. */
const WRAPPERS = words('attributes data edges fields metadata node nodes properties spec')

/** What browsers have besides the globals of this runtime, and what the models import. */
const TAKEN = words(
  'Animation Attr Audio Cache Comment Credential Document Element Geolocation History Image JsonProperty Location Lock Node Notification Omit Option Parameters Partial Permissions Pick Plugin Range Record Report Required Screen Selection SerializableEntity Storage Text Touch Window Worker',
)
const NEEDED = words(
  'BigInt Boolean Date JsonProperty Number Object Record SerializableEntity String arrayOf dateOnly jsonNumber recordOf',
)

const SYMBOLS: Record<string, string> = {
  '+': 'plus',
  '-': 'minus',
  '@': 'at',
  $: 'dollar',
  _: 'underscore',
  '#': 'hash',
  '.': 'dot',
  '*': 'star',
  '/': 'slash',
}
const ORDINALS = ['', 'Second', 'Third', 'Fourth', 'Fifth', 'Sixth', 'Seventh', 'Eighth', 'Ninth']

const spelledOut = (key: string): string =>
  key.replace(/^[^\p{L}\d]+|[.*/]/gu, (marks) =>
    [...marks].map((mark) => ` ${SYMBOLS[mark] ?? ''} `).join(''),
  )

/** A key without a letter has its marks spelled out, as in `plus1`. */
const wordOf = (key: string): string =>
  (/\p{L}/u.test(key) ? key : spelledOut(key)).replace(/[^\p{L}\p{Nd}\p{Mn}\p{Mc}]+/gu, ' ')

const joinKeys = (keys: readonly string[]): string => camelCase(keys.map(wordOf).join(' '))

function singular(name: string): string {
  if (/(?:ss|us|is|news|series)$/i.test(name)) return name
  return name.replace(/ies$/, 'y').replace(/(?<=ss|x|ch|sh|[^ao]us)es$|(?<=.[^s])s$/, '')
}

const isVague = (name: string): boolean => VAGUE.has(singular(name)) || !/^\p{L}./u.test(name)

interface Naming {
  /** Makes a name from some keys. */
  readonly spell: (keys: readonly string[]) => string
  readonly isTaken: (name: string) => boolean
}

/** A name in the making, from the last `length` of a route's keys. */
interface Candidate {
  readonly route: readonly string[]
  /** The route without the wrappers in its middle. */
  readonly keys: readonly string[]
  length: number
}

const usedKeys = ({ keys, length }: Candidate): readonly string[] => keys.slice(-length)

const canGrow = ({ keys, length }: Candidate): boolean => length < keys.length

/** Gives each route a name of its own. */
function namesFor(routes: (readonly string[])[], naming: Naming): string[] {
  const candidates = routes.map((route) => shortestTelling(route, naming))
  growUntilDistinct(candidates, naming)
  return withoutTies(candidates, naming)
}

function shortestTelling(route: readonly string[], { spell, isTaken }: Naming): Candidate {
  const keys = route.filter((key, at) => at === 0 || at === route.length - 1 || !WRAPPERS.has(key))
  const candidate = { route, keys, length: 1 }
  for (; canGrow(candidate); candidate.length++) {
    const keyAbove = keys[keys.length - candidate.length - 1]
    const saysTooLittle = isVague(joinKeys(usedKeys(candidate))) && !WRAPPERS.has(keyAbove)
    if (!saysTooLittle && !isTaken(spell(usedKeys(candidate)))) break
  }
  return candidate
}

/** Candidates that share a name each take one more key, for as long as they have any. */
function growUntilDistinct(candidates: Candidate[], { spell }: Naming): void {
  for (;;) {
    const names = candidates.map((candidate) => spell(usedKeys(candidate)))
    const counts = new Map<string, number>()
    for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1)
    const growing = candidates.filter((each, at) => counts.get(names[at]) !== 1 && canGrow(each))
    if (growing.length === 0) return
    for (const candidate of growing) candidate.length++
  }
}

/** Names that are still equal differ only in marks or case, as `id` and `_id` do. The plainest wins. */
function withoutTies(candidates: Candidate[], { spell, isTaken }: Naming): string[] {
  const marksIn = ({ route }: Candidate): number =>
    route.join('').replace(/[\p{L}\d]/gu, '').length + route.length
  const names = new Map<Candidate, string>()
  const used = new Set<string>()
  const isFree = (name: string): boolean => !used.has(name) && !isTaken(name)
  for (const candidate of [...candidates].sort((a, b) => marksIn(a) - marksIn(b))) {
    const wanted = spell(usedKeys(candidate))
    const stem = isTaken(wanted) ? `${wanted}Value` : wanted
    let name = isFree(wanted) ? wanted : spell(candidate.route.map(spelledOut))
    for (let count = 0; !isFree(name); count++) name = stem + (ORDINALS[count] ?? `Variant${count}`)
    used.add(name)
    names.set(candidate, name)
  }
  return candidates.map((candidate) => names.get(candidate) as string)
}

function identifier(keys: readonly string[]): string {
  const name = joinKeys(keys)
  return name === '' ? 'unnamed' : /^\p{L}/u.test(name) ? name : `key${name}`
}

export function nameFields(fields: Field[]): void {
  const isMember = (name: string): boolean =>
    name in SerializableEntity.prototype || name === 'then' || name === 'toJSON'
  const names = namesFor(
    fields.map(({ keys }) => keys),
    { spell: identifier, isTaken: isMember },
  )
  fields.forEach((field, at) => (field.name = names[at]))
}

const isGlobal = (name: string): boolean => name in globalThis || TAKEN.has(name)

export function nameClasses(models: InferredModel[], root: string): void {
  const spell = (keys: readonly string[]): string =>
    upperFirst(identifier(keys.map((key, at) => (key === root && at === 0 ? key : singular(key)))))
  const routes = models.map(({ keys }) =>
    keys[0] === root ? [root, ...keys.slice(1), 'entry'] : [root, ...keys],
  )
  const names = namesFor(routes, { spell, isTaken: (name) => name === root || isGlobal(name) })
  models.forEach((model, at) => (model.name = names[at]))
}

export function rootNameFrom(file: string): string {
  const name = /^\p{L}/u.test(file) ? upperFirst(identifier([file])) : 'Sample'
  return isGlobal(name) ? `${name}Model` : name
}

export function checkedClassName(name: string): string {
  if (/^[\p{Lu}\p{Lo}_$][\p{ID_Continue}$]*$/u.test(name) && !NEEDED.has(name)) return name
  throw new Error(`"${name}" can't be the name of the class; try one like Order`)
}
