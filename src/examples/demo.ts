// `npm start` maps a real GitHub webhook; `npm start -- file.json` maps yours.
import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { inspect } from 'node:util'
import webhooks from '@octokit/webhooks-examples'
import { changesOf, track } from '../edit/index.js'
import { oneOf, safeDeserialize } from '../index.js'
import { IssueEvent, PullRequestEvent } from './github.js'

const Webhook = oneOf((json: { issue?: unknown }) => (json.issue ? IssueEvent : PullRequestEvent))

const show = (title: string, body: string): void => console.log(`# ${title}\n${body}\n`)

function demonstrate(payload: unknown): void {
  const { data: event, errors } = safeDeserialize(payload, Webhook)
  if (!event) {
    const messages = errors?.map(({ message }) => message) ?? ['The file holds null']
    throw new Error(`Not a GitHub pull_request or issues webhook:\n${messages.join('\n')}`)
  }
  show('The flat instance', inspect(event, { depth: 9, breakLength: 100 }))

  const edited = track(payload, Webhook)
  edited.title = 'A better title'
  show('The merge patch, after editing its title', changesOf(edited).mergePatch())

  const damaged = event.serialize() as Record<string, object>
  const key = event instanceof IssueEvent ? 'issue' : 'pull_request'
  damaged[key] = { ...damaged[key], created_at: '2021-02-30' }
  show(
    'A located error, with created_at set to "2021-02-30"',
    `${safeDeserialize(damaged, Webhook).errors?.[0].message}`,
  )
}

const [file] = process.argv.slice(2) as (string | undefined)[]
try {
  demonstrate(
    file === undefined
      ? webhooks.find(({ name }) => name === 'pull_request')?.examples[0]
      : // npm runs scripts in the project's folder, and says here where it was called.
        readFileSync(resolve(process.env.INIT_CWD ?? '', file)),
  )
} catch (error) {
  console.error((error as Error).message)
  process.exitCode = 1
}
