// The sieve on other models and texts, against decoding, `JSON.parse` and a hand-written mapper.
import { createRequire } from 'node:module'
import * as p from 'pathbind'
import handWritten from './contenders/hand-written.mjs'
import { declareModel } from './model.mjs'
import { medianRatio } from './statistics.mjs'
import { type Json, texts } from './workload.mjs'

const model = (properties: object, Base: Json = class {}, options: p.ClassOptions = {}): Json =>
  p.defineModel(class extends Base {}, { ...options, properties })
const decoder = new TextDecoder()

function measure(
  title: string,
  bodies: string[],
  type: p.Type,
  byHand: (json: Json) => unknown,
): void {
  const bytes = bodies.map((text) => Buffer.from(text))
  const strings = bytes.map(String)
  const fromText = medianRatio(
    101,
    () => strings.map((text) => p.deserialize(text, type)),
    () => strings.map((text) => byHand(JSON.parse(text))),
  )
  const fromBytes = medianRatio(
    101,
    () => bytes.map((body) => p.deserialize(body, type)),
    () => bytes.map((body) => byHand(JSON.parse(decoder.decode(body)))),
  )
  console.log(`  ${title.padEnd(52)}${fromText.toFixed(2)}  ${fromBytes.toFixed(2)}`)
}

console.log(`${'The sieve'.padEnd(54)}text  bytes`)
const pull = (properties: object, options?: p.ClassOptions): Json =>
  model(properties, declareModel(p), options)
const upper = (text: string): string => text.toUpperCase()
const Tagged = pull({}, { discriminator: 'action' })
model({}, Tagged, { fallback: true })
model({ label: 'label.name' }, Tagged, { tag: 'labeled' })
for (const [title, type] of Object.entries({
  'a hook': pull({ action: { deserialize: upper } }),
  'a codec': pull({ action: { type: p.codec({ deserialize: upper, serialize: String }) } }),
  'a discriminator': Tagged,
  'a selector': pull({ bug: p.query('pull_request.labels[name=bug].color') }),
})) {
  measure(`pull requests, with ${title}`, texts, type, handWritten.read)
}

const webhooks: { examples: Json[] }[] = createRequire(import.meta.url)(
  '@octokit/webhooks-examples',
)
const paths =
  'action sender.id sender.login repository.id repository.full_name repository.private installation.id'
measure(
  'all 329 webhooks, seven fields',
  webhooks.flatMap(({ examples }) => examples.map((json) => JSON.stringify(json))),
  model(Object.fromEntries(paths.split(' ').map((path, at) => [`field${at}`, path]))),
  ({ action, sender, repository: repo, installation }) => [
    action,
    sender?.id,
    sender?.login,
    repo?.id,
    repo?.full_name,
    repo?.private,
    installation?.id,
  ],
)

const posts = Array.from({ length: 450 }, (_, id) => ({
  id,
  text: `${id} 件目の投稿です。今日は晴れ。`.repeat(2),
  user: {
    id,
    name: 'ユーザー',
    about: 'Пишу о погоде и о городах. '.repeat(8),
    tags: ['天気', '旅行', 'город'],
    followers: 12,
    verified: false,
  },
  entities: {
    urls: [{ url: `https://example.org/${id}`, indices: [3, 26] }],
    summary: '空は青く、風は穏やかでした。'.repeat(9),
  },
}))
const Post = model({ id: { type: Number }, text: { type: String } })
const readPosts = (json: Json): unknown => json.map(({ id, text }: Json) => ({ id, text }))
measure(
  '500 kB with much non-Latin text, a tenth kept',
  [JSON.stringify(posts)],
  p.arrayOf(Post),
  readPosts,
)

const Raw = model({ pull: { path: 'pull_request', type: Object }, repository: { type: Object } })
measure("can't pay: nearly all kept", texts, Raw, ({ pull_request, repository }) => [
  pull_request,
  repository,
])
const tiny = posts.map(({ id, text }) => JSON.stringify({ id, text, more: [1, 2, 3], flag: true }))
measure("can't pay: tiny texts", tiny, Post, ({ id, text }) => ({ id, text }))
const indented = texts.map((text) => JSON.stringify({ mark: '✓', ...JSON.parse(text) }, null, 10))
measure(
  "can't pay: heavy indentation in a two-byte string",
  indented,
  declareModel(p),
  handWritten.read,
)
