import { applyPatch } from 'fast-json-patch'
import { apply as applyMergePatch } from 'json-merge-patch'
import { type Changes, diff, type DiffOptions } from '../../src/edit'

export const withoutNulls = (json) =>
  JSON.parse(JSON.stringify(json), function (_, value) {
    return value === null && !Array.isArray(this) ? undefined : value
  })

export const checkedDiff = (source: string, edited: unknown, options?: DiffOptions) =>
  checked(source, diff(source, edited, options))

/** The results, after checking with other libraries that the patches lead to the document. */
export function checked(source: string, changes: Changes) {
  const [document, mergePatch, jsonPatch] = [
    changes.document(),
    changes.mergePatch(),
    changes.jsonPatch(),
  ]
  const expected = JSON.parse(document)
  for (const patch of [jsonPatch, changes.jsonPatch({ test: true })]) {
    expect(applyPatch(JSON.parse(source), JSON.parse(patch), true).newDocument).toEqual(expected)
  }
  expect(withoutNulls(applyMergePatch(JSON.parse(source), JSON.parse(mergePatch)))).toEqual(
    withoutNulls(expected),
  )
  expect(changes.isEmpty).toBe(jsonPatch === '[]')
  return { document, mergePatch, jsonPatch, json: expected }
}
