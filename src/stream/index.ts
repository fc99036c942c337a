export type { StreamSource } from './source.js'
export {
  type PathOptions,
  streamArray,
  streamDocuments,
  streamEntries,
  streamEvents,
  streamLines,
  type StreamOptions,
} from './stream.js'
