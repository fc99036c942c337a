import { TestEnvironment } from 'jest-environment-node'

/** Gives tests `setTimeZone`. Inside jest's sandbox, `process.env` is only a copy. */
export default class TimeZoneEnvironment extends TestEnvironment {
  #original = process.env.TZ

  async setup() {
    await super.setup()
    this.global.setTimeZone = (zone) => (process.env.TZ = zone)
  }

  async teardown() {
    if (this.#original === undefined) delete process.env.TZ
    else process.env.TZ = this.#original
    await super.teardown()
  }
}
