import type { Codec, Site, Variant } from '../codec/codec.js'
import type { Frame } from '../codec/frame.js'
import { type Class, classOf } from '../data/kind.js'
import { isModel } from '../declare/declaration.js'
import type { Settings } from '../declare/options.js'
import { revision } from '../declare/storage.js'
import { mistake } from '../errors.js'
import { createMemo, obtain } from '../data/memo.js'
import { planModel } from '../plan/class.js'
import type { ModelPlan, Planner } from '../plan/plan.js'
import { withAutoFields } from '../features/auto.js'
import type { Engine } from '../engines/engine.js'
import { generated } from '../engines/generated/generated.js'
import { withIdentity } from '../features/identity.js'
import { keeping } from '../features/keep.js'
import { baseModel, type Model, withWholeHooks } from '../features/model.js'
import { modelCodec } from './model-codec.js'
import { portable } from '../engines/portable.js'
import { isServerRuntime } from '../engines/host.js'

/** Plans and builds each model once for one set of options. */
export class Compiler implements Planner {
  readonly #areModels = new WeakMap<Class, boolean>()
  readonly #models = createMemo()
  readonly #underway = new Set<Class>()
  /** The declarations that its models were built from. */
  readonly revision = revision.count

  constructor(readonly settings: Settings) {}

  has(Class: Class): boolean {
    return obtain(this.#areModels, Class, isModel)
  }

  codec(Class: Class, site: Site): Codec {
    return modelCodec(Class, site, (Own) => this.#model(Own, site))
  }

  plan(Class: Class, variant: Variant): ModelPlan {
    return this.#model(Class, variant).plan
  }

  keeping(): Planner {
    return compilerFor({ ...this.settings, unknownKeys: 'keep' })
  }

  patch(json: unknown, instance: object, frame: Frame, variant: Variant): unknown {
    return this.#model(classOf(instance), { ...variant, isPatch: true }).read(json, frame, instance)
  }

  #model(Class: Class, variant: Variant): Model {
    const { types, tagging, isFlattened, isPatch } = variant
    return this.#models([Class, types, tagging, !isFlattened, !isPatch], () => {
      // Nested classes are planned at their first value; only flattened ones are needed at once.
      if (this.#underway.has(Class)) throw mistake(Class.name, "can't be flattened into itself")
      this.#underway.add(Class)
      try {
        return this.#build(Class, variant)
      } finally {
        this.#underway.delete(Class)
      }
    })
  }

  #build(Class: Class, variant: Variant): Model {
    const build = (engine: Engine, fields?: string[]): Model => {
      const base = baseModel(planModel(Class, variant, this, fields), engine)
      return withWholeHooks(base.plan.unknownKeys === 'keep' ? keeping(base) : base)
    }
    let model = build(this.settings.codegen ? generated : portable)
    const { fieldsOf, identity, form } = model.plan
    // An instance's field names may have come from data, so they stay out of generated source.
    if (fieldsOf && form !== 'value')
      model = withAutoFields(model, fieldsOf, (fields) => build(portable, fields))
    return identity ? withIdentity(model, identity) : model
  }
}

const compilers = { memo: createMemo(), revision: revision.count }

/** Equal settings share a compiler. */
export function compilerFor(options: Settings): Compiler {
  if (compilers.revision !== revision.count) {
    Object.assign(compilers, { memo: createMemo(), revision: revision.count })
  }
  const {
    strict,
    naming,
    unknownKeys,
    omit,
    nulls,
    version,
    filter,
    codegen = isServerRuntime,
  } = options
  const groups = [...(options.groups ?? [])].sort()
  const settings = { strict, naming, unknownKeys, omit, nulls, version, filter, codegen, groups }
  const omitKeys = typeof omit === 'object' ? [Object, omit.equals] : [omit, undefined]
  const keys = [
    strict,
    naming,
    unknownKeys,
    nulls,
    version,
    filter,
    codegen,
    ...omitKeys,
    ...groups,
  ]
  return compilers.memo(keys, () => new Compiler(settings))
}
