import { transformSync } from 'esbuild'
import * as pathbind from '../../src'
import { infer } from '../../src/cli/infer'

export const codeFor = (samples: unknown[], options = {}) =>
  infer(samples, { name: 'Root', ...options }).code

/** The classes that some inferred code exports. */
export function load(code: string) {
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } }
  const js = transformSync(code, { loader: 'ts', format: 'cjs', tsconfigRaw }).code
  const module = { exports: {} as Record<string, any> }
  new Function('require', 'module', js)(() => pathbind, module)
  return module.exports
}
