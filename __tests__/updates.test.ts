import { defineModel, deserialize, deserializeInto, JsonProperty, Serializable } from '../src'
import { faultOf, modelWith, written } from './support/helpers'

const hook = jest.fn((value) => value)

@Serializable()
class Address {
  @JsonProperty({ required: true }) city: string
  @JsonProperty() zip: string
}

@Serializable({
  afterDeserialize(user: User) {
    if (user.age > 150) throw new RangeError()
  },
})
class User {
  @JsonProperty({ path: 'profile.name', required: true }) name: string
  @JsonProperty({ validate: (age) => age >= 0 }) age: number
  @JsonProperty({ deserialize: hook, validate: hook, afterDeserialize: (_, nick) => hook(nick) })
  nick: string
  @JsonProperty() work: Address
  @JsonProperty({ flatten: true }) home: Address
  @JsonProperty(['x', 'y']) position: number[]
  @JsonProperty({ rest: true }) others: object
}

const json = {
  profile: { name: 'a' },
  age: 1,
  nick: 'n',
  work: { city: 'w', zip: '1' },
  city: 'h',
  zip: '2',
  x: 1,
  y: 2,
  more: 1,
}

test('a missing key leaves its property and runs no hook', () => {
  const user = deserialize(json, User)
  hook.mockClear()
  expect(deserializeInto('{"age": "2"}', user)).toBe(user)
  expect(written(user)).toEqual({ ...json, age: 2 })
  expect(hook).not.toHaveBeenCalled()
  deserializeInto({ nick: 'm' }, user)
  expect(hook).toHaveBeenCalledTimes(3)
})

test('keys that share a property are updated one by one; a nested model is replaced', () => {
  const patch = { zip: '3', y: 4, extra: 5, work: { city: 'v' } }
  expect(written(deserializeInto(patch, deserialize(json, User)))).toEqual({ ...json, ...patch })
})

test.each([
  [{ age: -1 }, ['invalid', 'age']],
  [{ work: {} }, ['required', 'work', 'city']],
  [{ age: 200 }, ['hook']],
])('after the error in %j, nothing has changed', (bad, fault) => {
  const user = deserialize(json, User)
  expect(
    faultOf(() => deserializeInto({ profile: { name: 'b' }, zip: '9', ...bad }, user)),
  ).toEqual(fault)
  expect(written(user)).toEqual(json)
})

test('kept keys are updated too, inside an envelope', () => {
  const box = deserialize(
    { data: { v: 1, a: { b: 1, c: [1, 2] } }, n: 1 },
    modelWith({}, { unknownKeys: 'keep', root: 'data' }),
  )
  deserializeInto({ data: { a: { c: [3] } } }, box)
  expect(written(box)).toEqual({ data: { v: 1, a: { b: 1, c: [3] } }, n: 1 })
})

test("an instance can't change its class", () => {
  const Base = modelWith({}, { discriminator: 'type' })
  @Serializable({ tag: 'a' })
  class A extends Base {}
  @Serializable({ tag: 'b' })
  class B extends Base {}
  expect(deserializeInto({ type: 'a', v: 1 }, new A()).v).toBe(1)
  expect(faultOf(() => deserializeInto({ type: 'a' }, new B()))).toEqual(['type', 'type'])
})

test('a flattened immutable model is built again, with its other values', () => {
  class Money {
    constructor(
      readonly amount: number,
      readonly currency: string,
    ) {
      Object.freeze(this)
    }
  }
  defineModel(Money, {
    properties: { amount: {}, currency: {} },
    create: ({ amount, currency }) => new Money(amount, currency),
  })
  const invoice = deserialize(
    { amount: 1, currency: 'EUR' },
    modelWith({ type: Money, flatten: true }),
  )
  expect(deserializeInto({ amount: 5 }, invoice).v).toStrictEqual(new Money(5, 'EUR'))
})

test("null on a property's path changes neither it nor the keys kept beside it", () => {
  const box = deserialize(
    { spec: { n: 1, x: 2 }, other: { y: 3 } },
    modelWith('spec.n', { unknownKeys: 'keep' }),
  )
  expect(written(deserializeInto({ spec: null, other: null }, box))).toEqual({
    spec: { n: 1, x: 2 },
    other: null,
  })
})
