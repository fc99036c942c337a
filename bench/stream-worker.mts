// Reads one file in one way, and prints the count, the milliseconds and the peak memory.
import { createReadStream, readFileSync } from 'node:fs'
import { createInterface } from 'node:readline'
import { JSONParser } from '@streamparser/json'
import * as p from 'pathbind'
import { streamArray, streamLines } from 'pathbind/stream'
import { streamArray as peerArray } from 'stream-json/streamers/stream-array.js'
import handWritten from './contenders/hand-written.mjs'
import { declareModel } from './model.mjs'
import type { Json } from './workload.mjs'

const [name, file, size] = process.argv.slice(2)
const SMALL = { id: { type: Number }, login: { path: 'user.login', type: String } }
const REST = {
  admin: { path: 'user.admin', type: Boolean },
  state: { type: String },
  note: { type: String },
}
const Small = p.defineModel(class {}, { properties: SMALL })
const MAPPINGS: Record<string, [p.Type, (json: Json) => unknown]> = {
  large: [declareModel(p), handWritten.read],
  small: [Small, ({ id, user }) => ({ id, login: user.login })],
  whole: [
    p.defineModel(class {}, { properties: { ...SMALL, ...REST } }),
    ({ id, user, state, note }) => ({ id, login: user.login, admin: user.admin, state, note }),
  ],
}
const [Model, byHand] = MAPPINGS[size]

let count = 0
const take = (instance: unknown): unknown => instance && count++

/** Chunks of a document of many gigabytes, or of one long element, made as they are asked for. */
function* generated(
  head: string,
  chunk: string,
  times: number,
  tail: string,
): Generator<Uint8Array> {
  const bytes = Buffer.from(chunk)
  yield Buffer.from(head)
  for (let at = 0; at < times; at++) yield bytes
  yield Buffer.from(tail)
}
const drain = async (elements: AsyncIterable<unknown>): Promise<void> => {
  for await (const instance of elements) take(instance)
}
const ROW = `{"id":1,"rest":[${'{"a":"bcdefghijklmnop"},'.repeat(682)}1]},`
const longElement = (megabytes: number) => () =>
  drain(streamArray(generated('[{"id":1,"rest":[', ROW, megabytes * 61, '1]}]'), Small))

const WAYS: Record<string, () => Promise<unknown> | unknown> = {
  streamLines: () => drain(streamLines(createReadStream(`${file}.jsonl`), Model)),
  async readline() {
    for await (const line of createInterface(createReadStream(`${file}.jsonl`)))
      take(byHand(JSON.parse(line)))
  },
  streamArray: () => drain(streamArray(createReadStream(`${file}.json`), Model)),
  async '@streamparser/json'() {
    const parser = new JSONParser({ paths: ['$.*'], keepStack: false })
    parser.onValue = ({ value }) => take(byHand(value))
    for await (const chunk of createReadStream(`${file}.json`)) parser.write(chunk)
  },
  async 'stream-json'() {
    for await (const { value } of createReadStream(`${file}.json`).pipe(
      peerArray.withParserAsStream(),
    ))
      take(byHand(value))
  },
  'JSON.parse': () =>
    JSON.parse(readFileSync(`${file}.json`, 'utf8'))
      .map(byHand)
      .map(take),
  '2 GB of elements': () => drain(streamArray(generated('[', ROW, 122_000, '{}]'), Small)),
  '1 GB beside the path': () =>
    drain(streamArray(generated('{"x":[', ROW, 61_000, '1],"a":[{}]}'), Small, { path: 'a' })),
  'one element of 5 MB': longElement(5),
  'one element of 50 MB': longElement(50),
}

const start = performance.now()
await WAYS[name]()
console.log(
  JSON.stringify([count, performance.now() - start, process.resourceUsage().maxRSS / 1000]),
)
