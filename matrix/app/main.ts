import { arrayOf, deserialize, MappingError, stringify } from 'pathbind'
import { toJsonSchema } from 'pathbind/schema'
import { extra } from './extra.js'
import { Author, Entry, Picture, Post } from './models.js'

const text = `{
  "post": { "id": 1234567890123456789, "tags": [{ "name": "a" }, { "name": "b" }] },
  "created_at": "2024-01-31 10:20:30",
  "media": [{ "kind": "image", "links": { "self": "u" }, "width": "640" }],
  "author": { "books": [{ "editor": { "books": [] } }] }
}`
const post: Post = Post.deserialize(new TextEncoder().encode(text))
const entries: Entry[] = deserialize(`[${text}]`, arrayOf(Entry))
const { errors = [] } = Post.safeDeserialize({ media: [{ kind: 'image', width: 'wide' }] })

console.log(
  JSON.stringify({
    classes: [
      post.createdAt instanceof Date,
      post.media[0] instanceof Picture,
      post.author?.books[0].editor instanceof Author,
    ],
    post: post.stringify(),
    entries: stringify(entries),
    errors: errors.map((error) => [error instanceof MappingError, error.name, ...error.path]),
    required: toJsonSchema(Post).required,
    extra,
  }),
)
