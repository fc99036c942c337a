import { obtain } from '../data/memo.js'
import { argsAt } from '../engines/engine.js'
import { type Model, writingWith } from './model.js'

/** Instances that are used as dictionaries would otherwise fill the cache without end. */
const MAX_SHAPES = 64

/** `auto`: each set of fields found on an instance gets a model of its own. */
export function withAutoFields(
  model: Model,
  fieldsOf: (instance: object) => string[],
  build: (fields: string[]) => Model,
): Model {
  const shapes = new Map<string, Model>()
  function modelOf(instance: object): Model {
    if (shapes.size > MAX_SHAPES) shapes.clear()
    const fields = fieldsOf(instance)
    return obtain(shapes, JSON.stringify(fields), () => build(fields))
  }
  return {
    ...writingWith(model, (instance, up) => modelOf(instance).write(instance, up)),
    read: (json, up, instance = model.construct(argsAt(up))) =>
      modelOf(instance).read(json, up, instance),
  }
}
