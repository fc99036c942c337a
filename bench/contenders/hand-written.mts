import { type Contender, hasDates, isNested, type Json } from '../workload.mjs'

class User {
  constructor(
    public id: number,
    public login: string,
  ) {}
}

class Label {
  constructor(
    public name: string,
    public color: string,
  ) {}
}

/** The baseline. It checks nothing. */
class PullRequest {
  id: number
  number: number
  title: string
  body: string | null
  state: string
  locked: boolean
  draft: boolean
  url: string
  association: string
  author: User
  labels: Label[]
  branch: string
  sha: string
  baseBranch: string
  repository: string
  comments: number
  commits: number
  additions: number
  deletions: number
  changedFiles: number
  createdAt: Json
  updatedAt: Json
  declare sender: User
  declare assignees: User[]

  constructor({ pull_request: json, repository, sender }: Json) {
    this.id = json.id
    this.number = json.number
    this.title = json.title
    this.body = json.body
    this.state = json.state
    this.locked = json.locked
    this.draft = json.draft
    this.url = json.html_url
    this.association = json.author_association
    this.author = new User(json.user.id, json.user.login)
    this.labels = json.labels.map((label: Json) => new Label(label.name, label.color))
    this.branch = json.head.ref
    this.sha = json.head.sha
    this.baseBranch = json.base.ref
    this.repository = repository.full_name
    this.comments = json.comments
    this.commits = json.commits
    this.additions = json.additions
    this.deletions = json.deletions
    this.changedFiles = json.changed_files
    this.createdAt = hasDates ? new Date(json.created_at) : json.created_at
    this.updatedAt = hasDates ? new Date(json.updated_at) : json.updated_at
    if (!isNested) return
    this.sender = new User(sender.id, sender.login)
    this.assignees = json.assignees.map((user: Json) => new User(user.id, user.login))
  }
}

const writeSimple = (pull: PullRequest): Json => ({
  pull_request: {
    id: pull.id,
    number: pull.number,
    title: pull.title,
    body: pull.body,
    state: pull.state,
    locked: pull.locked,
    draft: pull.draft,
    html_url: pull.url,
    author_association: pull.association,
    user: { id: pull.author.id, login: pull.author.login },
    labels: pull.labels.map(({ name, color }) => ({ name, color })),
    head: { ref: pull.branch, sha: pull.sha },
    base: { ref: pull.baseBranch },
    comments: pull.comments,
    commits: pull.commits,
    additions: pull.additions,
    deletions: pull.deletions,
    changed_files: pull.changedFiles,
    created_at: hasDates ? pull.createdAt.toISOString() : pull.createdAt,
    updated_at: hasDates ? pull.updatedAt.toISOString() : pull.updatedAt,
  },
  repository: { full_name: pull.repository },
})

function writeNested(pull: PullRequest): unknown {
  const { pull_request: json, repository } = writeSimple(pull)
  json.assignees = pull.assignees.map(({ id, login }) => ({ id, login }))
  return {
    pull_request: json,
    repository,
    sender: { id: pull.sender.id, login: pull.sender.login },
  }
}

const write = isNested ? writeNested : writeSimple

export default { read: (json) => new PullRequest(json), write } satisfies Contender
