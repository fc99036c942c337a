import assert from 'node:assert/strict'
import { Client } from '@modelcontextprotocol/client'
import { InMemoryTransport, McpServer } from '@modelcontextprotocol/server'
import { toStandardSchema } from 'pathbind/schema'
import { BAD, GOOD, Order } from './order.js'

const server = new McpServer({ name: 'shop', version: '1' })
server.registerTool('place', { inputSchema: toStandardSchema(Order) }, (order) => ({
  content: [{ type: 'text', text: order.lines![0].sku }],
}))
const client = new Client({ name: 'buyer', version: '1' })
const [near, far] = InMemoryTransport.createLinkedPair()
await Promise.all([server.connect(far), client.connect(near)])

const { tools } = await client.listTools()
assert.deepEqual(tools[0].inputSchema.required, ['order'])
const good = await client.callTool({ name: 'place', arguments: GOOD })
assert.deepEqual(good.content, [{ type: 'text', text: 'a' }])
const bad = await client.callTool({ name: 'place', arguments: BAD })
assert.match(JSON.stringify(bad.content), /parts\[0\]\.item\.sku/)
await client.close()
