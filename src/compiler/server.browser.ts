// Stands in for `server.ts`, so that a bundle has the code generator only if `createMapper` can ask for it.
import type { Engine } from '../engines/engine.js'
import { portable } from '../engines/portable.js'

export const defaultEngine: Engine = portable
