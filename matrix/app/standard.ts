import { JsonProperty, SerializableEntity } from 'pathbind'

class Account extends SerializableEntity {
  @JsonProperty({ type: Date }) accessor since: Date | null = null
  @JsonProperty() #seen = new Date(1)
  @JsonProperty('auth.pin') #pin?: string
  // eslint-disable-next-line no-unused-private-class-members -- the mapper reads it
  @JsonProperty() get #summary(): string {
    return `${this.#pin} ${this.#seen.getTime()}`
  }
}

class Admin extends Account {
  @JsonProperty({ type: Number }) accessor level = 0
}

const json = { since: 0, seen: 5, auth: { pin: 'p' }, level: '2' }

export const extra = `${Admin.deserialize(json).stringify()} ${Object.keys(Account.deserialize(json).serialize())}`
