// Proves which engine a test file ran on, by watching what is compiled.
declare const ENGINE: 'generated' | 'portable'

let compiled = 0

globalThis.Function = new Proxy(Function, {
  construct(target, args) {
    const made = Reflect.construct(target, args)
    if (/function (read|write|print)_/.test(args.at(-1))) compiled++
    return made
  },
})

afterAll(() => {
  expect({ ENGINE, compiled: compiled > 0 }).toEqual({ ENGINE, compiled: ENGINE === 'generated' })
})

export {}
