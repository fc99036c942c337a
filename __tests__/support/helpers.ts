import {
  type ClassOptions,
  defineModel,
  deserialize,
  MappingError,
  type PropertyOptions,
  serialize,
  stringify,
} from '../../src'

/** A model with one property, `v`. */
export function modelWith(v: PropertyOptions | string | string[], options: ClassOptions = {}) {
  class Box {
    declare v: any
  }
  return defineModel(Box, { ...options, properties: { v } })
}

/** What such a model makes of `{ v: json }`. */
export const readAs = (options: PropertyOptions, v: unknown) =>
  deserialize(freeze({ v }), modelWith(options)).v

export const writeAs = (options: PropertyOptions | string, v: unknown): any =>
  written(Object.assign(new (modelWith(options))(), { v }))

export const model = (properties, options = {}): any =>
  defineModel(class {}, { ...options, properties })

/** `serialize`, after checking that `stringify` agrees with it. */
export function written(instance: unknown, mapper = { serialize, stringify }): any {
  const json = mapper.serialize(instance)
  expect(mapper.stringify(instance)).toBe(JSON.stringify(json))
  return json
}

export function errorOf(work: () => unknown): MappingError {
  try {
    work()
  } catch (error) {
    if (error instanceof MappingError) return error
    throw error
  }
  throw new Error('Expected a MappingError')
}

export function faultOf(work: () => unknown) {
  const { code, path } = errorOf(work)
  return [code, ...path]
}

export function freeze<T>(value: T): T {
  if (typeof value === 'object' && value !== null && !ArrayBuffer.isView(value)) {
    Object.values(Object.freeze(value)).forEach(freeze)
  }
  return value
}
