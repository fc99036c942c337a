import { applyPatch } from 'fast-json-patch'
import { apply as applyMergePatch } from 'json-merge-patch'
import { diff, type DiffOptions } from '../../src/edit'

const withoutNulls = (json) =>
  JSON.parse(JSON.stringify(json), function (_, value) {
    return value === null && !Array.isArray(this) ? undefined : value
  })

/** `diff`, after checking with other libraries that both patches lead to its document. */
export function changesOf(source: string, edited: unknown, options?: DiffOptions) {
  const changes = diff(source, edited, options)
  const [document, mergePatch, jsonPatch] = [
    changes.document(),
    changes.mergePatch(),
    changes.jsonPatch(),
  ]
  const expected = JSON.parse(document)
  expect(applyPatch(JSON.parse(source), JSON.parse(jsonPatch), true).newDocument).toEqual(expected)
  expect(withoutNulls(applyMergePatch(JSON.parse(source), JSON.parse(mergePatch)))).toEqual(
    withoutNulls(expected),
  )
  expect(changes.isEmpty).toBe(jsonPatch === '[]')
  return { document, mergePatch, jsonPatch, json: expected }
}
