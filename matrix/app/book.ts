import { JsonProperty, type Ref, Serializable } from 'pathbind'
import { Author } from './author.js'

@Serializable()
export class Book {
  @JsonProperty({ type: () => Author }) editor?: Ref<Author>
}
