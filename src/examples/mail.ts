// A mail API's message. Its headers are a list of names and values, and its thread may be null.
import {
  arrayOf,
  JsonProperty,
  jsonNumber,
  type MappingError,
  query,
  SerializableEntity,
} from '../index.js'

export class Attachment extends SerializableEntity {
  @JsonProperty({ path: 'filename', type: String, required: true }) name!: string
  @JsonProperty({ path: 'body.size', type: Number }) size!: number
}

/** One odd attachment is no reason to lose the message. Give the mapper a `context` to hear of it. */
const Attachments = arrayOf(Attachment, {
  onInvalid: (errors, { context }: { context?: { skipped: MappingError[] } }) =>
    context?.skipped.push(...errors),
})

export class Message extends SerializableEntity {
  @JsonProperty({ type: jsonNumber(BigInt), required: true }) id!: bigint
  @JsonProperty({ path: query('payload.headers[name=Subject].value'), type: String })
  subject?: string
  @JsonProperty({ path: query('payload.headers[name=From].value'), type: String }) from?: string
  @JsonProperty({ path: query('payload.headers[name=Date].value'), type: Date }) sentAt?: Date
  @JsonProperty({ path: query('thread?.id'), type: String }) threadId?: string | null
  @JsonProperty({ path: 'payload.parts', type: Attachments }) attachments: Attachment[] = []
}
