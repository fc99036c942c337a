import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { inScratch, ROOT } from '../support/programs'
import { payloads } from '../support/webhooks'

function start(file?: string | Buffer) {
  return inScratch((cwd) => {
    if (file) writeFileSync(join(cwd, 'hook.json'), file)
    return spawnSync(
      'npm',
      ['--prefix', ROOT, '--silent', 'start', '--', ...(file ? ['hook.json'] : [])],
      { cwd, encoding: 'utf8' },
    )
  })
}

test('npm start shows the instance, a patch and an error on one screen', () => {
  const { status, stdout } = start()
  expect(status).toBe(0)
  expect(stdout).toMatch(
    /PullRequestEvent \{.*\{"pull_request":\{"title":"[^"]+"\}\}.*at \$\.pull_request\.created_at/s,
  )
  expect(stdout.split('\n').length).toBeLessThanOrEqual(30)
})

test("it maps the user's own file, as Windows saves it", () => {
  const text = JSON.stringify(payloads('issues')[0])
  expect(start(Buffer.from(`\ufeff${text}`, 'utf16le')).stdout).toMatch(
    /IssueEvent \{.*at \$\.issue\.created_at/s,
  )
})

test('it says what is wrong with another file', () => {
  expect(start('{"action": "x",}')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/trailing comma/),
  })
})
