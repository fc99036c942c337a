export { type Changes, diff, type DiffOptions } from './diff.js'
