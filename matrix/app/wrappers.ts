// What a library on top of pathbind exports. Its declaration file has to name each of these types.
import * as p from 'pathbind'
import { toStandardSchema } from 'pathbind/schema'

export const Required = (path: string) => p.JsonProperty({ path, required: true })
export const When = (path: string) => p.JsonProperty({ path, type: Date })
export const Dates = (path: string) => p.JsonProperty({ path, elementType: Date })
export const Hidden = () => p.JsonProperty({ ignore: true })
export const Snake = () => p.Serializable({ naming: 'snake_case' })
export const Level = p.enumOf(['low', 'high'])
export const schema = toStandardSchema(p.mapOf(Level))
export const { deserialize, safeDeserialize } = p.createMapper()
export const pick = ({ validate, naming }: p.PropertyOptions & p.ClassOptions) => [validate, naming]
export const extra = 'none'
