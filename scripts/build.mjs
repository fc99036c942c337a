// Compiles the library twice, to dist/cjs and dist/esm, and the command once.
import { execFileSync } from 'node:child_process'
import { rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import './assemble.mjs'

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')
const browser = { './compiler/server.js': './compiler/server.browser.js' }
const formats = [
  { outDir: 'dist/cjs', module: 'commonjs', type: 'commonjs' },
  { outDir: 'dist/esm', module: 'es2022', type: 'module' },
]

rmSync('dist', { recursive: true, force: true })
for (const { outDir, module, type } of formats) {
  const flags = ['-p', 'tsconfig.build.json', '--module', module, '--outDir', outDir]
  execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' })
  // Node and bundlers consult the nearest package.json only.
  writeFileSync(
    `${outDir}/package.json`,
    JSON.stringify({ type, sideEffects: false, browser }) + '\n',
  )
}

// The command alone may use Node's types.
execFileSync(process.execPath, [tsc, '-p', 'src/cli'], { stdio: 'inherit' })
