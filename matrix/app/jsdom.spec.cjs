/** @jest-environment jsdom */
/* global test, expect */
/* eslint-disable @typescript-eslint/no-require-imports -- jest runs this file as it is */
const { defineModel, deserialize } = require('pathbind')
const { streamLines } = require('pathbind/stream')

const Box = defineModel(class {}, { properties: { id: {} } })

test('a long text is read without TextEncoder', () => {
  expect(typeof TextEncoder).toBe('undefined')
  expect(deserialize(JSON.stringify({ pad: Array(1000).fill(0), id: 7 }), Box).id).toBe(7)
})

test('a stream says what is missing, and works once that is there', async () => {
  expect(() => streamLines('{"id":7}', Box)).toThrow('has no TextEncoder and no TextDecoder')
  const { TextEncoder, TextDecoder } = require('node:util')
  Object.assign(globalThis, { TextEncoder, TextDecoder })
  expect((await streamLines('{"id":7}', Box).next()).value.id).toBe(7)
})
