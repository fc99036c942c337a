import { createRequire } from 'node:module'

/** `full` has every field. `undated` reads the dates as strings; `sparse` lacks ten fields. */
export type Variant = 'full' | 'undated' | 'sparse'

export const variant = (process.env.VARIANT ?? 'full') as Variant
export const hasDates = variant !== 'undated'

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- mappers take unchecked JSON
export type Json = any

/** A contender has the directions that it supports. */
export interface Contender {
  read: (json: Json) => object
  readText?: (text: string) => object
  write?: (instance: Json) => unknown
  writeText?: (instance: Json) => string
}

const SPARSE =
  'body locked draft comments commits additions deletions changed_files html_url author_association'

const webhooks: { name: string; examples: Json[] }[] = createRequire(import.meta.url)(
  '@octokit/webhooks-examples',
)

/** The JSON text of every real `pull_request` webhook. */
export const texts = webhooks
  .filter(({ name }) => name === 'pull_request')
  .flatMap(({ examples }) => structuredClone(examples))
  .map((payload) => {
    if (variant === 'sparse') for (const key of SPARSE.split(' ')) delete payload.pull_request[key]
    return JSON.stringify(payload)
  })
