// GitHub's `pull_request` and `issues` webhooks, each as one flat class.
import { enumOf, JsonProperty, Serializable, SerializableEntity } from '../index.js'

export class Label extends SerializableEntity {
  @JsonProperty({ required: true }) name!: string
  @JsonProperty() color!: string
}

/** What every repository webhook has. */
@Serializable({ naming: 'snake_case' })
abstract class RepositoryEvent extends SerializableEntity {
  @JsonProperty({ required: true }) action!: string
  @JsonProperty({ path: 'repository.full_name', required: true }) repository!: string
  @JsonProperty('sender.login') sender!: string
}

const State = enumOf(['open', 'closed'])

export class PullRequestEvent extends RepositoryEvent {
  @JsonProperty({ path: 'pull_request.number', required: true }) number!: number
  @JsonProperty({ path: 'pull_request.title', required: true }) title!: string
  @JsonProperty({ path: 'pull_request.state', type: State }) state!: 'open' | 'closed'
  @JsonProperty('pull_request.draft') isDraft: boolean = false
  @JsonProperty('pull_request.user.login') author!: string
  @JsonProperty('pull_request.head.ref') branch!: string
  @JsonProperty('pull_request.base.ref') baseBranch!: string
  @JsonProperty({ path: 'pull_request.labels', elementType: Label }) labels!: Label[]
  @JsonProperty({ path: 'pull_request.requested_reviewers[*].login', elementType: String })
  reviewers!: string[]
  @JsonProperty('pull_request.created_at') createdAt!: Date
  // The compiler emits `Date | null` as `Object`, so this one states its type.
  @JsonProperty({ path: 'pull_request.merged_at', type: Date }) mergedAt!: Date | null
}

export class IssueEvent extends RepositoryEvent {
  @JsonProperty({ path: 'issue.number', required: true }) number!: number
  @JsonProperty({ path: 'issue.title', required: true }) title!: string
  @JsonProperty({ path: 'issue.state', type: State }) state?: 'open' | 'closed'
  @JsonProperty('issue.user.login') author!: string
  @JsonProperty({ path: 'issue.assignees[*].login', elementType: String }) assignees: string[] = []
  @JsonProperty({ path: 'issue.labels', elementType: Label }) labels?: Label[]
  @JsonProperty('issue.milestone.title') milestone?: string
  @JsonProperty('issue.created_at') createdAt!: Date
  @JsonProperty({ path: 'issue.closed_at', type: Date }) closedAt!: Date | null
}
