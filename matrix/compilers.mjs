// Each of these turns an app's TypeScript into a main.js beside it.
import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { transformSync as babelTransform } from '@babel/core'
import commonjs from '@rollup/plugin-commonjs'
import { nodeResolve } from '@rollup/plugin-node-resolve'
import { transformSync as swcTransform } from '@swc/core'
import { buildSync, transformSync as esbuildTransform } from 'esbuild'
import { rollup } from 'rollup'
import { exec, SOURCES, tool } from './project.mjs'

export const tsc = (version) => (app) =>
  exec(app, process.execPath, tool(`typescript${version}/bin/tsc`))

export function bundled(app, platform = 'browser') {
  buildSync({
    absWorkingDir: app,
    entryPoints: ['main.ts'],
    outfile: 'main.js',
    platform,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
  })
}

/** With the preset that takes no import for its side effects. */
export async function rolledUp(app) {
  tsc(6)(app)
  const file = join(app, 'main.js')
  const plugins = [nodeResolve(), commonjs()]
  const bundle = await rollup({ input: file, treeshake: 'smallest', plugins, onwarn() {} })
  await bundle.write({ file })
}

const fileByFile =
  (transform, names = SOURCES) =>
  (app) => {
    for (const name of names) {
      const file = join(app, name)
      writeFileSync(`${file}.js`, transform(readFileSync(`${file}.ts`, 'utf8'), `${file}.ts`).code)
    }
  }

export const swc = (transform) =>
  fileByFile((source) =>
    swcTransform(source, {
      jsc: { parser: { syntax: 'typescript', decorators: true }, target: 'es2022', transform },
    }),
  )

export const babel = (plugins) =>
  fileByFile((source, filename) =>
    babelTransform(source, {
      filename,
      cwd: import.meta.dirname,
      plugins,
    }),
  )

/** The models are plain JavaScript; only the script that tries them is compiled. */
export function plainJavaScript(app) {
  cpSync(join(app, 'plain-models.js'), join(app, 'models.js'))
  fileByFile((source) => esbuildTransform(source, { loader: 'ts' }), ['main', 'extra'])(app)
}
