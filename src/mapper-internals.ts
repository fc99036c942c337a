import type { Type } from './codec/type.js'
import type { Root } from './compiler/root.js'
import type { RootCache } from './compiler/root-cache.js'
import { ROOTS, type Mapper } from './mapper.js'

/** A type as a mapper has resolved it. */
export const rootIn = (mapper: Mapper, type: Type): Root =>
  (mapper as Mapper & { [ROOTS]: () => RootCache })[ROOTS]().of(type)
