import type { Field, InferredModel } from './models.js'

const WIDTH = 100
const IMPORTS = [
  'arrayOf',
  'dateOnly',
  'jsonNumber',
  'JsonProperty',
  'recordOf',
  'SerializableEntity',
]

/** Whatever could end a string or a line, or can't be seen, is escaped. */
const quoted = (text: string): string =>
  `'${text.replace(/['\\]/g, '\\$&').replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`)}'`

export function printModels(models: InferredModel[]): string {
  const types = models.flatMap(({ fields }) =>
    fields.map(({ type }) => `JsonProperty ${type.stated()}`),
  )
  const used = new Set(['SerializableEntity', ...types.flatMap((type) => type.split(/[ ()]/))])
  const imports = `import { ${IMPORTS.filter((name) => used.has(name)).join(', ')} } from 'pathbind'`
  return `${[imports, ...models.map(printClass)].join('\n\n')}\n`
}

function printClass({ name, fields, hasProto }: InferredModel): string {
  const lines = [
    ...fields.flatMap(printField),
    ...(hasProto ? ["// A key named __proto__ can't be mapped."] : []),
  ]
  const body = lines.map((line) => `\n  ${line}`).join('')
  return `export class ${name} extends SerializableEntity {${body}${body && '\n'}}`
}

function printField({ name, path, type, isOptional }: Field): string[] {
  const where = path === undefined ? ['rest: true'] : path === name ? [] : [`path: ${quoted(path)}`]
  const options = [...where, `type: ${type.stated()}`]
  const decorator = `@JsonProperty({ ${options.join(', ')} })`
  const member = `${name}${isOptional ? '?' : '!'}: ${type.annotation()}`
  const fits = (line: string): boolean => line.length + 2 <= WIDTH
  const lines = fits(`${decorator} ${member}`)
    ? [`${decorator} ${member}`]
    : fits(decorator)
      ? [decorator, member]
      : ['@JsonProperty({', ...options.map((option) => `  ${option},`), '})', member]
  return type.note ? [`// ${type.note}`, ...lines] : lines
}
