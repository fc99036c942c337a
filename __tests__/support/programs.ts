// Compiles and runs whole programs against the source, as a user's toolchain would.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import ts from 'typescript'
import { devDependencies } from '../../package.json'
import { obtain } from '../../src/data/memo'

export const ROOT = join(__dirname, '../..')

const ENTRIES = {
  pathbind: join(ROOT, 'src/index.ts'),
  'pathbind/edit': join(ROOT, 'src/edit/index.ts'),
  'pathbind/stream': join(ROOT, 'src/stream/index.ts'),
  'pathbind/explain': join(ROOT, 'src/explain/index.ts'),
  'pathbind/schema': join(ROOT, 'src/schema/index.ts'),
}

/** Works in a temporary folder, from which the project's dependencies resolve. */
export function inScratch<T>(work: (folder: string) => T): T {
  mkdirSync(join(ROOT, 'build'), { recursive: true })
  const folder = mkdtempSync(join(ROOT, 'build/test-'))
  try {
    return work(folder)
  } finally {
    rmSync(folder, { recursive: true })
  }
}

export const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true }

/** The libraries and the package's source, which each compilation would parse again. */
const parsedFiles = new Map<string, ts.SourceFile | undefined>()

/** For each source, what the compiler objects to, and the JavaScript that it emits. */
export function compile(sources: Record<string, string>, options: object) {
  const { options: parsed } = ts.convertCompilerOptionsFromJson(
    {
      target: 'es2022',
      module: 'es2022',
      moduleResolution: 'bundler',
      lib: ['es2022', 'esnext.decorators'],
      types: ['node'],
      strict: true,
      skipLibCheck: true,
      moduleDetection: 'force',
      rootDir: ROOT,
      paths: Object.fromEntries(Object.entries(ENTRIES).map(([name, file]) => [name, [file]])),
      ...options,
    },
    ROOT,
  )
  const files = new Map(
    Object.entries(sources).map(([name, text]) => [join(ROOT, `${name}.ts`), text]),
  )
  const host = ts.createCompilerHost(parsed)
  const { readFile } = host
  host.readFile = (file) => files.get(file) ?? readFile(file)
  const { getSourceFile } = host
  host.getSourceFile = (file, ...rest) =>
    files.has(file)
      ? getSourceFile(file, ...rest)
      : obtain(parsedFiles, file, () => getSourceFile(file, ...rest))
  host.getCurrentDirectory = () => ROOT
  const program = ts.createProgram([...files.keys()], parsed, host)
  return Object.fromEntries(
    Object.keys(sources).map((name) => {
      const file = program.getSourceFile(join(ROOT, `${name}.ts`))!
      const errors = [
        ...program.getSyntacticDiagnostics(file),
        ...program.getSemanticDiagnostics(file),
      ].map(({ start, messageText }) => ({
        line: file.text.split('\n')[file.getLineAndCharacterOfPosition(start!).line].trim(),
        message: ts.flattenDiagnosticMessageText(messageText, '\n'),
      }))
      let js = ''
      program.emit(file, (_, text) => (js = text))
      return [name, { errors, js }]
    }),
  )
}

/** Runs a module in a process of its own, and gives what it prints. */
export function run(js: string, nodeFlags: string[] = []) {
  const { outputFiles } = buildSync({
    stdin: { contents: js, resolveDir: ROOT },
    bundle: true,
    write: false,
    format: 'esm',
    platform: 'node',
    keepNames: true,
    // An import of a package is hoisted, so the one that sets up `Reflect` goes in with the source.
    external: Object.keys(devDependencies),
    alias: ENTRIES,
  })
  return inScratch((folder) => {
    const file = join(folder, 'program.mjs')
    writeFileSync(file, outputFiles[0].contents)
    return execFileSync(process.execPath, [...nodeFlags, file], { encoding: 'utf8', stdio: 'pipe' })
  })
}
