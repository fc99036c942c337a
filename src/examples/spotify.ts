// A playlist from Spotify's Web API, whose tracks sit four levels deep.
import { JsonProperty, SerializableEntity } from '../index.js'

export class Image extends SerializableEntity {
  @JsonProperty({ required: true }) url!: URL
  @JsonProperty({ type: Number }) width!: number | null
  @JsonProperty({ type: Number }) height!: number | null
}

export class Track extends SerializableEntity {
  @JsonProperty({ path: 'track.id', required: true }) id!: string
  @JsonProperty('track.name') name!: string
  @JsonProperty('track.duration_ms') durationMs!: number
  @JsonProperty('track.artists[*].name') artists!: string[]
  @JsonProperty('track.album.images[0]') cover?: Image
  @JsonProperty('added_at') addedAt!: Date

  /** Two paths make one property, and are filled from it again. */
  @JsonProperty({
    paths: ['track.disc_number', 'track.track_number'],
    elementType: Number,
    deserialize: ([disc, track]: number[]) => ({ disc, track }),
    serialize: ({ disc, track }: Track['position']) => [disc, track],
  })
  position!: { disc: number; track: number }
}

export class Playlist extends SerializableEntity {
  @JsonProperty({ required: true }) id!: string
  @JsonProperty() name!: string
  @JsonProperty('owner.display_name') owner!: string
  @JsonProperty('followers.total') followers: number = 0
  @JsonProperty('images[0]') cover?: Image
  @JsonProperty({ path: 'tracks.items', elementType: Track }) tracks: Track[] = []

  get durationMs(): number {
    return this.tracks.reduce((total, track) => total + track.durationMs, 0)
  }
}
