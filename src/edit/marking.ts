import { getOwn } from '../data/json.js'
import { isContainer, isObject } from '../data/kind.js'
import { obtain } from '../data/memo.js'
import { currentOf } from '../plan/member.js'
import type { ModelPlan, Property } from '../plan/plan.js'
import { dictionaryParts } from './collections.js'
import type { Comparison } from './comparison.js'
import type { Marks } from './form.js'
import { pathRead } from './placing.js'
import { routeForm } from './routes.js'
import { seenFrom, writtenIn } from './scene.js'

/** Marks what a model's written properties map of its JSON. */
export function markProperties(
  plan: ModelPlan,
  json: unknown,
  instance: unknown,
  marks: Marks,
  comparison: Comparison,
  holder?: Property,
): boolean {
  if (isContainer(json)) obtain(marks, json, () => new Set<string>())
  const tags = plan.taggings.filter(({ tags, readWith }) => tags.length > 0 || readWith)
  for (const { path } of tags)
    routeForm(path.segments, comparison.json, comparison).mark(json, true, marks)
  for (const own of writtenIn(plan)) {
    const property = seenFrom(holder, own)
    const { options, paths, flattened, codec } = property
    const value = isObject(instance) ? currentOf(own, instance) : undefined
    const form = comparison.formOf(codec)
    if (flattened) markProperties(flattened, json, value, marks, comparison, property)
    if (options.rest) dictionaryParts(form, undefined, comparison).mark(json, value, marks)
    paths.forEach((path, at) => {
      const { segments } = pathRead(property, path, json, comparison)
      routeForm(segments, options.paths ? form.element(at) : form, comparison).mark(
        json,
        options.paths ? getOwn(value, at) : value,
        marks,
      )
    })
  }
  return false
}
