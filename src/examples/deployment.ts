// GET, edit, and send back. The model knows three of the resource's keys, and loses none of the others.
import { diff } from '../edit/index.js'
import { JsonProperty, Serializable, SerializableEntity } from '../index.js'

@Serializable({ key: 'name' })
export class Container {
  @JsonProperty({ type: String, required: true }) name!: string
  @JsonProperty({ type: String }) image!: string
}

export class Deployment extends SerializableEntity {
  @JsonProperty({ path: 'spec.replicas', type: Number }) replicas!: number
  @JsonProperty({ path: 'spec.template.spec.containers', elementType: Container })
  containers: Container[] = []
}

const REQUESTS = {
  document: { method: 'PUT', contentType: 'application/json' },
  mergePatch: { method: 'PATCH', contentType: 'application/merge-patch+json' },
  jsonPatch: { method: 'PATCH', contentType: 'application/json-patch+json' },
}

async function request(url: string, init?: RequestInit): Promise<ArrayBuffer> {
  const response = await fetch(url, init)
  if (!response.ok) throw new Error(`HTTP ${response.status}`)
  return response.arrayBuffer()
}

/** Sends what `edit` changed, in one of the three forms. With no change it sends nothing. */
export async function update(
  url: string,
  form: keyof typeof REQUESTS,
  edit: (deployment: Deployment) => void,
): Promise<void> {
  const source = await request(url)
  const deployment = Deployment.deserialize(source)
  edit(deployment)
  const changes = diff(source, deployment)
  if (changes.isEmpty) return
  const { method, contentType } = REQUESTS[form]
  await request(url, { method, headers: { 'content-type': contentType }, body: changes[form]() })
}
