// The installed command on every event of GitHub's webhooks.
import assert from 'node:assert/strict'
import { mkdtempSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { tsc } from './compilers.mjs'
import { exec, ROOT, writeJson, writeTsconfig } from './project.mjs'

const events = createRequire(import.meta.url)('@octokit/webhooks-examples')

const EXPLAINING = `
const { explain } = require('pathbind/explain')
for (const name of process.argv.slice(2)) {
  console.log(String(explain(require(\`./\${name}.js\`).Root, require(\`./\${name}.json\`))))
}`

export function checkInferred(check, project) {
  check(
    "each event's inferred model is formatted, compiles with either decorators, and matches its samples",
    () => {
      const app = mkdtempSync(join(project, 'inferred-'))
      const command = join(project, 'node_modules/.bin/pathbind')
      for (const { name, examples } of events) {
        writeJson(app, `${name}.json`, examples)
        exec(app, command, 'infer', `${name}.json`, '--name', 'Root', '--out', `${name}.ts`)
      }
      const prettier = join(ROOT, 'node_modules/.bin/prettier')
      exec(app, prettier, '--config', join(ROOT, 'package.json'), '--check', '*.ts')
      writeFileSync(join(app, 'explaining.js'), EXPLAINING)
      for (const isLegacy of [true, false]) {
        writeTsconfig(app, { experimentalDecorators: isLegacy, emitDecoratorMetadata: isLegacy })
        tsc(7)(app)
        const printed = exec(
          app,
          process.execPath,
          'explaining.js',
          ...events.map(({ name }) => name),
        )
        assert.equal(printed, 'The model and the samples match.\n'.repeat(events.length))
      }
    },
  )
}
