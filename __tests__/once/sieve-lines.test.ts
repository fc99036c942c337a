// The lines of one chunk are sifted together, and each must still be read as if it came alone.
import { arrayOf, createMapper, defineModel, type MappingError, type Type } from '../../src'
import { type StreamOptions, streamLines, type StreamSource } from '../../src/stream'
import { SEEDED } from '../support/arbitraries'
import { modelWith } from '../support/helpers'
import { shown } from '../support/sieve'
import { drawDocument, EXACT, holds, Literal, MANY, TOLERANT, usualValue } from '../support/tangled'
import { sloppyText } from '../support/texts'

const model = (properties, options = {}): any => defineModel(class {}, { ...options, properties })
const padded = (members: string) => `{"pad":[1,2,3,4,5,6,7,8,9,{"no":"use"}],${members}}`
/** Enough lines to make their chunk worth sifting. */
const FILLER = Array(30).fill(padded('"x":0'))
const textOf = (lines: string[]) => [...FILLER, ...lines, ''].join('\n')

/** What the lines after the filler gave, and whether `JSON.parse` got them all at once. */
async function outcomeOf(source: StreamSource, type: Type, options: StreamOptions = {}) {
  const results: any[] = []
  const onInvalid = (errors: MappingError[]) => results.push(errors)
  const parse = jest.spyOn(JSON, 'parse')
  try {
    // A new thunk is a new root, which no earlier text has paused.
    for await (const value of streamLines(source, () => type, { ...options, onInvalid }))
      results.push(value)
    const isSifted = parse.mock.calls.some(([text]) => text.includes('\n,'))
    return { results: results.slice(FILLER.length), isSifted }
  } finally {
    parse.mockRestore()
  }
}

async function sifted(source: StreamSource, type: Type) {
  const { results, isSifted } = await outcomeOf(source, type)
  expect(isSifted).toBe(true)
  return results
}

const Box = modelWith({ type: String })
const brokenOn = (line: number) => [
  { code: 'syntax', message: expect.stringContaining(`on line ${FILLER.length + line} `) },
]

test('a chunk of short lines takes one parse, of what is wanted', async () => {
  const parse = jest.spyOn(JSON, 'parse')
  const values: unknown[] = []
  for await (const { v } of streamLines(`${padded('"v":"é"')}\r\n`.repeat(31), Box)) values.push(v)
  const texts = parse.mock.calls.map(([text]) => text)
  parse.mockRestore()
  expect(values).toEqual(Array(31).fill('é'))
  expect(texts.slice(1)).toEqual([`[${Array(30).fill('{"v":"é"}\n')}]`])
})

test.each([
  ['{"v":', '1}'],
  ['{"v":"a', 'b"}'],
  ['{"x":[1', '2]},{}'],
  ['{},{}', ','],
  ['{}]', '[{}'],
  ['{}\0', '{}\r{}'],
])('%j and %j are broken, whatever they would be together', async (...lines) => {
  expect(await sifted(textOf([...lines, '{"v":1}']), Box)).toMatchObject([
    brokenOn(1),
    brokenOn(2),
    { v: '1' },
  ])
})

test('blank lines count as lines and as no elements, and a 0 is not taken for one', async () => {
  const lines = ['', ' \t\r', '0', ...Array(5).fill(''), 'null', '\ufeff{"v":1}', '{"v":[]}']
  const index = FILLER.length
  expect(await sifted(textOf(lines), Box)).toMatchObject([
    [{ path: [index], message: expect.stringContaining(`got number on line ${index + 3} `) }],
    null,
    { v: '1' },
    [{ path: [index + 3, 'v'], message: expect.stringContaining(`on line ${index + 11} `) }],
  ])
})

test.each([
  ['blank lines', Array(5000).fill('')],
  ['lines that are wanted whole', Array(5000).fill('{}')],
])('the sieve gives way where %s leave it no room', async (_, lines) => {
  const { results, isSifted } = await outcomeOf(textOf([...lines, '{"v":1}']), Box)
  expect(isSifted).toBe(false)
  expect(results).toEqual([...lines.filter(Boolean).map(() => ({})), { v: '1' }])
})

test('a large integer has the digits of its own line', async () => {
  const ids = ['1234567890123456789', '1234567890123456790', '1234567890123456800']
  const results = await sifted(textOf(ids.map((id) => padded(`"é":"\\n,","v":${id}`))), Box)
  expect(results.map(({ v }) => v)).toEqual(ids)
})

test('bytes that are no UTF-8 spoil their line alone', async () => {
  const bytes = Buffer.from(textOf(['{"x":"é"}', '{"v":1}']), 'latin1')
  expect((await outcomeOf(bytes, Box)).results).toMatchObject([brokenOn(1), { v: '1' }])
})

test('maxSize limits each line, and not their sum', async () => {
  const mapper = createMapper({ maxSize: 1200 })
  const textWith = (size: number) =>
    textOf([`{"v":1,"x":"${'é'.repeat(500)}"}`.padEnd(size - 500), '{}'])
  expect(await outcomeOf(textWith(1200), Box, { mapper })).toEqual({
    results: [{ v: '1' }, {}],
    isSifted: true,
  })
  await expect(outcomeOf(textWith(1201), Box, { mapper })).rejects.toMatchObject({
    code: 'limit',
    path: [FILLER.length],
  })
})

test("a scope that is kept has its own line's source, though the buffer has been reused", async () => {
  const lines = [padded('"v":1'), '', padded('"v":2')]
  const bytes = Buffer.from(textOf(lines))
  const results = await sifted(bytes, modelWith({ deserialize: (_, scope) => scope }))
  bytes.fill(0)
  expect(results.map(({ v }) => v.source).reverse()).toEqual(
    JSON.parse(`[${lines[2]},${lines[0]}]`),
  )
})

describe('what is declared between two lines of a chunk applies to the second', () => {
  async function lastAfter(declare: () => unknown, type: Type, members: string) {
    const values: unknown[] = []
    for await (const value of streamLines(`${padded(members)}\n`.repeat(40), type))
      if (values.push(value) === 39) declare()
    return values.slice(38)
  }

  test('a property', async () => {
    const Late = model({ a: {} })
    const declare = () => defineModel<any>(Late, { properties: { b: {} } })
    expect(await lastAfter(declare, Late, '"a":1,"b":2')).toEqual([{ a: 1 }, { a: 1, b: 2 }])
  })

  test('a subclass', async () => {
    const Base = model({}, { discriminator: 't' })
    defineModel(class extends Base {}, { fallback: true })
    const declare = () => defineModel(class extends Base {}, { tag: 'b', properties: { b: {} } })
    expect(await lastAfter(declare, Base, '"t":"b","b":2')).toEqual([{}, { b: 2 }])
  })
})

test(
  'for random classes and lines, valid and damaged, each line is read as it is alone',
  async () => {
    const calls: unknown[] = []
    const Spy = model({
      spy: {
        deserialize: (json, scope) => calls.push([json, json === 2 && shown(scope.source)]) && 1,
      },
    })
    const cases: [Type, string[], string][] = []
    const types = [String, String, Number, Object, EXACT, MANY, TOLERANT, Spy]
    holds({ demands: true, types }, (dice, spec) => {
      const { below, oneIn, pick } = dice
      function valueOf(_, type) {
        if (type === Spy) return { x: [{ y: 1 }], spy: below(3), z: 1 }
        if (!oneIn(12)) return usualValue(dice, type)
        return new Literal(pick('1234567890123456789', '1234567890123456790', '1.50'))
      }
      function drawLine() {
        const wanted = sloppyText(drawDocument(dice, spec, valueOf), dice).replaceAll('\n', ' ')
        const line = padded(`"in":${wanted}`)
        const at = line.length - 1 - below(wanted.length)
        if (!oneIn(3)) return line
        return (
          line.slice(0, at) +
          pick('', '\n', '\n\n', ...'",:[]{}\\01 aé') +
          line.slice(at + below(2))
        )
      }
      const Holder = modelWith({ path: 'in', type: spec.Class })
      // By way of bytes, since the damage may have cut a surrogate pair.
      const lines = Buffer.from(dice.some(4, drawLine, 1).join('\n'))
        .toString()
        .split('\n')
      calls.length = 0
      const results = lines.filter((line) => line.trim()).map((line) => alone(line, Holder))
      cases.push([Holder, lines, shown([results, calls])])
      return true
    })

    let count = 0
    for (const [type, lines, expected] of cases) {
      calls.length = 0
      const { results, isSifted } = await outcomeOf(textOf(lines), type)
      expect([lines, shown([results.map(briefly), calls])]).toEqual([lines, expected])
      count += Number(isSifted)
    }
    expect(count).toBeGreaterThan(cases.length / 2)
  },
  SEEDED.numRuns * 200,
)

const whole = createMapper({ codegen: false })

/** Errors as their codes and their paths in the line. */
const briefly = (result) =>
  Array.isArray(result) ? result.map(({ code, path }) => [code, path.slice(1)]) : result

function alone(line: string, type: Type) {
  try {
    JSON.parse(line)
  } catch {
    return [['syntax', []]]
  }
  const { data, errors } = whole.safeDeserialize(`[${line}]`, arrayOf(type))
  return briefly(errors ?? data[0])
}
