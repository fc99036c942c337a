import assert from 'node:assert/strict'
import { Ajv } from 'ajv'
import Fastify from 'fastify'
import { toJsonSchema, toStandardSchema } from 'pathbind/schema'
import { BAD, GOOD, Order, SHOWN } from './order.js'

const target = 'draft-07'
const body = toJsonSchema(Order, undefined, { target })
const accepts = new Ajv().compile(body)
assert.deepEqual([accepts(GOOD), accepts(BAD)], [true, false])

const response = { 200: toStandardSchema(Order)['~standard'].jsonSchema.output({ target }) }
const app = Fastify().post('/', { schema: { body, response } }, async (request) =>
  Order.deserialize(request.body).serialize(),
)
const post = (payload: object) => app.inject({ method: 'POST', url: '/', payload })
assert.deepEqual((await post(GOOD)).json(), SHOWN)
assert.equal((await post(BAD)).statusCode, 400)
