import { defineModel } from 'pathbind'
import { track } from 'pathbind/edit'

/* global test, expect */
test('two tracked instances are equal', () => {
  const Box = defineModel(class {}, { properties: { n: {} } })
  expect(track('{"n":1,"x":1}', Box)).toStrictEqual(track('{"n":1,"x":2}', Box))
  expect(track('{"n":1}', Box)).toMatchObject({ n: 1 })
})
