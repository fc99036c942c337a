// RFC 7396: objects are merged key by key, `null` removes a key, and all else is sent whole.
import { isPlainObject } from '../data/kind.js'
import type { Draft } from './draft.js'
import type { Span } from './outline.js'
import { printCompact } from './print.js'

export const mergePatchOf = (draft: Draft): string =>
  !draft.isChanged && isPlainObject(draft.data) ? '{}' : patchAt(draft, draft.outline.span(0))

/** A new object has to take apart the one that the server has at `span`. */
function patchAt(draft: Draft, span: Span | undefined): string {
  const { outline, data, isNew } = draft
  if (!isPlainObject(data)) return printCompact(draft, span)
  const wasObject = span && outline.text[span.start] === '{'
  const olds = new Map(
    (wasObject ? outline.membersOf(span) : []).map((member) => [outline.keyOf(member)[0], member]),
  )
  const changed = isNew
    ? draft.members()
    : [...draft.children.values()].filter(({ isChanged }) => isChanged)
  const patches = new Map(isNew ? [...olds.keys()].map((key) => [key, 'null']) : [])
  for (const child of changed) {
    const key = String(child.key)
    patches.set(key, child.isRemoved ? 'null' : patchAt(child, olds.get(key)))
  }
  return `{${[...patches].map(([key, patch]) => `${JSON.stringify(key)}:${patch}`).join()}}`
}
