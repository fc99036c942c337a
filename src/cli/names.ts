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

/** Gives each list of keys a name of its own. `spell` makes one from an end of the list. */
function namesFor(
  routes: (readonly string[])[],
  spell: (keys: readonly string[]) => string,
  isTaken: (name: string) => boolean,
): string[] {
  const ends = routes.map((route) =>
    route.filter((key, at) => at === route.length - 1 || at === 0 || !WRAPPERS.has(key)),
  )
  const lengths = ends.map(() => 1)
  const nameAt = (at: number): string => spell(ends[at].slice(-lengths[at]))
  const canGrow = (at: number): boolean => lengths[at] < ends[at].length
  const names = ends.map((end, at) => {
    const saysTooLittle = (): boolean =>
      isVague(joinKeys(end.slice(-lengths[at]))) && !WRAPPERS.has(end[end.length - lengths[at] - 1])
    while (canGrow(at) && (saysTooLittle() || isTaken(nameAt(at)))) lengths[at]++
    return nameAt(at)
  })
  for (let isSettled = false; !isSettled;) {
    const counts = new Map<string, number>()
    for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1)
    const growing = [...names.keys()].filter((at) => counts.get(names[at]) !== 1 && canGrow(at))
    for (const at of growing) names[at] = (lengths[at]++, nameAt(at))
    isSettled = growing.length === 0
  }
  // What is left differs only in marks or case, as `id` and `_id` do. The plainest keeps the name.
  const used = new Set<string>()
  const marks = (at: number): number =>
    routes[at].join('').replace(/[\p{L}\d]/gu, '').length + routes[at].length
  for (const at of [...names.keys()].sort((a, b) => marks(a) - marks(b))) {
    let name = [names[at], spell(routes[at].map(spelledOut))].find(
      (each) => !used.has(each) && !isTaken(each),
    )
    for (let count = 0; !name || used.has(name) || isTaken(name); count++) {
      name =
        names[at] + (isTaken(names[at]) ? 'Value' : '') + (ORDINALS[count] ?? `Variant${count}`)
    }
    used.add((names[at] = name))
  }
  return names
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
    identifier,
    isMember,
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
  const names = namesFor(routes, spell, (name) => name === root || isGlobal(name))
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
