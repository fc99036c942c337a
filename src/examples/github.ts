// GitHub's `pull_request` and `issues` webhooks, each as one flat class.
import { enumOf, JsonProperty, Serializable, SerializableEntity } from '../index.js'

export class Label extends SerializableEntity {
  @JsonProperty({ type: String, required: true }) name!: string
  @JsonProperty({ type: String }) color!: string
}

/** What every repository webhook has. */
@Serializable({ naming: 'snake_case' })
abstract class RepositoryEvent extends SerializableEntity {
  @JsonProperty({ type: String, required: true }) action!: string
  @JsonProperty({ path: 'repository.full_name', type: String, required: true }) repository!: string
  @JsonProperty({ path: 'sender.login', type: String }) sender!: string
}

const State = enumOf(['open', 'closed'])

export class PullRequestEvent extends RepositoryEvent {
  @JsonProperty({ path: 'pull_request.number', type: Number, required: true }) number!: number
  @JsonProperty({ path: 'pull_request.title', type: String, required: true }) title!: string
  @JsonProperty({ path: 'pull_request.state', type: State }) state!: 'open' | 'closed'
  @JsonProperty({ path: 'pull_request.draft', type: Boolean }) isDraft: boolean = false
  @JsonProperty({ path: 'pull_request.user.login', type: String }) author!: string
  @JsonProperty({ path: 'pull_request.head.ref', type: String }) branch!: string
  @JsonProperty({ path: 'pull_request.base.ref', type: String }) baseBranch!: string
  @JsonProperty({ path: 'pull_request.labels', elementType: Label }) labels!: Label[]
  @JsonProperty({ path: 'pull_request.requested_reviewers[*].login', elementType: String })
  reviewers!: string[]
  @JsonProperty({ path: 'pull_request.created_at', type: Date }) createdAt!: Date
  @JsonProperty({ path: 'pull_request.merged_at', type: Date }) mergedAt!: Date | null
}

export class IssueEvent extends RepositoryEvent {
  @JsonProperty({ path: 'issue.number', type: Number, required: true }) number!: number
  @JsonProperty({ path: 'issue.title', type: String, required: true }) title!: string
  @JsonProperty({ path: 'issue.state', type: State }) state?: 'open' | 'closed'
  @JsonProperty({ path: 'issue.user.login', type: String }) author!: string
  @JsonProperty({ path: 'issue.assignees[*].login', elementType: String }) assignees: string[] = []
  @JsonProperty({ path: 'issue.labels', elementType: Label }) labels?: Label[]
  @JsonProperty({ path: 'issue.milestone.title', type: String }) milestone?: string
  @JsonProperty({ path: 'issue.created_at', type: Date }) createdAt!: Date
  @JsonProperty({ path: 'issue.closed_at', type: Date }) closedAt!: Date | null
}
