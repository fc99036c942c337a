import assert from 'node:assert/strict'
import SwaggerParser from '@apidevtools/swagger-parser'
import { Ajv } from 'ajv'
import { arrayOf } from 'pathbind'
import { componentsOf } from './openapi-recipe.js'
import { BAD, GOOD, Order } from './order.js'

const components = componentsOf({ Order, Orders: arrayOf(Order) })
const schema = { $ref: '#/components/schemas/Orders' }
const responses = { 200: { description: 'Orders', content: { 'application/json': { schema } } } }
const text = JSON.stringify({
  openapi: '3.0.3',
  info: { title: 'Shop', version: '1' },
  paths: { '/orders': { get: { responses } } },
  components,
})
await SwaggerParser.validate(JSON.parse(text), { resolve: { external: false } })
assert.ok('Order.Line' in components.schemas)

const accepts = new Ajv({ strict: false }).compile({ ...schema, components })
const replacing = (replaces: object) => [{ order: { id: 8, replaces } }]
assert.deepEqual([accepts(replacing(GOOD)), accepts(replacing(BAD))], [true, false])
