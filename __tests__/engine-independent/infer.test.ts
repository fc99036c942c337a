import { spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import webhooks from '@octokit/webhooks-examples'
import { buildSync } from 'esbuild'
import { modelsOf } from '../../src/cli/models'
import { pickPaths } from '../../src/cli/pick'
import { printModels } from '../../src/cli/print'
import { Sample } from '../../src/cli/sample'
import { compile, inScratch, LEGACY, ROOT, run } from '../support/programs'

function infer(samples: unknown[], pick?: string) {
  const root = new Sample()
  for (const json of samples) root.add(json)
  if (pick) pickPaths(root, pick)
  return printModels(modelsOf(root, 'Root'))
}
const membersIn = (code: string) => [...code.matchAll(/(\S+[?!]: .*)$/gm)].map(([member]) => member)

const KEYS = [
  '',
  '0',
  '404',
  'a.b',
  'a b',
  'a_b',
  'aB',
  '"',
  "'",
  '\\',
  '\n',
  '\u2028',
  '\ud800',
  '*/',
  '*',
  '[0]',
  'a[b=c]',
  '${x}',
  '+1',
  '-1',
  '_id',
  'id',
  '名前',
  '🎵',
  'constructor',
  '__proto__',
  'toString',
  'serialize',
  'then',
  'length',
  'class',
  'dates',
  'records',
]
const awkward = (value) => Object.fromEntries(KEYS.map((key, at) => [key, value(at)]))
const mixed = (at: number) => [1, 'a', true][at % 3]
const AWKWARD = [
  {
    ...awkward(mixed),
    a: { b: 'x' },
    in: awkward((at) => (at % 2 ? [{ [`k${at}`]: 1 }] : mixed(at))),
  },
  { 'a.b': 2 },
]

// The matrix has all the events, with a faster compiler.
const events = webhooks.filter(({ name }) => name === 'push')
const SETS: [string, unknown[]][] = [
  ...events.map(({ name, examples }): [string, unknown[]] => [name, examples]),
  ['awkward', AWKWARD],
]

test.each([
  ['legacy', LEGACY],
  ['standard', {}],
])(
  'with %s decorators, the model of a GitHub event and of awkward keys compiles, and matches its samples',
  (_, options) => {
    // Each model has a function of its own, so that one program holds them all.
    const checks = SETS.map(([name, samples]) => {
      const code = infer(samples)
        .replace(/^import.*/, '')
        .replaceAll('export class', 'class')
      return `;(() => {${code}\ncheck('${name}', Root) })()`
    })
    const program = `
    import { arrayOf, dateOnly, jsonNumber, JsonProperty, recordOf, SerializableEntity, type Type } from 'pathbind'
    import { explain } from 'pathbind/explain'
    import { createRequire } from 'node:module'
    const sets = createRequire(import.meta.url)('@octokit/webhooks-examples')
    sets.push({ name: 'awkward', examples: JSON.parse(${JSON.stringify(JSON.stringify(AWKWARD))}) })
    function check(name: string, type: Type) {
      const { unmatched, errors, untyped, unmapped } = explain(type, sets.find((set: any) => set.name === name).examples)
      console.log(JSON.stringify([name, ...unmatched, ...errors.map(String), ...untyped, ...unmapped]))
    }
    ${checks.join('\n')}`
    const { errors, js } = compile({ program }, options).program
    expect(errors).toEqual([])
    expect(
      run(js)
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toEqual([...events.map(({ name }) => [name]), ['awkward', '__proto__', 'in.__proto__']])
  },
)

test('a model is written as a person would', () => {
  const order = {
    id: 1,
    customer: { name: 'SECRET', email: 'e' },
    placed_at: '2024-01-31T10:20:30Z',
    lines: [{ sku: 'a' }],
    rates: { 1: 1.5, 2: 2 },
  }
  expect(
    infer([
      order,
      {
        ...order,
        id: 2 ** 60,
        customer: null,
        due: '2024-01-31',
        lines: [{ sku: null }],
        notes: [],
      },
    ]),
  ).toBe(
    `import { arrayOf, dateOnly, jsonNumber, JsonProperty, recordOf, SerializableEntity } from 'pathbind'

export class Line extends SerializableEntity {
  @JsonProperty({ type: String }) sku!: string | null
}

export class Root extends SerializableEntity {
  @JsonProperty({ type: jsonNumber(BigInt) }) id!: bigint
  @JsonProperty({ path: 'customer.name', type: String }) customerName?: string
  @JsonProperty({ path: 'customer.email', type: String }) email?: string
  @JsonProperty({ path: 'placed_at', type: Date }) placedAt!: Date
  @JsonProperty({ type: arrayOf(Line) }) lines!: Line[]
  @JsonProperty({ type: recordOf(Number) }) rates!: Record<string, number>
  @JsonProperty({ type: dateOnly }) due?: Date
  // The samples have only empty lists.
  @JsonProperty({ type: Object }) notes?: unknown[]
}
`,
  )
})

test('names are unique, and shadow nothing', () => {
  const json = {
    owner: { login: 'a' },
    sender: { login: 'b' },
    id: 1,
    _id: 'x',
    reactions: { '+1': 1, '-1': true },
    serialize: 1,
    events: [{ a: 1 }],
    more: [{ a: 2 }],
  }
  expect(membersIn(infer([json]))).toEqual([
    'a!: number',
    'ownerLogin!: string',
    'senderLogin!: string',
    'id!: number',
    'underscoreId!: string',
    'plus1!: number',
    'minus1!: boolean',
    'serializeValue!: number',
    'events!: RootEvent[]',
    'more!: RootEvent[]',
  ])
})

test('it warns of what a type changes, and takes addresses for data', () => {
  const code = infer([
    {
      at: '2024-03-01T09:00:00',
      row: ['a', 2 ** 60],
      users: { 'a@example.com': 1, 'b@example.com': 2 },
      statuses: [{ a: 1 }],
      houses: [{ b: 1 }],
    },
  ])
  expect(code).toMatch(/no time zone.*\n.* at!: Date/)
  expect(code).toMatch(/long number.*\n.* row!: unknown\[]/)
  expect(membersIn(code).slice(-3)).toEqual([
    'users!: Record<string, number>',
    'statuses!: RootStatus[]',
    'houses!: House[]',
  ])
})

test('--pick keeps the paths and what is below them, and shows the nearest', () => {
  const json = {
    id: 1,
    no: 1,
    customer: { email: 'e', no: 1, home: { city: 'c' } },
    lines: [{ sku: 'a', no: 1 }],
  }
  expect(membersIn(infer([json], 'id, customer.home,lines[*].sku'))).toEqual([
    'sku!: string',
    'id!: number',
    'city!: string',
    'lines!: Line[]',
  ])
  expect(() => infer([json], 'lines[sku=a].no')).toThrow("can't select")
  expect(() => infer([json], 'customer.emial')).toThrow(
    'no sample has customer.emial; the nearest is customer.email',
  )
})

test('the command takes files as people save them, and never overwrites one unasked', () =>
  inScratch((cwd) => {
    mkdirSync(join(cwd, 'a/b/c'), { recursive: true })
    const main = join(cwd, 'a/b/c/main.cjs')
    buildSync({
      entryPoints: [join(ROOT, 'src/cli/main.ts')],
      outfile: main,
      bundle: true,
      platform: 'node',
    })
    const pathbind = (args: string, input = '') =>
      spawnSync(process.execPath, [main, ...args.split(' ')], { cwd, input, encoding: 'utf8' })
    writeFileSync(join(cwd, 'line-item.json'), Buffer.from('\ufeff[{"a":1}]', 'utf16le'))
    writeFileSync(join(cwd, 'more.jsonl'), '\ufeff{"a":2,"b":1}\r\n\r\n{"a":3}\r\n')

    const { stdout } = pathbind('infer line-item.json more.jsonl')
    expect([/class (\w+)/.exec(stdout)?.[1], ...membersIn(stdout)]).toEqual([
      'LineItem',
      'a!: number',
      'b?: number',
    ])
    expect(pathbind('infer --name Order --out order.ts', '{"a":1}')).toMatchObject({
      status: 0,
      stdout: '',
    })
    for (const [args, input, message] of [
      ['infer --out order.ts', '{}', /order.ts exists; --force/],
      ['infer', '{"a":1}\n{"a":}', /standard input: .*line 2, column 6/],
      ['infer', '[1]', /an object as each sample/],
      ['infer --name 1st', '{}', /can't be the name/],
      ['infer gone.json', '', /gone\.json/],
      ['guess', '', /Usage/],
    ] as const) {
      expect(pathbind(args, input)).toMatchObject({
        status: 1,
        stdout: '',
        stderr: expect.stringMatching(message),
      })
    }
    expect(readFileSync(join(cwd, 'order.ts'), 'utf8')).toContain('class Order')
    expect(pathbind('infer --out order.ts --force', '{}').status).toBe(0)
    expect(readFileSync(join(cwd, 'order.ts'), 'utf8')).toContain('class Sample')
  }))

test('the examples state every type, so that they are checked alike where none is emitted', () => {
  const names = ['deployment', 'drawing', 'github', 'mail', 'oauth', 'spotify']
  const program = `
    import { explain } from 'pathbind/explain'
    ${names.map((name) => `import * as ${name} from './src/examples/${name}.ts'`).join('\n')}
    const models = [${names}].flatMap(Object.values).filter((value) => value.prototype)
    console.log(JSON.stringify([models.length > 15, ...models.flatMap((Model) => explain(Model, []).untyped)]))`
  expect(run(program)).toBe('[true]\n')
})
