import { printList } from '../../codecs/list.js'
import { isList } from '../../path/tree.js'
import type { ModelPlan } from '../../plan/plan.js'
import type { Write } from '../engine.js'
import { literal, passing, Source } from './source.js'
import { allDefined, elementsOf, leafOf, openWriter, type Tree } from './writer.js'

/** What `JSON.stringify` escapes, and the surrogates, some of which it does. */
// eslint-disable-next-line no-control-regex -- JSON escapes the control characters
const ESCAPED = /["\\\x00-\x1f\ud800-\udfff]/

const quote = (text: string): string => (ESCAPED.test(text) ? JSON.stringify(text) : `"${text}"`)

/** Fills a template with each value's text, and builds no objects on the way. */
export function generatePrinter(plan: ModelPlan, tree: Tree): Write<string> | undefined {
  const source = new Source()
  const values = openWriter(source, 'print', plan, ({ passes, print }, value) => {
    const general = `${source.bind(print)}(${value}, frame)`
    if (!passes) return `${value} = ${general}`
    const text =
      passes === 'string' || passes === 'scalar'
        ? `typeof ${value} === 'string' ? ${source.bind(quote)}(${value}) : `
        : ''
    return `${value} = ${text}${passing(passes, value)} ? '' + ${value} : ${general}`
  })
  const template = whole(tree).split('\0')
  const joined = template.map((part, at) => (at % 2 === 0 ? literal(part) : part)).join(' + ')
  source.add(`if (${allDefined(values)}) return ${joined}`)
  source.add(`return ${partial(tree, 'text', source)} ?? '${isList(tree) ? '[]' : '{}'}' }`)
  return source.evaluate() as Write<string> | undefined
}

/** The JSON text, with each variable between two NULs, which JSON text never contains. */
function whole(node: Tree | undefined): string {
  if (!node) return 'null'
  const leaf = leafOf(node)
  if (leaf) return `\0${leaf}\0`
  if (isList(node)) return `[${elementsOf(node).map(whole).join()}]`
  return `{${Object.entries(node.children)
    .map(([key, child]) => `${literal(key)}:${whole(child)}`)
    .join()}}`
}

/** Leaves out what has no value; gives the variable that holds the text, or `undefined`. */
function partial(node: Tree, variable: string, source: Source): string {
  const leaf = leafOf(node)
  if (leaf) return leaf
  source.add(`let ${variable}`)
  Object.entries(node.children).forEach(([key, child], index) => {
    const value = partial(child, `${variable}_${index}`, source)
    const [first, next] = ['{', ','].map((mark) => literal(`${mark}${literal(key)}:`))
    const append = isList(node)
      ? `(${variable} ??= [])[${literal(key)}] = ${value}`
      : `${variable} = (${variable} ? ${variable} + ${next} : ${first}) + ${value}`
    source.add(`if (${value} !== undefined) ${append}`)
  })
  const closed = isList(node) ? `${source.bind(printList)}(${variable})` : `${variable} + '}'`
  source.add(`if (${variable}) ${variable} = ${closed}`)
  return variable
}
