// Random shapes of JSON, as APIs have them, each as a function that makes a document.
import fc from 'fast-check'

type Make = (depth?: number) => unknown

const list = (text: string) => text.split(' ')
const FIELDS = list(
  'id name title owner summary price quantity active email url color weight rank score address note slug locale_hint first_seen is_public itemCount displayName region source target options stats limits author group settings links account',
)
const NAMES = list(
  'react lodash express axios chalk debug commander moment uuid yargs glob rimraf semver webpack eslint prettier typescript jest mocha vite rollup postcss sass redis mysql dotenv cors helmet morgan nodemon pino ramda rxjs immer mobx zod',
)
const TAGS = list('card bank image video text file link user bot circle line created deleted')

/** With `hasGaps`, some fields are missing or `null` in four of ten objects. */
export function randomShape(seed: number, hasGaps: boolean): Make {
  const [source] = fc.sample(fc.infiniteStream(fc.noBias(fc.nat(2 ** 30 - 1))), {
    seed,
    numRuns: 1,
  })
  const below = (count: number) => (source.next().value as number) % count
  const chance = (percent: number) => below(100) < percent
  const oneOf = <T>(items: readonly T[]) => items[below(items.length)]
  const times = <T>(count: number, make: () => T) => Array.from({ length: count }, make)
  const some = <T>(items: readonly T[], count: number) => {
    const left = [...items]
    return times(count, () => left.splice(below(left.length), 1)[0])
  }

  const SCALARS: Make[] = [
    () => `text ${below(1000)}`,
    () => below(1000) / 4,
    () => chance(50),
    () => new Date(1.7e12 + below(1e9)).toISOString(),
  ]
  const KEYS = [
    () => oneOf(list('USD EUR GBP JPY CHF CAD AUD SEK NOK PLN INR BRL MXN ZAR')),
    () => oneOf(list('de fr es it nl pl pt sv da fi ja ko zh en-GB pt-BR')),
    () => oneOf(list('US DE FR GB JP BR IN CA AU NO SE MX')),
    () => String(below(1e6)),
    () => `usr_${below(1e9).toString(36)}${below(1e9)}`,
    () => `${oneOf(NAMES)}.${oneOf(list('js md json'))}`,
    () => `${8 * below(64)}x${8 * below(64)}`,
    () => oneOf(NAMES),
  ]

  function fields(keys: string[], depth: number): Make {
    const members = keys.map((key) => ({
      key,
      make: shape(depth - 1),
      absent: hasGaps && chance(15) ? 40 : 0,
      nulls: hasGaps && chance(10) ? 40 : 0,
    }))
    return () =>
      Object.fromEntries(
        members
          .filter(({ absent }) => !chance(absent))
          .map(({ key, make, nulls }) => [key, chance(nulls) ? null : make()]),
      )
  }

  const object = (depth: number) => fields(some(FIELDS, 2 + below(4)), depth)

  function dictionary(depth: number): Make {
    const [key, value] = [oneOf(KEYS), shape(depth - 1)]
    return () => Object.fromEntries(times(1 + below(5), () => [key(), value()]))
  }

  function union(depth: number): Make {
    const [tagKey, keys] = [
      oneOf(list('type kind object __typename resourceType')),
      some(FIELDS, 14),
    ]
    const common = fields(keys.splice(0, below(3)), depth)
    const variants = some(TAGS, 2 + below(2)).map((tag) => ({
      tag,
      own: fields(keys.splice(0, 1 + below(3)), depth),
    }))
    return () => {
      const { tag, own } = oneOf(variants)
      return { [tagKey]: tag, ...(common() as object), ...(own() as object) }
    }
  }

  function tree(depth: number): Make {
    const [own, key, isList] = [
      object(depth),
      oneOf(list('children items parts base inner')),
      chance(60),
    ]
    const make: Make = (level = 0) => {
      const inner = isList
        ? times(level < 5 ? below(level < 2 ? 4 : 2) : 0, () => make(level + 1))
        : level < 8 && chance(60)
          ? make(level + 1)
          : null
      return { ...(own() as object), [key]: inner }
    }
    return () => make()
  }

  function tuple(): Make {
    const parts = times(2 + below(3), () => oneOf(SCALARS))
    return () => parts.map((make) => make())
  }

  function array(depth: number): Make {
    const element = shape(depth - 1)
    return () => times(below(4), () => element())
  }

  const shape = (depth: number): Make =>
    depth <= 0 || chance(50)
      ? oneOf(SCALARS)
      : oneOf([object, array, dictionary, union, tree, tuple])(depth)

  const root = oneOf([object, object, union, tree, dictionary])(3)
  return () => root()
}
