"""GitHub and GitHub Enterprise, by GraphQL: its list has no pull requests, and no cap."""

import datetime
from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

import httpx

from srecli.errors import InputError
from srecli.formats.report_log_file import Bug
from srecli.trackers import paging, service
from srecli.trackers.client import TryAgain
from srecli.trackers.labelled import CLOSED, OPEN, LabelledService, closing, labelling
from srecli.trackers.paging import Page
from srecli.trackers.service import Changes, Project, names_of
from srecli.trackers.timeline import Change, moment, moment_if_any

_PAGE = "pageInfo { hasNextPage endCursor }"
_LIST = """query($owner: String!, $name: String!, $after: String) {
  repository(owner: $owner, name: $name) {
    list: %s(first: 100, after: $after%s) { totalCount %s nodes { %s } } } }"""
_NEWEST_FIRST = ", orderBy: {field: CREATED_AT, direction: DESC}"
_ISSUE = """id number title state stateReason createdAt closedAt updatedAt milestone { title }
  labels(first: 100) { nodes { name } }"""
_TIMELINE = """timelineItems(first: 100%s,
    itemTypes: [CLOSED_EVENT, REOPENED_EVENT, LABELED_EVENT, UNLABELED_EVENT]) { %s nodes {
  __typename
  ... on ClosedEvent { createdAt }
  ... on ReopenedEvent { createdAt }
  ... on LabeledEvent { createdAt label { name } }
  ... on UnlabeledEvent { createdAt label { name } } } }"""
_TIMELINES = "query($ids: [ID!]!, $after: String) { nodes(ids: $ids) { ... on Issue { %s } } }"
_ISSUE_FIELDS = 'query { __type(name: "Issue") { fields { name } } }'


class GitHub(LabelledService):
    name, title = "github", "GitHub"
    address = r"://((\w+\.)?github\.[^/]+|[^/]+\.ghe\.com)/"
    greeting = r"x-github-"
    example = "https://github.com/OWNER/REPOSITORY"
    variables = ("GH_TOKEN", "GITHUB_TOKEN")
    token_kind = "a token that may read the repository's issues and contents"

    @classmethod
    def project_at(cls, url: httpx.URL) -> Project | None:
        found = service.path_match(r"/(?!orgs/)([^/]+/[^/]+?)(?:\.git)?(?:/|$)", url)
        if found is None:
            return None
        url = url.copy_with(host="github.com") if url.host == "www.github.com" else url
        site = service.site_of(url)
        is_hosted = url.host == "github.com" or url.host.endswith(".ghe.com")
        api = f"https://api.{url.host}" if is_hosted else f"{site}/api"
        return Project(f"{site}/{found[1]}", api, found[1])

    @classmethod
    def variables_for(cls, project: Project) -> tuple[str, ...]:
        """As in gh, a token for github.com goes to no company's own server."""
        is_own_server = project.api.endswith("/api")
        return (
            ("GH_ENTERPRISE_TOKEN", "GITHUB_ENTERPRISE_TOKEN") if is_own_server else cls.variables
        )

    @cached_property
    def _listed(self) -> dict[str, tuple[str, Any]]:
        """For each issue's number its node's id, and the start of its timeline if that came too."""
        return {}

    def _ask(self, query: str, **variables: Any) -> Any:
        if self.client.credentials.variable is None:
            raise InputError("GitHub's API always wants a token", self.client.credentials.advice)
        question = {"query": query, "variables": variables}
        return self.client.post("graphql", question, check=self._check).body["data"]

    def _check(self, reply: dict[str, Any]) -> None:
        """Errors come with status 200, and perhaps beside part of the data."""
        for error in reply.get("errors") or ():
            kind, words = error.get("type") or "", self.client.quoted(error["message"])
            if kind.startswith("RATE_LIMIT"):
                raise TryAgain(f"keeps limiting the rate of requests ({words})", rate_limit=True)
            if kind == "NOT_FOUND" and error.get("path") == ["repository"]:
                raise self.missing_project()
            if kind in ("FORBIDDEN", "INSUFFICIENT_SCOPES"):
                cause = f"GitHub refused the token in {self.client.credentials.variable} ({words})"
                raise InputError(cause, self.client.credentials.advice)
            raise TryAgain(f"keeps failing ({words})")

    def _page(self, field: str, nodes: str, after: str | None, order: str = "") -> Page:
        owner, name = self.project.key.split("/")
        query = _LIST % (field, order, _PAGE, nodes)
        return _page_of(self._ask(query, owner=owner, name=name, after=after)["repository"]["list"])

    def labels(self) -> dict[str, str]:
        labels = paging.every(partial(self._page, "labels", "id name"))
        return {label["id"]: label["name"] for label in labels}

    def issues(self) -> list[Bug]:
        fields = [_ISSUE]
        # Older Enterprise servers have no issue types.
        if "issueType" in names_of(self._ask(_ISSUE_FIELDS)["__type"]["fields"]):
            fields.append("issueType { name }")
        if self.is_first_pull:
            fields.append(_TIMELINE % ("", _PAGE))

        def fetch(after: str | None) -> Page:
            page = self._page("issues", " ".join(fields), after, _NEWEST_FIRST)
            for issue in page.items:
                self._listed[str(issue["number"])] = issue["id"], issue.get("timelineItems")
            return page._replace(items=list(map(_issue, page.items)))

        return paging.every_issue(fetch)

    def changes(self, bugs: Sequence[Bug]) -> Changes:
        for batch in paging.batches(bugs, 100):
            ids, starts = zip(*(self._listed[bug.id] for bug in batch), strict=True)
            first_pages = list(map(_page_of, starts)) if all(starts) else self._timelines(ids)
            for bug, node, first in zip(batch, ids, first_pages, strict=True):
                events = paging.every(partial(self._timeline_page, node, first))
                yield bug, list(map(_change, events))

    def _timeline_page(self, node: str, first: Page, after: str | None) -> Page:
        return first if after is None else self._timelines([node], after)[0]

    def _timelines(self, ids: Sequence[str], after: str | None = None) -> list[Page]:
        query = _TIMELINES % (_TIMELINE % (", after: $after", _PAGE))
        issues = self._ask(query, ids=ids, after=after)["nodes"]
        return [_page_of(issue["timelineItems"]) for issue in issues]

    def releases(self) -> dict[str, datetime.date]:
        fetch = partial(self._page, "releases", "tagName publishedAt isPrerelease")
        return {
            release["tagName"]: moment(release["publishedAt"]).date()
            for release in paging.every(fetch)
            if release["publishedAt"] and not release["isPrerelease"]
        }


def _page_of(connection: dict[str, Any]) -> Page:
    info = connection["pageInfo"]
    after = info["endCursor"] if info["hasNextPage"] else None
    return Page(connection["nodes"], after, connection.get("totalCount"))


def _issue(issue: dict[str, Any]) -> Bug:
    is_closed = issue["state"] == "CLOSED"
    return Bug(
        id=str(issue["number"]),
        title=issue["title"],
        type="".join(names_of([issue.get("issueType")])),
        status=CLOSED if is_closed else OPEN,
        resolution=(issue["stateReason"] or "").lower().replace("_", " ") if is_closed else "",
        milestones=names_of([issue["milestone"]], "title"),
        labels=names_of(issue["labels"]["nodes"]),
        created=moment(issue["createdAt"]),
        closed=moment_if_any(issue["closedAt"]),
        updated=moment(issue["updatedAt"]),
    )


def _change(event: dict[str, Any]) -> Change:
    time, kind = moment(event["createdAt"]), event["__typename"]
    if kind in ("ClosedEvent", "ReopenedEvent"):
        return closing(time, kind == "ClosedEvent")
    return labelling(time, event["label"]["name"], kind == "LabeledEvent")
