import 'reflect-metadata'
import { Expose, plainToInstance, Transform } from 'class-transformer'
import type { Contender, Json } from '../workload.mjs'

const options = { excludeExtraneousValues: true }

/** class-transformer has no paths, so a `Transform` fetches each nested value. */
const From =
  (fetch: (json: Json) => unknown): PropertyDecorator =>
  (target, key) => {
    Expose()(target, key)
    Transform(({ obj }) => fetch(obj.pull_request))(target, key)
  }

class User {
  @Expose() id!: number
  @Expose() login!: string
}

class Label {
  @Expose() name!: string
  @Expose() color!: string
}

class PullRequest {
  @From((json) => json.id) id!: number
  @From((json) => json.number) number!: number
  @From((json) => json.title) title!: string
  @From((json) => json.body) body?: string | null
  @From((json) => json.state) state!: string
  @From((json) => json.locked) locked?: boolean
  @From((json) => json.draft) draft?: boolean
  @From((json) => json.html_url) url?: string
  @From((json) => json.author_association) association?: string
  @From((json) => plainToInstance(User, json.user, options)) author!: User
  @From((json) => plainToInstance(Label, json.labels, options)) labels!: Label[]
  @From((json) => json.head.ref) branch!: string
  @From((json) => json.head.sha) sha!: string
  @From((json) => json.base.ref) baseBranch!: string
  @Expose() @Transform(({ obj }) => obj.repository.full_name) repository!: string
  @From((json) => json.comments) comments?: number
  @From((json) => json.commits) commits?: number
  @From((json) => json.additions) additions?: number
  @From((json) => json.deletions) deletions?: number
  @From((json) => json.changed_files) changedFiles?: number
  @From((json) => new Date(json.created_at)) createdAt!: Date
  @From((json) => new Date(json.updated_at)) updatedAt!: Date
}

export default { read: (json) => plainToInstance(PullRequest, json, options) } satisfies Contender
