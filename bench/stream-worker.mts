// Reads one file in one way, and prints the count, the milliseconds and the peak memory.
import { openSync, readFileSync, readSync } from 'node:fs'
import { createInterface } from 'node:readline'
import { Readable } from 'node:stream'
import { JSONParser } from '@streamparser/json'
import { createParser } from 'eventsource-parser'
import * as p from 'pathbind'
import {
  streamArray,
  streamDocuments,
  streamEntries,
  streamEvents,
  streamLines,
} from 'pathbind/stream'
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

/**
 * A file as a Node stream. Its reads block, and go into a few buffers in turn: on a virtual machine,
 * waiting for the thread pool and for fresh pages takes longer than some ways of reading do.
 */
function open(path: string): Readable {
  const descriptor = openSync(path, 'r')
  const buffers = Array.from({ length: 4 }, () => Buffer.alloc(2 ** 16))
  let reads = 0
  return new Readable({
    read() {
      const buffer = buffers[reads++ % buffers.length]
      const length = readSync(descriptor, buffer)
      setImmediate(() => this.push(length > 0 ? buffer.subarray(0, length) : null))
    },
  })
}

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
  streamLines: () => drain(streamLines(open(`${file}.jsonl`), Model)),
  async readline() {
    for await (const line of createInterface(open(`${file}.jsonl`))) take(byHand(JSON.parse(line)))
  },
  streamArray: () => drain(streamArray(open(`${file}.json`), Model)),
  streamDocuments: () => drain(streamDocuments(open(`${file}.jsonl`), Model)),
  streamEntries: () => drain(streamEntries(open(`${file}.keyed.json`), Model)),
  streamEvents: () => drain(streamEvents(open(`${file}.sse`), Model)),
  async 'eventsource-parser'() {
    const parser = createParser({ onEvent: ({ data }) => take(byHand(JSON.parse(data))) })
    for await (const chunk of open(`${file}.sse`).setEncoding('utf8')) parser.feed(chunk)
  },
  async '@streamparser/json'() {
    const parser = new JSONParser({ paths: ['$.*'], keepStack: false })
    parser.onValue = ({ value }) => take(byHand(value))
    for await (const chunk of open(`${file}.json`)) parser.write(chunk)
  },
  async 'stream-json'() {
    for await (const { value } of open(`${file}.json`).pipe(peerArray.withParserAsStream()))
      take(byHand(value))
  },
  'JSON.parse': () =>
    JSON.parse(readFileSync(`${file}.json`, 'utf8'))
      .map(byHand)
      .map(take),
  '2 GB of elements': () => drain(streamArray(generated('[', ROW, 122_000, '{}]'), Small)),
  '1 GB beside the path': () =>
    drain(streamArray(generated('{"x":[', ROW, 61_000, '1],"a":[{}]}'), Small, { path: 'a' })),
  '1 GB of entries': () =>
    drain(streamEntries(generated('{', `"a":${ROW}`, 61_000, '"a":{}}'), Small)),
  '1 GB of documents': () =>
    drain(streamDocuments(generated('', ROW.slice(0, -1), 61_000, '{}'), Small)),
  '1 GB of events': () =>
    drain(streamEvents(generated('', `data: ${ROW.slice(0, -1)}\n\n`, 61_000, '\n'), Small)),
  'one element of 5 MB': longElement(5),
  'one element of 50 MB': longElement(50),
}

const start = performance.now()
await WAYS[name]()
console.log(
  JSON.stringify([count, performance.now() - start, process.resourceUsage().maxRSS / 1000]),
)
