import { JsonProperty, Serializable } from 'pathbind'
import { Book } from './book.js'

@Serializable()
export class Author {
  @JsonProperty({ elementType: () => Book }) books!: Book[]
}
