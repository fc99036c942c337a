import webhooks from '@octokit/webhooks-examples'

/** The real payloads of one GitHub event, or of all. */
export const payloads = (event?: string): any[] =>
  webhooks
    .filter(({ name }) => !event || name === event)
    .flatMap(({ examples }): unknown[] => examples)
