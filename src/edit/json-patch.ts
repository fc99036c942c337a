// RFC 6902. An array whose elements keep their order gets an operation for each change. One whose
// elements have moved is replaced, since a list of moves takes the server quadratic time.
import { isArray } from '../data/kind.js'
import type { Draft } from './draft.js'
import type { Span } from './outline.js'
import { printCompact, spansIn } from './print.js'

export function jsonPatchOf(root: Draft): string {
  const operations: string[] = []
  function emit(op: string, pointer: string, draft?: Draft, span?: Span): void {
    const value = draft ? `,"value":${printCompact(draft, span)}` : ''
    operations.push(`{"op":"${op}","path":${JSON.stringify(pointer)}${value}}`)
  }

  function visit(draft: Draft, span: Span | undefined, pointer: string): void {
    if (!span) return emit('add', pointer, draft)
    if (!draft.isChanged) return
    if (draft.isNew) return emit('replace', pointer, draft, span)
    if (isArray(draft.data)) return visitArray(draft, span, pointer)
    const spanOf = spansIn(draft, span)
    for (const [key, child] of draft.children) {
      if (!child.isChanged) continue
      const inner = `${pointer}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`
      if (!child.isRemoved) visit(child, spanOf(child), inner)
      else if (spanOf(child)) emit('remove', inner)
    }
  }

  function visitArray(draft: Draft, span: Span, pointer: string): void {
    const members = draft.outline.membersOf(span)
    const elements = draft.elements()
    const staying = elements
      .map(({ key }) => key as number)
      .filter((index) => index < members.length)
    if (staying.some((index, at) => index < staying[at - 1]))
      return emit('replace', pointer, draft, span)
    const stays = new Set(staying)
    for (let index = members.length - 1; index >= 0; index--) {
      if (!stays.has(index)) emit('remove', `${pointer}/${index}`)
    }
    elements.forEach((element, at) =>
      visit(element, members[element.key as number], `${pointer}/${at}`),
    )
  }

  if (root.isChanged) visit(root, root.outline.span(0), '')
  return `[${operations.join()}]`
}
