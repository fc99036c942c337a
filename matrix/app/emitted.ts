import { JsonProperty, SerializableEntity } from 'pathbind'
import { Picture } from './models.js'

enum Level {
  Low,
  High,
}

class Emitted extends SerializableEntity {
  @JsonProperty() at!: Date
  @JsonProperty() count?: number
  @JsonProperty() level!: Level
  @JsonProperty() cover!: Picture
  @JsonProperty({ elementType: Number }) ids!: Set<number>
}

export const extra = Emitted.deserialize({
  at: 0,
  count: '1',
  level: 1,
  cover: { width: '2' },
  ids: ['3', 3],
}).stringify()
