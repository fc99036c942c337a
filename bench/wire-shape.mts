import { isNested, type Json } from './workload.mjs'

/** How one validation library spells each part of a schema. */
export interface Vocabulary {
  string: Json
  number: Json
  boolean: Json
  object: (fields: Json) => Json
  array: (element: Json) => Json
  optional: (schema: Json) => Json
  nullable: (schema: Json) => Json
}

/** The part of the payload that the model maps. */
export function wireShape({
  string,
  number,
  boolean,
  object,
  array,
  optional,
  nullable,
}: Vocabulary): Json {
  const user = object({ id: number, login: string })
  return object({
    ...(isNested && { sender: user }),
    pull_request: object({
      ...(isNested && { assignees: array(user) }),
      id: number,
      number,
      title: string,
      body: optional(nullable(string)),
      state: string,
      locked: optional(boolean),
      draft: optional(boolean),
      html_url: optional(string),
      author_association: optional(string),
      user,
      labels: array(object({ name: string, color: string })),
      head: object({ ref: string, sha: string }),
      base: object({ ref: string }),
      comments: optional(number),
      commits: optional(number),
      additions: optional(number),
      deletions: optional(number),
      changed_files: optional(number),
      created_at: string,
      updated_at: string,
    }),
    repository: object({ full_name: string }),
  })
}
