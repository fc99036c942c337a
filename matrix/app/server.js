// A server that streams a request, meets a bad line, and answers 400. It prints what a client gets.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { streamLines } from 'pathbind/stream'

async function answerTo(body) {
  try {
    let sum = 0
    for await (const number of streamLines(body, Number)) sum += number
    return [200, `${sum}`]
  } catch (error) {
    return [400, error.code]
  }
}

async function ask(port) {
  for (const body of ['1\n2\n', '1\n[]\n2\n']) {
    const response = await globalThis.fetch(`http://127.0.0.1:${port}/`, { method: 'POST', body })
    console.log(response.status, await response.text())
  }
}

const server = createServer(async (request, response) => {
  const [status, text] = await answerTo(request)
  response.writeHead(status, { connection: 'close' })
  response.end(text)
})
await once(server.listen(0, '127.0.0.1'), 'listening')
await ask(server.address().port)
server.close()

async function handle(request) {
  const [status, text] = await answerTo(request.body)
  return new globalThis.Response(text, { status })
}

const { Bun, Deno } = globalThis
const address = { hostname: '127.0.0.1', port: 0 }
if (Bun) {
  const native = Bun.serve({ ...address, fetch: handle })
  await ask(native.port)
  native.stop(true)
} else if (Deno) {
  const native = Deno.serve({ ...address, onListen() {} }, handle)
  await ask(native.addr.port)
  await native.shutdown()
}
