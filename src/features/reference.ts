// Reading an id in place of an object. If the object comes later, an instance is constructed now
// and filled then, so that collections, setters and hooks get the real one.
import type { Site } from '../codec/codec.js'
import type { Frame } from '../codec/frame.js'
import { textOf } from '../types/tag.js'
import { getOwn } from '../data/json.js'
import { type Class, isArray, isInstance, isObject } from '../data/kind.js'
import { blame, fail } from '../failure.js'
import { obtain } from '../data/memo.js'
import { EACH, type Key, routesOf, type Segment } from '../path/parse.js'
import type { Identity } from '../plan/plan.js'
import { concreteModel } from './hierarchy.js'
import { entriesOf, type Entry, kept } from './identity.js'
import type { Model } from './model.js'

export interface Referrer {
  readonly model: Model
  readonly identity: Identity
  readonly site: Site
  readonly modelOf: (Class: Class) => Model
}

export function readReference(id: string, frame: Frame, referrer: Referrer): object {
  const { model, identity, site } = referrer
  const { call } = frame
  const entry = obtain(entriesOf(call, identity), id, (): Entry => ({}))
  if (!entry.instance) {
    const target = model.plan.hierarchy ? (findSubclasses(frame, referrer).get(id) ?? model) : model
    if (target.plan.create)
      throw fail('reference', 'This id comes before its object, which create has yet to build')
    const outermost = framesTo(frame).find(({ holder }) => holder !== undefined)
    // The object may turn out to be an element of the outermost list, which get the arguments.
    const takesArgs = !outermost || isInstance(outermost.holder, identity.scope)
    entry.instance = target.construct(takesArgs ? call.args : [])
  }
  if (!isInstance(entry.instance, model.plan.Class))
    throw fail('reference', 'This id is that of another class')
  if (!entry.json) {
    ;(call.checks ??= []).push(() => {
      if (entry.json) return
      const failure = fail('reference', 'No object has this id', locate(id, frame, site))
      throw site.property ? blame(failure, site.model, site.property) : failure
    })
  }
  return entry.instance
}

const framesTo = (frame: Frame): Frame[] => (frame.up ? [...framesTo(frame.up), frame] : [frame])

/** A value in the document, and the way to it. */
interface Visit {
  readonly json: unknown
  readonly key?: Key
  readonly from?: Visit
}

/** All that is in a value, the shallowest first, without recursion. */
function survey(start: Visit): Visit[] {
  const visits = [start]
  const seen = new Set<unknown>()
  for (const from of visits) {
    const { json } = from
    if (!isObject(json) || seen.has(json)) continue
    seen.add(json)
    for (const key of Object.keys(json)) visits.push(stepTo(from, key))
  }
  return visits
}

const stepTo = (from: Visit, key: Key): Visit => ({
  json: getOwn(from.json, key),
  key: isArray(from.json) ? Number(key) : key,
  from,
})

const surveyDocument = (frame: Frame): Visit[] =>
  kept(frame.call, survey, () => survey({ json: framesTo(frame)[0].source }))

/** An id does not say which subclass to construct, so the tagged objects are looked up ahead. */
function findSubclasses(frame: Frame, { model, identity, modelOf }: Referrer): Map<unknown, Model> {
  return kept(frame.call, model, () => {
    const found = new Map<unknown, Model>()
    for (const { json } of surveyDocument(frame)) {
      if (!isObject(json) || model.plan.hierarchy?.place.read(json, frame) === undefined) continue
      const id = textOf(identity.step.place.read(json, frame), frame.call)
      if (found.has(id) && !found.get(id)?.plan.hierarchy?.isFallback) continue
      try {
        found.set(id, concreteModel(model, json, frame, modelOf))
      } catch {
        // An object of some other kind.
      }
    }
    return found
  })
}

/** An id is known to dangle only when its place on the stack is gone, so it is searched for. */
function locate(id: string, frame: Frame, { paths = [] }: Site): Key[] {
  const all = surveyDocument(frame)
  // A flattened model reads a copy, so the search starts from the nearest object of the document.
  const [source] = framesTo(frame)
    .reverse()
    .flatMap((outer) => all.find(({ json }) => json === outer.source) ?? [])
  const follow = (visits: Visit[], segment: Segment): Visit[] =>
    visits.flatMap((visit) =>
      (segment === EACH ? Object.keys(Object(visit.json) as object) : [segment]).map((key) =>
        stepTo(visit, key),
      ),
    )
  const starts = paths.flatMap(routesOf).flatMap((route) => route.reduce(follow, [source]))
  const found = [...starts, source]
    .flatMap(survey)
    .find(({ json }) => textOf(json, frame.call) === id)
  const path: Key[] = []
  for (let visit = found ?? source; visit.from; visit = visit.from) path.unshift(visit.key as Key)
  return path
}
