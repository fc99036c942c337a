#!/usr/bin/env node
import { readFileSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { parseArgs } from 'node:util'
import { samplesIn } from './files.js'
import { modelsOf } from './models.js'
import { checkedClassName, rootNameFrom } from './names.js'
import { pickPaths } from './pick.js'
import { printModels } from './print.js'
import { Sample } from './sample.js'

const HELP = `Usage: pathbind infer [files…] [options]

Writes a model from sample responses. Each file, or standard input, holds an object, an array of
samples, or JSON Lines. The more samples, the better it knows what is optional.

  --name Order                    The name of the class. Default: from the first file's name.
  --pick 'id,lines[*].sku'        Keeps only these paths, and what lies below them.
  --out order.ts                  Writes to a file, and not to standard output.
  --force                         Lets --out overwrite a file.
  --help, --version
`

const OPTIONS = {
  name: { type: 'string' },
  pick: { type: 'string', multiple: true },
  out: { type: 'string' },
  force: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const

async function run(args: string[]): Promise<string> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true })
  const [command, ...files] = positionals
  if (values.help) return HELP
  if (values.version) return `${versionOf()}\n`
  if (command !== 'infer' || (files.length === 0 && process.stdin.isTTY)) {
    throw new Error(
      `${command === 'infer' ? 'name a file, or pipe one in' : 'the only command is infer'}\n\n${HELP}`,
    )
  }
  const root = new Sample()
  for (const file of files.length > 0 ? files : ['-']) {
    const bytes = file === '-' ? await buffer(process.stdin) : readFileSync(file)
    for (const json of samplesIn(bytes, file === '-' ? 'standard input' : file)) root.add(json)
  }
  if (root.count === 0) throw new Error('there is no sample')
  if (values.pick) pickPaths(root, values.pick.join())
  const name = values.name ?? rootNameFrom(basename(files[0] ?? '').replace(/\..*/, ''))
  const code = printModels(modelsOf(root, checkedClassName(name)))
  if (values.out === undefined) return code
  save(code, values.out, values.force)
  return ''
}

function versionOf(): string {
  const manifest = readFileSync(join(__dirname, '../../../package.json'), 'utf8')
  return (JSON.parse(manifest) as { version: string }).version
}

function save(code: string, file: string, force: boolean | undefined): void {
  try {
    writeFileSync(file, code, { flag: force ? 'w' : 'wx' })
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error
    throw new Error(`${file} exists; --force overwrites it`, { cause: error })
  }
}

// A reader such as `head` may leave early.
process.stdout.on('error', () => process.exit(1))

run(process.argv.slice(2)).then(
  (output) => process.stdout.write(output),
  (error: Error) => {
    process.stderr.write(`pathbind: ${error.message}\n`)
    process.exitCode = 1
  },
)
