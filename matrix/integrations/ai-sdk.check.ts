import assert from 'node:assert/strict'
import { generateText, Output } from 'ai'
import { MockLanguageModelV3 } from 'ai/test'
import { toStandardSchema } from 'pathbind/schema'
import { BAD, GOOD, Order } from './order.js'

const answering = (json: unknown) =>
  new MockLanguageModelV3({
    doGenerate: {
      content: [{ type: 'text', text: JSON.stringify(json) }],
      finishReason: { unified: 'stop', raw: undefined },
      usage: {
        inputTokens: { total: 1, noCache: 1, cacheRead: 0, cacheWrite: 0 },
        outputTokens: { total: 1, text: 1, reasoning: 0 },
      },
      warnings: [],
    },
  })
const ask = (model: MockLanguageModelV3) =>
  generateText({
    model,
    prompt: 'An order',
    output: Output.object({ schema: toStandardSchema(Order) }),
  })

const model = answering(GOOD)
const { output } = await ask(model)
assert.equal(output.lines?.[0].sku, 'a')
assert.deepEqual(output, Order.deserialize(GOOD))
assert.match(JSON.stringify(model.doGenerateCalls[0].responseFormat), /"required":\["sku"\]/)
await assert.rejects(ask(answering(BAD)), /did not match schema/)
