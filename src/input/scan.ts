/**
 * Replaces what `pattern` matches outside the strings of JSON text. Strings are followed by their
 * quotes, since a pattern for a whole string overflows the regular expression stack on a long one.
 */
export function replaceOutsideStrings(
  text: string,
  pattern: RegExp,
  replace: (token: string, position: number) => string,
): string {
  let inString = false
  return text.replace(RegExp(`\\\\.|"|${pattern.source}`, 'g'), (token, position: number) => {
    if (token === '"') inString = !inString
    return inString || token === '"' || token[0] === '\\' ? token : replace(token, position)
  })
}
