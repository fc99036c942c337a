import type { Type } from '../codecs/type.js'
import type { Document } from '../engine/document.js'
import type { Documents } from '../engine/documents.js'
import { DOCUMENTS, type Mapper } from '../mapper.js'

/** A type as a mapper has resolved it. */
export const documentIn = (mapper: Mapper, type: Type): Document =>
  (mapper as Mapper & { [DOCUMENTS]: () => Documents })[DOCUMENTS]().of(type)
