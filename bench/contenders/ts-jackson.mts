import { createRequire } from 'node:module'
import { declareModel } from '../model.mjs'
import type { Contender } from '../workload.mjs'

const jackson = createRequire(import.meta.url)('ts-jackson')
const PullRequest = declareModel(jackson)

export default {
  read: (json) => jackson.deserialize(json, PullRequest),
  write: jackson.serialize,
} satisfies Contender
