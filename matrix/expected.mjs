const post = { id: '1234567890123456789', tags: [{ name: 'a' }, { name: 'b' }] }

const runtime = (way) =>
  `${way},${way},89,Expected JSON, got text that ends too early (position 8, line 1, column 9) at $ (Entry)`

const EXTRAS = {
  sifted: runtime('sifted'),
  whole: runtime('whole'),
  extra: 'none',
  emitted:
    '{"at":"1970-01-01T00:00:00.000Z","count":1,"level":1,"cover":{"kind":"image","width":2},"ids":[3]}',
  standard:
    '{"since":"1970-01-01T00:00:00.000Z","seen":"1970-01-01T00:00:00.005Z","auth":{"pin":"p"},"summary":"p 5","level":2} since,seen,auth,summary',
}

/** What app/main.ts prints, under every toolchain. */
export const expected = (extra) => ({
  classes: [true, true, true],
  post: JSON.stringify({
    post,
    tag_count: 2,
    created_at: '2024-01-31T10:20:30.000Z',
    media: [{ kind: 'image', links: { self: 'u' }, width: 640 }],
    author: { books: [{ editor: { books: [] } }] },
    views: 9,
  }),
  entries: JSON.stringify([{ post, tag_count: 2 }]),
  errors: [
    [true, 'RequiredPropertyError', 'post', 'id'],
    [true, 'TypeMismatchError', 'media', 0, 'width'],
  ],
  required: ['post'],
  extra: EXTRAS[extra],
})
