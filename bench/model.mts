import type * as pathbind from 'pathbind'
import { hasDates, isNested } from './workload.mjs'

/** One declaration serves pathbind and ts-jackson. */
export function declareModel({
  JsonProperty,
  Serializable,
}: Pick<typeof pathbind, 'JsonProperty' | 'Serializable'>): new () => object {
  const time = hasDates ? Date : String

  @Serializable()
  class User {
    @JsonProperty() id!: number
    @JsonProperty() login!: string
  }

  @Serializable()
  class Label {
    @JsonProperty() name!: string
    @JsonProperty() color!: string
  }

  @Serializable()
  class PullRequest {
    @JsonProperty({ path: 'pull_request.id', required: true }) id!: number
    @JsonProperty({ path: 'pull_request.number', required: true }) number!: number
    @JsonProperty('pull_request.title') title!: string
    @JsonProperty('pull_request.body') body?: string | null
    @JsonProperty('pull_request.state') state!: string
    @JsonProperty('pull_request.locked') locked?: boolean
    @JsonProperty('pull_request.draft') draft?: boolean
    @JsonProperty('pull_request.html_url') url?: string
    @JsonProperty('pull_request.author_association') association?: string
    @JsonProperty('pull_request.user') author!: User
    @JsonProperty({ path: 'pull_request.labels', elementType: Label }) labels!: Label[]
    @JsonProperty('pull_request.head.ref') branch!: string
    @JsonProperty('pull_request.head.sha') sha!: string
    @JsonProperty('pull_request.base.ref') baseBranch!: string
    @JsonProperty('repository.full_name') repository!: string
    @JsonProperty('pull_request.comments') comments?: number
    @JsonProperty('pull_request.commits') commits?: number
    @JsonProperty('pull_request.additions') additions?: number
    @JsonProperty('pull_request.deletions') deletions?: number
    @JsonProperty('pull_request.changed_files') changedFiles?: number
    @JsonProperty({ path: 'pull_request.created_at', type: time }) createdAt!: Date | string
    @JsonProperty({ path: 'pull_request.updated_at', type: time }) updatedAt!: Date | string
  }
  if (!isNested) return PullRequest
  const Simple = PullRequest
  {
    @Serializable()
    class PullRequest extends Simple {
      @JsonProperty() sender!: User
      @JsonProperty({ path: 'pull_request.assignees', elementType: User }) assignees!: User[]
    }
    return PullRequest
  }
}
