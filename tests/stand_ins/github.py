"""GitHub's GraphQL API. It runs each query, against the part of the schema that pull needs.

With GITHUB_SCHEMA naming the published schema (`make test-gitea`), it runs against that.
"""

import os
from functools import cache, partial
from pathlib import Path

import graphql

from stand_ins.project import RELEASES
from stand_ins.server import LABELS, StandIn, label_events, labels_of, stamp, state_events

_SCHEMA = """
scalar DateTime
type Query { repository(owner: String!, name: String!): Repository, nodes(ids: [ID!]!): [Node]! }
interface Node { id: ID! }
type PageInfo { hasNextPage: Boolean!, endCursor: String }
type Repository {
  labels(first: Int, after: String): Labels
  issues(first: Int, after: String, orderBy: IssueOrder): Issues!
  releases(first: Int, after: String): Releases!
}
input IssueOrder { field: IssueOrderField!, direction: OrderDirection! }
enum IssueOrderField { CREATED_AT }
enum OrderDirection { ASC DESC }
type Labels { totalCount: Int!, pageInfo: PageInfo!, nodes: [Label] }
type Issues { totalCount: Int!, pageInfo: PageInfo!, nodes: [Issue] }
type Releases { totalCount: Int!, pageInfo: PageInfo!, nodes: [Release] }
type Timeline { pageInfo: PageInfo!, nodes: [Event] }
type Label { id: ID!, name: String! }
type Milestone { title: String! }
type IssueType { name: String! }
type Release { tagName: String!, publishedAt: DateTime, isPrerelease: Boolean! }
type Issue implements Node {
  id: ID!, number: Int!, title: String!, state: String!, stateReason: String
  createdAt: DateTime!, closedAt: DateTime, updatedAt: DateTime!, milestone: Milestone
  labels(first: Int): Labels
  timelineItems(first: Int, after: String, itemTypes: [EventType!]): Timeline!
  issueType: IssueType
}
enum EventType { CLOSED_EVENT REOPENED_EVENT LABELED_EVENT UNLABELED_EVENT }
union Event = ClosedEvent | ReopenedEvent | LabeledEvent | UnlabeledEvent
type ClosedEvent { createdAt: DateTime! }
type ReopenedEvent { createdAt: DateTime! }
type LabeledEvent { createdAt: DateTime!, label: Label! }
type UnlabeledEvent { createdAt: DateTime!, label: Label! }
"""


@cache
def schema(has_issue_types):
    if not has_issue_types:
        return graphql.build_schema(_SCHEMA.replace("issueType: IssueType", ""))
    published = os.environ.get("GITHUB_SCHEMA")
    text = Path(published).read_text(encoding="utf-8") if published else _SCHEMA
    return graphql.build_schema(text, assume_valid=True)


class GitHub(StandIn):
    page = "/acme/shop/issues"
    greeting = "X-GitHub-Request-Id", "1"
    routes = (("POST /api/graphql", "graphql"),)
    has_issue_types = True
    typed = ()
    """The issues that are bugs by their type, and have no label that says so."""

    def graphql(self, request):
        root = {"repository": self.repository, "nodes": self.nodes}
        query, variables = request.body["query"], request.body["variables"]
        result = graphql.graphql_sync(schema(self.has_issue_types), query, root, None, variables)
        errors = [
            {
                "type": "NOT_FOUND" if error.path else None,
                "path": error.path,
                "message": error.message,
            }
            for error in result.errors or ()
        ]
        return {"data": result.data} | ({"errors": errors} if errors else {})

    def connection(self, items, info, first, after=None, shown=lambda item: item, **_):
        assert 1 <= first <= 100
        end = int(after or 0) + len(page := self.cut(items, after or 0, first))
        more = {"hasNextPage": end < len(items), "endCursor": str(end)}
        return {"totalCount": len(items), "pageInfo": more, "nodes": list(map(shown, page))}

    def repository(self, info, owner, name, **_):
        if (owner, name) != ("acme", "shop"):
            raise LookupError(f"Could not resolve to a Repository with the name '{owner}/{name}'.")
        releases = [
            {"tagName": name, "publishedAt": f"{day}T12:00:00Z", "isPrerelease": False}
            for name, day in RELEASES.items()
        ]
        draft = {"tagName": "2.0", "publishedAt": None, "isPrerelease": False}
        return {
            "labels": partial(self.connection, [{"id": name, "name": name} for name in LABELS]),
            "issues": partial(self.connection, self.project.newest_first(), shown=self.issue),
            "releases": partial(self.connection, [draft, *releases]),
        }

    def nodes(self, info, ids):
        assert len(ids) <= 100
        return [self.issue(self.project.issues[int(node.removeprefix("I_"))]) for node in ids]

    def issue(self, issue):
        events = [
            {"__typename": "ClosedEvent" if closes else "ReopenedEvent", "createdAt": stamp(time)}
            for time, closes in state_events(issue)
        ]
        events += [
            {
                "__typename": "LabeledEvent" if adds else "UnlabeledEvent",
                "createdAt": stamp(time),
                "label": {"name": name},
            }
            for time, name, adds in label_events(issue)
        ]
        is_typed = issue.kind == "bug" and issue.number in self.typed
        labels = labels_of(issue)[1:] if is_typed else labels_of(issue)
        return {
            "__typename": "Issue",
            "id": f"I_{issue.number}",
            "number": issue.number,
            "title": issue.title,
            "state": "CLOSED" if issue.now.is_closed else "OPEN",
            "stateReason": "COMPLETED" if issue.now.is_closed else None,
            "issueType": {"name": "Bug"} if is_typed else None,
            "milestone": {"title": issue.milestone},
            "labels": {"nodes": [{"name": name} for name in labels]},
            "createdAt": stamp(issue.created),
            "updatedAt": stamp(issue.now.time),
            "closedAt": stamp(issue.last_closed) if issue.now.is_closed else None,
            "timelineItems": partial(self.connection, sorted(events, key=lambda e: e["createdAt"])),
        }
