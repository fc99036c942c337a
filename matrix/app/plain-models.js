// The same models in plain JavaScript.
import { defineModel, SerializableEntity } from 'pathbind'

export class Author {}
class Book {}
defineModel(Author, { properties: { books: { elementType: Book } } })
defineModel(Book, { properties: { editor: { type: Author } } })

export class Media {}
defineModel(Media, { discriminator: 'kind', properties: { url: 'links.self' } })

export class Picture extends Media {
  width = 0
}
defineModel(Picture, { tag: 'image', properties: { width: { type: Number } } })

export class Entry extends SerializableEntity {
  tags = []
  get tagCount() {
    return this.tags.length
  }
}
defineModel(Entry, {
  naming: 'snake_case',
  properties: {
    id: { path: 'post.id', type: String, required: true },
    tagCount: {},
    tags: 'post.tags[*].name',
  },
})

export class Post extends Entry {
  views = 7
  setViews(count) {
    this.views += count
  }
}
defineModel(Post, {
  properties: {
    createdAt: { type: Date },
    media: { elementType: Media },
    author: { type: Author },
    views: {},
    setViews: 'post.tags.length',
  },
})
