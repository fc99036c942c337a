import { JsonProperty, SerializableEntity } from 'pathbind'

export class Line extends SerializableEntity {
  @JsonProperty({ path: 'item.sku', type: String, required: true }) sku!: string
  @JsonProperty({ elementType: () => Line }) parts?: Line[]
}

export class Order extends SerializableEntity {
  @JsonProperty({ path: 'order.id', type: Number, required: true }) id!: number
  @JsonProperty({ path: 'order.lines', elementType: Line }) lines?: Line[]
  @JsonProperty({ path: 'order.replaces', type: () => Order }) replaces?: Order
  @JsonProperty({ path: 'auth.token', type: String, only: 'deserialize' }) token?: string
}

/** What is written back for `GOOD`. */
export const SHOWN = {
  order: { id: 7, lines: [{ item: { sku: 'a' }, parts: [{ item: { sku: 'b' } }] }] },
}
export const GOOD = { ...SHOWN, auth: { token: 'secret' } }
export const BAD = { order: { id: 7, lines: [{ item: { sku: 'a' }, parts: [{ item: {} }] }] } }

export const posting = (json: unknown) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(json),
})
