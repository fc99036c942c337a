import { obtain } from '../../memo.js'
import { isInherited, readKey } from '../../path/access.js'
import type { Key } from '../../path/parse.js'
import type { ModelPlan, ReadStep } from '../../plan/plan.js'
import { type Reader, recover } from '../engine.js'
import { literal, nameOf, passing, Source } from './source.js'

export function generateReader(plan: ModelPlan): Reader | undefined {
  const source = new Source()
  const Model = source.bind(plan.Class)
  const load = loaderFor(source)
  source.add(
    `return { construct: (args) => args.length === 0 ? new ${Model}() : new ${Model}(...args),`,
    `fill: function ${nameOf('read', plan.name)}(json, target, frame) {`,
    'let failure, value',
  )
  for (const step of plan.reads) {
    source.add('try {')
    const field = `target[${literal(step.name)}]`
    const { path, read } = step.place
    const raw = path ? load(path.segments as Key[]) : `${source.bind(read)}(json, frame)`
    const fallback =
      path?.literal === undefined
        ? 'value'
        : `value === undefined ? ${load([path.literal])} : value`
    source.add(
      `value = ${raw}`,
      `if (${shortcut(step, field, plan)}(value = ${source.bind(step.convert)}(${fallback}, frame)) !== undefined) ${field} = value`,
      `} catch (thrown) { failure = ${source.bind(recover)}(failure, thrown, ${source.bind(plan)}, ${source.bind(step)}, json, frame) }`,
    )
  }
  source.add('if (failure) throw failure } }')
  return source.evaluate() as Reader | undefined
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
