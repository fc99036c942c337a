// What was said about each class. It is kept in reflect-metadata, where every installed copy of
// the package finds it.
import 'reflect-metadata/lite'
import type { Class } from '../data/kind.js'
import type { ClassOptions, PropertyOptions } from './options.js'

export interface Member {
  readonly name: string
  readonly options: PropertyOptions
  /** What a standard decorator knows of the member. */
  readonly standard?: StandardMember
}

export interface StandardMember {
  readonly kind: string
  readonly isPrivate: boolean
  readonly access: {
    get?(this: void, instance: object): unknown
    set?(this: void, instance: object, value: unknown): void
  }
  /** The decorated method. */
  readonly method: unknown
  /** Grows in source order. */
  readonly position: number
}

/** The declarations on one class, without what it inherits. */
export interface Declarations {
  readonly members: Member[]
  /** Present on a model. */
  options?: ClassOptions
  /** On a class with a discriminator: the class for each tag, and for `undefined` the fallback. */
  readonly subclasses: Map<string | undefined, Class>
  /** Plans may rest on these declarations. */
  isConsulted?: boolean
}

// tsc gives standard decorators a metadata object only if this symbol exists. esbuild, SWC and
// Babel fall back to the same registered one.
const METADATA: symbol = ((Symbol as { metadata?: symbol }).metadata ??=
  Symbol.for('Symbol.metadata'))

/** What is stored on an object under a key, beside it and not in it. */
export const recall = (key: string, target: object): unknown =>
  Reflect.getOwnMetadata(`pathbind:${key}`, target)

export function remember<T>(key: string, target: object, value: T): T {
  Reflect.defineMetadata(`pathbind:${key}`, value, target)
  return value
}

/** Changes when a class that is already in use gets new declarations, which outdates all plans. */
export const revision = (recall('revision', Object) ??
  remember('revision', Object, { count: 0 })) as { count: number }

/** `owner` is a class, or the metadata object that stands for it under standard decorators. */
export const declarationsOn = (owner: object): Declarations =>
  (recall('class', owner) as Declarations | undefined) ??
  remember('class', owner, { members: [], subclasses: new Map() })

export function amend(owner: object): Declarations {
  const declarations = declarationsOn(owner)
  if (declarations.isConsulted) revision.count++
  return declarations
}

export function membersOn(Class: Class): Member[] {
  const metadata = Object.getOwnPropertyDescriptor(Class, METADATA)?.value as object | undefined
  return [...(metadata ? declarationsOn(metadata).members : []), ...declarationsOn(Class).members]
}

/** A class and its ancestors, the base first. */
export function lineageOf(Class: Class): Class[] {
  const Parent = Object.getPrototypeOf(Class) as Class | null
  return Parent?.prototype ? [...lineageOf(Parent), Class] : [Class]
}

/** What `emitDecoratorMetadata` recorded, such as `design:type`. */
export const emitted = (key: string, Class: Class, name: string): unknown =>
  Reflect.getMetadata(`design:${key}`, Class.prototype as object, name)
