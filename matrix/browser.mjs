import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'

const POLICY = "default-src 'none'; script-src 'self'; img-src data:"

const PAGE = `<!doctype html><link rel="icon" href="data:,">
<script src="/watch.js"></script>
<script type="module" src="/main.js"></script>
<script type="module" src="/control.js"></script>`

// Violations are reported in order. The control causes one last, so it must be the first reported.
const WATCH = `window.firstViolation = new Promise((resolve) =>
  document.addEventListener('securitypolicyviolation', (event) => resolve(event.sourceFile)))`
const CONTROL = `try { new Function('') } catch {}`

/** Runs an app's bundle in Chromium under a strict policy, and gives what it prints. */
export async function inChromium(app) {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync)
  if (!executablePath) throw new Error('chromium is not on PATH')

  const scripts = {
    '/watch.js': WATCH,
    '/main.js': readFileSync(join(app, 'main.js')),
    '/control.js': CONTROL,
  }
  const server = createServer(({ url }, response) => {
    const type = url in scripts ? 'text/javascript' : 'text/html'
    response.writeHead(200, {
      'content-type': `${type}; charset=utf-8`,
      'content-security-policy': POLICY,
    })
    response.end(scripts[url] ?? PAGE)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  let browser
  try {
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] })
    const page = await browser.newPage()
    const printed = []
    page.on('console', (message) => message.type() === 'log' && printed.push(message.text()))
    page.on('pageerror', (error) => printed.push(error.stack))
    await page.goto(`http://127.0.0.1:${server.address().port}/`)
    // The app may still be awaiting something when the page has loaded.
    while (printed.length === 0) await page.waitForEvent('console')
    const culprit = await page.evaluate('firstViolation')
    if (!culprit.endsWith('/control.js')) throw new Error(`${culprit} violated the policy`)
    return printed.join('\n')
  } finally {
    await browser?.close()
    server.close()
  }
}
