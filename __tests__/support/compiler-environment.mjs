import { createRequire } from 'node:module'
import { TestEnvironment } from 'jest-environment-node'

const compiler = { ts: createRequire(import.meta.url)('typescript'), parsedFiles: new Map() }

/** Gives tests the worker's own TypeScript. Inside jest's sandbox, each file would start a cold one. */
export default class CompilerEnvironment extends TestEnvironment {
  async setup() {
    await super.setup()
    this.global.compiler = compiler
  }
}
