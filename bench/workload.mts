import { createRequire } from 'node:module'

/**
 * The words of a variant: `undated` reads the dates as strings, `sparse` lacks ten fields, and
 * `nested` has a second user and a second list.
 */
export type Variant = string

const variant = process.env.VARIANT ?? ''
export const hasDates = !variant.includes('undated')
export const isNested = variant.includes('nested')

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- mappers take unchecked JSON
export type Json = any

/** A contender has the directions that it supports. */
export interface Contender {
  read: (json: Json) => object
  readText?: (text: string) => object
  readBytes?: (bytes: Uint8Array) => object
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
    if (variant.includes('sparse'))
      for (const key of SPARSE.split(' ')) delete payload.pull_request[key]
    return JSON.stringify(payload)
  })
