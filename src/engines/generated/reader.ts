import { descend, type Frame } from '../../codec/frame.js'
import { obtain } from '../../data/memo.js'
import { isInherited, readKey } from '../../path/access.js'
import type { Key } from '../../path/parse.js'
import type { ModelPlan, ReadStep } from '../../plan/plan.js'
import { argsAt, type Reader, recover } from '../engine.js'
import { fillFrom } from '../portable.js'
import { settle } from '../settle.js'
import { literal, nameOf, passing, Source } from './source.js'

export function generateReader(plan: ModelPlan): Reader | undefined {
  const source = new Source()
  const Model = source.bind(plan.Class)
  const load = loaderFor(source)
  source.add(
    `const construct = (args) => args.length === 0 ? new ${Model}() : new ${Model}(...args)`,
    `return { construct, read: (function ${nameOf('read', plan.name)}(json, up, given) {`,
    `const instance = given ?? ${plan.create ? 'null' : `construct(${source.bind(argsAt)}(up))`}`,
    `const frame = ${source.bind(descend)}(up, json, instance)`,
    `const target = ${plan.isDirect ? 'instance' : '{}'}`,
    'var step = 0, value',
    'try {',
  )
  plan.reads.forEach((step, index) => {
    source.add(`step = ${index}`)
    const field = `target[${literal(step.name)}]`
    const { path, read } = step.place
    const raw = path ? load(path.segments as Key[]) : `${source.bind(read)}(json, frame)`
    const fallback =
      path?.literal === undefined
        ? 'value'
        : `value === undefined ? ${load([path.literal])} : value`
    const converted = `(value = ${source.bind(step.convert)}(${fallback}, frame)) !== undefined`
    source.add(`value = ${raw}`, `if (${shortcut(step, field, plan)}${converted}) ${field} = value`)
  })
  source.add(
    `} catch (thrown) { ${source.bind(resume)}(thrown, step, ${source.bind(plan)}, target, frame) }`,
    `return ${plan.isDirect ? 'instance' : `${source.bind(settle)}(${source.bind(plan)}, target, frame)`} }) }`,
  )
  return source.evaluate() as Reader | undefined
}

/** If the call wants the other errors too, the portable engine looks for them. */
function resume(
  thrown: unknown,
  index: number,
  plan: ModelPlan,
  target: object,
  frame: Frame,
): void {
  const failure = recover(undefined, thrown, plan, plan.reads[index], frame.source, frame)
  fillFrom(index + 1, failure, plan, target, frame)
}

/** Gives the expression that reads a path, loading each prefix only once. */
function loaderFor(source: Source): (keys: readonly Key[]) => string {
  const prefixes = new Map<string, string>()
  const prefixOf = (keys: readonly Key[]): string =>
    obtain(prefixes, load(keys), (expression) => {
      const variable = `at${prefixes.size}`
      source.add(`var ${variable} = ${expression}`)
      return variable
    })
  function load(keys: readonly Key[]): string {
    const holder = keys.length > 1 ? prefixOf(keys.slice(0, -1)) : 'json'
    const key = keys[keys.length - 1]
    return isInherited(key)
      ? `${source.bind(readKey)}(${holder}, ${literal(key)})`
      : `${holder}?.[${literal(key)}]`
  }
  return load
}

function shortcut({ passes }: ReadStep, field: string, { isDirect }: ModelPlan): string {
  if (passes === undefined) return ''
  if (passes !== 'scalar') return `${passing(passes, 'value')} || `
  // An initial value of another kind, such as a date, would say what the scalar is to become.
  if (!isDirect) return ''
  return `${passing(passes, 'value')} && (${field} == null || typeof ${field} === typeof value) || `
}
