// Every type that matters is stated, so these need no emitted metadata.
import { JsonProperty, Serializable, SerializableEntity } from 'pathbind'
import { Author } from './author.js'

export { Author }

@Serializable({ discriminator: 'kind' })
export class Media {
  @JsonProperty('links.self') url!: string
}

@Serializable({ tag: 'image' })
export class Picture extends Media {
  @JsonProperty({ type: Number }) width: number = 0
}

@Serializable({ naming: 'snake_case' })
export class Entry extends SerializableEntity {
  @JsonProperty({ path: 'post.id', type: String, required: true }) id!: string
  @JsonProperty() get tagCount(): number {
    return this.tags.length
  }
  @JsonProperty('post.tags[*].name') tags: string[] = []
}

export class Post extends Entry {
  @JsonProperty({ type: Date }) createdAt!: Date | null
  @JsonProperty({ elementType: Media }) media!: Media[]
  @JsonProperty({ type: Author }) author?: Author
  @JsonProperty() views: number = 7
  @JsonProperty('post.tags.length') setViews(count: number) {
    this.views += count
  }
}
