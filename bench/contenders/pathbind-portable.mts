import { createMapper } from 'pathbind'
import { onMapper } from './pathbind.mjs'

export default onMapper(createMapper({ codegen: false }))
