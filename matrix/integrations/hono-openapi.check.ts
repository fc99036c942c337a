import assert from 'node:assert/strict'
import SwaggerParser from '@apidevtools/swagger-parser'
import { Hono } from 'hono'
import { generateSpecs, validator } from 'hono-openapi'
import { toStandardSchema } from 'pathbind/schema'
import { BAD, GOOD, Order, posting } from './order.js'

const app = new Hono().post('/', validator('json', toStandardSchema(Order)), (c) =>
  c.text(c.req.valid('json').lines![0].sku),
)

assert.equal(await (await app.request('/', posting(GOOD))).text(), 'a')
assert.equal((await app.request('/', posting(BAD))).status, 400)
const text = JSON.stringify(await generateSpecs(app))
assert.match(text, /"required":\["sku"\]/)
await SwaggerParser.validate(JSON.parse(text), { resolve: { external: false } })
