import * as pathbind from 'pathbind'
import { declareModel } from '../model.mjs'
import type { Contender } from '../workload.mjs'

export function onMapper({ deserialize, serialize, stringify }: pathbind.Mapper): Contender {
  const PullRequest = declareModel(pathbind)
  const read = (json: unknown): object => deserialize(json, PullRequest)
  return { read, readText: read, readBytes: read, write: serialize, writeText: stringify }
}

export default onMapper(pathbind)
