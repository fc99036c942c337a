export type { StreamSource } from './source.js'
export { streamArray, streamLines, type StreamOptions } from './stream.js'
