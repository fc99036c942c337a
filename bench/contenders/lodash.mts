// A plain loop over lodash's `get` and `set`, which checks nothing. It shows what those two cost alone.
import 'reflect-metadata'
import get from 'lodash/get.js'
import set from 'lodash/set.js'
import toPath from 'lodash/toPath.js'
import { declareModel } from '../model.mjs'
import type { Contender, Json } from '../workload.mjs'

interface Field {
  readonly name: string
  readonly keys: string[]
  readonly read?: (json: Json) => unknown
  readonly write?: (value: Json) => unknown
}

const fieldsByClass = new Map<unknown, Field[]>()

function mapperOf(Class: Json, fields: Field[]): Required<Pick<Contender, 'read' | 'write'>> {
  return {
    read(json) {
      const instance = new Class()
      for (const { name, keys, read } of fields) {
        const value = get(json, keys)
        instance[name] = read ? read(value) : value
      }
      return instance
    },
    write(instance) {
      const json = {}
      for (const { name, keys, write } of fields)
        set(json, keys, write ? write(instance[name]) : instance[name])
      return json
    },
  }
}

function conversionsOf(type: unknown, elementType?: unknown): Pick<Field, 'read' | 'write'> {
  if (elementType) {
    const { read, write } = conversionsOf(elementType)
    return { read: (list) => list.map(read), write: (list) => list.map(write) }
  }
  if (type === Date) return { read: (text) => new Date(text), write: (date) => date.toISOString() }
  const fields = fieldsByClass.get(type)
  return fields ? mapperOf(type, fields) : {}
}

const JsonProperty =
  (spec: Json = {}) =>
  (target: object, name: string): void => {
    const {
      path = name,
      type,
      elementType,
    } = typeof spec === 'string' ? ({ path: spec } as Json) : spec
    const emitted = Reflect.getMetadata('design:type', target, name)
    const { read, write } = conversionsOf(type ?? emitted, elementType)
    const Class = target.constructor
    const earlier =
      fieldsByClass.get(Class) ?? fieldsByClass.get(Object.getPrototypeOf(Class)) ?? []
    fieldsByClass.set(Class, [...earlier, { name, keys: toPath(path), read, write }])
  }

const PullRequest = declareModel({ JsonProperty, Serializable: () => () => undefined } as Json)

export default mapperOf(PullRequest, fieldsByClass.get(PullRequest) as Field[]) satisfies Contender
