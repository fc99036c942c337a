import assert from 'node:assert/strict'
import { once } from 'node:events'
import { createRequire } from 'node:module'
import axios from 'axios'
import { Account } from './to-json-recipe.js'

const express = createRequire(import.meta.url)('express')
const account = Account.deserialize({ profile: { name: 'a' }, password: 'p' })

const server = express()
  .post(
    '/',
    express.json(),
    (request: { body: unknown }, response: { json(body: unknown): void }) =>
      response.json({ received: request.body, sent: account }),
  )
  .listen(0, '127.0.0.1')
await once(server, 'listening')

const { data } = await axios.post(`http://127.0.0.1:${server.address().port}`, account, {
  proxy: false,
})
assert.deepEqual(data, { received: { profile: { name: 'a' } }, sent: { profile: { name: 'a' } } })
server.close()
