// Each line with a `// error:` comment must be refused with that text, and no other line may be.
import * as p from 'pathbind'
import { arrayOf, enumOf, JsonProperty, query, type Scope, SerializableEntity } from 'pathbind'

interface User {
  login: string
  id: number
  boss?: User
  reports: User[]
}

interface Event {
  action: 'opened' | 'closed'
  pull_request: {
    title: string
    body: string | null
    number: number
    created_at: string
    user: User
    assignee: User | null
    labels: { name: string; color?: string; kind: { id: number } }[]
    point: [number, string]
    'a.b': number
    404: boolean
  }
  '@odata.nextLink'?: string
  customer: string | { id: string }
  metadata: Record<string, { value: number }>
  extra: unknown
  sample: { nothing: null; none: never[]; empty: NonNullable<unknown> }
}

type Equal<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
/** `is<Expected>()(value)` compiles only if the value has exactly that type. */
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...wrong: Equal<Actual, Expected> extends true ? [] : [never]
) => never

class Person extends SerializableEntity<User> {
  @JsonProperty('login') login!: string
}

declare const options: p.PropertyOptions
const stored = query('anything[at=all]')
const Wrapped = (path: string) => JsonProperty({ path, required: true })

export class Right extends SerializableEntity<Event> {
  @JsonProperty() action!: string
  @JsonProperty('pull_request.title') title!: string
  @JsonProperty({ path: 'pull_request.body', nulls: 'keep' }) body!: string | null
  @JsonProperty({ path: 'pull_request.number', type: String }) converted!: string
  @JsonProperty({ path: 'pull_request.created_at', type: Date }) at!: Date
  @JsonProperty({ path: 'pull_request.user', type: Person }) user!: Person
  @JsonProperty({ path: 'pull_request.user.reports', elementType: Person }) reports!: Person[]
  @JsonProperty('pull_request.assignee.login') assignee?: string
  @JsonProperty('pull_request.labels[*].name') labels!: string[]
  @JsonProperty({ path: 'pull_request.labels[*].kind.id', type: arrayOf(Number) }) ids!: number[]
  @JsonProperty('pull_request.labels[0].color') color?: string
  @JsonProperty('pull_request.labels.0.name') first?: string
  @JsonProperty('pull_request.labels.length') count!: number
  @JsonProperty('pull_request.title.length') length!: number
  @JsonProperty('pull_request.point[1]') second!: string
  @JsonProperty('pull_request["a.b"]') dotted!: number
  @JsonProperty("pull_request['404']") numbered!: boolean
  @JsonProperty('@odata.nextLink') next?: string
  @JsonProperty('customer.id') customerId?: string
  @JsonProperty('customer') customer!: string
  @JsonProperty('metadata.anything.value') value?: number
  @JsonProperty('extra.any[*].thing') extra!: boolean[]
  @JsonProperty(['sample.nothing.x', 'sample.none[0].x', 'sample.empty.x']) unseen!: string[]
  @JsonProperty({ path: 'action', type: enumOf(['opened', 'closed']) }) state!: 'opened' | 'closed'
  @JsonProperty({ path: 'pull_request.labels[*].name', type: arrayOf(enumOf(['bug'])) }) bugs!: 'bug'[]
  @JsonProperty({ path: 'pull_request.user', type: p.oneOf({ discriminator: 'id', types: { 1: Person } }) }) one!: Person
  @JsonProperty({ path: 'pull_request.body', pathAlternatives: ['pull_request.title'] })
  text!: string
  @JsonProperty({ paths: ['pull_request.number', 'pull_request.user.id'] }) numbers!: number[]
  @JsonProperty(query('pull_request.labels[name=bug].color')) bug?: string
  @JsonProperty({ path: query('pull_request.labels[kind.id=1, name="a,]"].name') }) both?: string
  @JsonProperty({ path: query('pull_request.assignee?.login'), type: String }) who!: string | null
  @JsonProperty([query('pull_request.assignee?.login'), 'action']) mixed!: string[]
  @JsonProperty('pull_request.user.boss.reports[0].boss.boss.reports[*].boss.boss.login')
  deep!: string[]
  @JsonProperty({ path: 'pull_request.user', deserialize: (user) => user.login }) lifted!: string
  @JsonProperty({ path: 'pull_request.user', type: String, beforeDeserialize: ({ id }) => id })
  id!: string
  @JsonProperty({ path: 'pull_request.user', only: 'serialize' }) written!: string
  @JsonProperty('pull_request.number') get computed(): string {
    return ''
  }
  @JsonProperty('pull_request.title') private hidden!: string
  @JsonProperty({ flatten: true, type: Person }) flat!: Person
  @JsonProperty({ rest: true }) rest!: Record<string, unknown>
  @JsonProperty('not.there' as string) wayOut!: string
  @JsonProperty<string>('not.there') explicit!: string
  @JsonProperty(options) unknown!: string
  @JsonProperty(stored) reused!: string
  @Wrapped('not.there') wrapped!: string
}

export class Hooks extends SerializableEntity<Event> {
  @JsonProperty({
    path: 'pull_request.title',
    deserialize: (json, scope) => (is<Scope>()(scope), is<string>()(json)),
  })
  a!: number
  @JsonProperty({
    path: 'pull_request.assignee.id',
    deserialize: (json) => is<number | undefined>()(json),
  })
  b!: number
  @JsonProperty({
    path: 'pull_request.assignee.id',
    required: true,
    deserialize: (json) => is<number>()(json),
  })
  c!: number
  @JsonProperty({
    path: 'pull_request.body',
    nulls: 'skip',
    deserialize: (json) => is<string | undefined>()(json),
  })
  d!: number
  @JsonProperty({
    path: 'pull_request.labels[*].color',
    beforeDeserialize: (json) => is<(string | undefined)[]>()(json),
  })
  e!: number
  @JsonProperty({
    path: query('pull_request.assignee?.id'),
    beforeDeserialize: (json) => is<number | null>()(json),
  })
  f!: number
  @JsonProperty({
    paths: ['action', 'pull_request.body'],
    deserialize: (json) => is<[Event['action'], string | null]>()(json),
  })
  g!: number
  @JsonProperty({ path: 'pull_request.body', validate: (value) => is<string | null>()(value) })
  h!: string
  @JsonProperty({
    path: 'pull_request.created_at',
    type: Date,
    serialize: (value) => is<Date>()(value),
  })
  i!: Date
  @JsonProperty({
    path: '@odata.nextLink',
    beforeSerialize: (value) => is<string | undefined>()(value),
  })
  j!: string
  @JsonProperty({ path: 'action', afterDeserialize: (instance) => is<Hooks>()(instance) })
  k!: string
  @JsonProperty({ path: 'pull_request.title', deserialize: (text: string) => text.length })
  l!: number
}

export class Wrong extends SerializableEntity<Event> {
  @JsonProperty('pull_request.titel') a!: string // error: Did you mean '"pull_request.title"'
  @JsonProperty('pull_reqest.title') b!: string // error: Did you mean '"pull_request.title"'
  @JsonProperty({ path: 'pull_request.user.logn', type: String }) c!: string // error: Did you mean '"pull_request.user.login"'
  @JsonProperty('pull_request.labels.name') d!: string[] // error: "pull_request.labels[*].name"
  @JsonProperty({ paths: ['action', 'pull_request.numbr'] }) e!: unknown[] // error: Did you mean '"pull_request.number"'
  @JsonProperty(['action', 'pull_request.numbr']) f!: unknown[] // error: "pull_request.number"
  @JsonProperty({ path: 'action', pathAlternatives: ['actoin'] }) g!: string // error: Did you mean '"action"'
  @JsonProperty(query('pull_request.assignee?.logn')) h!: string // error: pull_request.assignee?.logn
  @JsonProperty({ path: query('pull_request.labels[nmae=bug].color') }) i!: string // error: nmae=bug
  @JsonProperty('pull_request.title[0]') j!: string // error: pull_request.title[0]
  @JsonProperty('pull_request.labels.map') k!: string // error: pull_request.labels.map
  @JsonProperty('pull_request.user[*]') l!: string[] // error: pull_request.user[*]
  @JsonProperty('pull_request.point[2]') m!: string // error: pull_request.point[2]
  @JsonProperty('metadata.anything.valeu') n!: number // error: Did you mean '"metadata.anything.value"'
  @JsonProperty({ path: 'action', type: enumOf(['opened', 'closed']) }) o!: 'opened' // error: the field does not admit
  @JsonProperty({ path: 'pull_request.user', type: String }) p!: string // error: the path gives an object
  @JsonProperty({ path: 'pull_request.labels', type: Number }) q!: number // error: the path gives an array
  @JsonProperty('pull_request.labels[*].name') r!: string // error: the path gives an array
  @JsonProperty({ path: 'pull_request.labels', elementType: String }) s!: string[] // error: the path gives an object
  @JsonProperty({ path: 'pull_request.title', elementType: String }) t!: string[] // error: needs an array
  @JsonProperty('pull_request.number') u!: string // error: another kind of value
  @JsonProperty('pull_request.labels[*].name') v!: number[] // error: another kind of value
  @JsonProperty({ path: 'pull_request.body', nulls: 'keep' }) w!: string // error: admits null
  @JsonProperty({ path: 'pull_request.title', deserialize: (text) => text }) x!: number // error: Type 'string' is not assignable to type 'number
  @JsonProperty({ path: 'pull_request.body', deserialize: (text) => text.length }) y!: number // error: possibly 'null'
  @JsonProperty({ path: 'action', requierd: true }) z!: string // error: requierd
  @JsonProperty(query('pull_request.assignee?.id')) aa!: string // error: another kind of value
}

export class Subclass extends Person {
  override serialize() {
    return {}
  }
  @JsonProperty('boss.logn') boss?: string // error: Did you mean '"boss.login"'
}

export class Generic<Json> extends SerializableEntity<Json> {
  @JsonProperty({ path: 'any.thing', deserialize: (json) => json }) a!: string
  text() {
    return this.stringify()
  }
}

export class Page<Item, Value> extends SerializableEntity<{
  total: number
  data: Item
  items: Item[]
}> {
  @JsonProperty('data.any.thing') a!: string
  @JsonProperty({ path: 'items', type: Array }) items!: Value[]
  @JsonProperty('items[*].id') ids!: Value[]
  @JsonProperty({ path: 'data', deserialize: (json) => json.id }) id!: string
  @JsonProperty('totl') total!: number // error: Did you mean '"total"'
}

// What released programs do with the base class goes on compiling, with a typed subclass too.
export const entities: SerializableEntity[] = [new Right(), new Person()]
export const classes: (typeof SerializableEntity)[] = []
export const keys: Record<keyof SerializableEntity, 1> = { serialize: 1, stringify: 1 }
export const Mixed = <Base extends new (...args: never[]) => object>(_: Base) =>
  class extends SerializableEntity {}
export const forwarded = (...args: Parameters<typeof JsonProperty>) => JsonProperty(...args)
export const queries = [stored, query('b')]
export const detached = new Person().serialize
detached()
