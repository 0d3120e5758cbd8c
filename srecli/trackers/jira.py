"""Jira Cloud and Jira Data Center."""

import base64
import datetime
import json
import os
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from typing import Any, Literal

import httpx

from srecli.formats.report_log_file import Bug
from srecli.trackers import labels, paging, service
from srecli.trackers.choice import Choice, bug_marks, told_by
from srecli.trackers.paging import Page
from srecli.trackers.service import Changes, Listing, Project, Service, names_of
from srecli.trackers.timeline import Change, moment, moment_if_any

_FIELDS = (
    *("summary", "issuetype", "status", "resolution", "priority", "components", "versions"),
    *("fixVersions", "labels", "created", "updated", "resolutiondate"),
)
_TRACED: dict[str, Literal["status", "severity"]] = {"status": "status", "priority": "severity"}
_KEY = r"[A-Za-z][A-Za-z0-9_]*"
_CLOUD_APP = r"/jira/(?:software|core|servicedesk)(?:/c)?"


class Jira(Service):
    name, title = "jira", "Jira"
    address = r"://([^/]+\.atlassian\.net|(\w+\.)?jira\.[^/]+)/|/browse/(?-i:[A-Z])"
    greeting = r"x-arequestid|atlassian\.xsrf"
    example = "https://SITE.atlassian.net/browse/KEY"
    variables = ("JIRA_API_TOKEN",)
    token_kind = (
        "a personal access token, or for Jira Cloud an API token with your address in JIRA_EMAIL"
    )
    options = ("types", "labels", "query")

    @classmethod
    def project_at(cls, url: httpx.URL) -> Project | None:
        if found := service.path_match(
            rf"(.*?)(?:{_CLOUD_APP})?/(?:browse|projects)/({_KEY})", url
        ):
            key = found[2]
        elif found := service.path_match(r"(.*?)/(?:secure|issues)\b", url):
            searched = re.search(rf'\bproject\s*=\s*"?({_KEY})"?', url.params.get("jql", ""))
            key = url.params.get("projectKey") or (searched[1] if searched else "")
        if found is None or not re.fullmatch(_KEY, key):
            return None
        root, key = service.site_of(url) + found[1], key.upper()
        return Project(f"{root}/projects/{key}", f"{root}/rest/api", key)

    @classmethod
    def signed(cls, token: str) -> dict[str, str]:
        if user := os.environ.get("JIRA_EMAIL"):
            pair = base64.b64encode(f"{user}:{token}".encode(errors="replace")).decode()
            return {"Authorization": f"Basic {pair}"}
        return super().signed(token)

    def _require_sign_in(self) -> None:
        """A search answers an expired token as it would a stranger: with 200, and no issues."""
        if self.client.credentials.variable:
            self.client.get("2/myself")

    @cached_property
    def _is_cloud(self) -> bool:
        return self.client.get("2/serverInfo").body.get("deploymentType") == "Cloud"

    @cached_property
    def _about(self) -> dict[str, Any]:
        with self.finding_project():
            return self.client.get(f"2/project/{self.project.key}").body

    @cached_property
    def _ids(self) -> dict[str, str]:
        """The id of each listed issue, by its key."""
        return {}

    @cached_property
    def _statuses(self) -> dict[str, tuple[str, bool]]:
        """The name of each by its id, and whether it is closed. The project's own come first."""
        workflows = self.client.get(f"2/project/{self.project.key}/statuses").body
        own = [status for workflow in workflows for status in workflow["statuses"]]
        statuses = {}
        meanings: dict[str, bool] = {}
        for status in (*own, *self.client.get("2/status").body):
            name, is_closed = status["name"], status["statusCategory"]["key"] == "done"
            if meanings.setdefault(name.casefold(), is_closed) != is_closed:
                name = f"{name} ({status['id']})"
            statuses[status["id"]] = name, is_closed
        return statuses

    @cached_property
    def _priorities(self) -> dict[str, str]:
        """The name of each by its id, the worst first. Cloud can tell which the project has."""

        def fetch(start: int | None) -> Page:
            query = {"projectId": self._about["id"], "startAt": start}
            reply = self.client.get("3/priority/search", query).body
            end = reply["startAt"] + len(reply["values"])
            return Page(reply["values"], None if reply["isLast"] else end)

        own = paging.every(fetch) if self._is_cloud else []
        return {each["id"]: each["name"] for each in own or self.client.get("2/priority").body}

    def listing(self, choice: Choice) -> Listing:
        self._require_sign_in()
        types, marks = bug_marks(choice, names_of(self._about["issueTypes"]))
        type_ids = [kind["id"] for kind in self._about["issueTypes"] if kind["name"] in types]
        ways = [f"issuetype in ({', '.join(type_ids)})"] if types else []
        ways += [f"labels in ({json.dumps(marks, ensure_ascii=False)[1:-1]})"] if marks else []
        query = re.sub(r'(?i)\border\s+by\s[^"\']*$', "", choice.query or "").strip()
        project = f"project = {self._about['id']}"
        jql = " AND ".join([project, *(f"({c})" for c in (" OR ".join(ways), query) if c)])
        search = self._cloud_page if self._is_cloud else self._server_page
        bugs = paging.every_issue(partial(search, f"{jql} ORDER BY key DESC"))
        self._require_sign_in()
        names = {f"status {key}": name for key, (name, _) in self._statuses.items()}
        return Listing(
            bugs=bugs,
            told_by=told_by(types, marks, query),
            left_out=max(self._count(project) - len(bugs), 0),
            closed_statuses={name for name, is_closed in self._statuses.values() if is_closed},
            severities=[n for n in self._priorities.values() if not labels.is_no_severity(n)],
            names=names | {f"priority {key}": name for key, name in self._priorities.items()},
        )

    def _cloud_page(self, jql: str, token: str | None) -> Page:
        question = {"jql": jql, "fields": _FIELDS, "maxResults": 5000, **_after(token)}
        reply = self.client.post("3/search/jql", question).body
        is_last = reply.get("isLast", not reply.get("nextPageToken"))
        bugs = list(map(self._issue, reply["issues"]))
        return Page(bugs, None if is_last else str(reply["nextPageToken"]))

    def _server_page(self, jql: str, start: int | None) -> Page:
        question = {"jql": jql, "fields": _FIELDS, "maxResults": 1000, "startAt": start or 0}
        reply = self.client.post("2/search", question).body
        end, total = reply["startAt"] + len(reply["issues"]), reply["total"]
        return Page(list(map(self._issue, reply["issues"])), end if end < total else None, total)

    def _count(self, jql: str) -> int:
        if self._is_cloud:
            return self.client.post("3/search/approximate-count", {"jql": jql}).body["count"]
        return self.client.post("2/search", {"jql": jql, "maxResults": 0}).body["total"]

    def _issue(self, issue: dict[str, Any]) -> Bug:
        fields, self._ids[issue["key"]] = issue["fields"], issue["id"]
        return Bug(
            id=issue["key"],
            title=fields["summary"],
            type=fields["issuetype"]["name"],
            status=self._statuses[fields["status"]["id"]][0],
            resolution="".join(names_of([fields.get("resolution")])),
            severity="".join(names_of([fields.get("priority")])),
            components=names_of(fields.get("components")),
            versions=names_of(fields.get("versions")),
            milestones=names_of(fields.get("fixVersions")),
            labels=tuple(sorted(fields.get("labels") or ())),
            created=moment(fields["created"]),
            closed=moment_if_any(fields.get("resolutiondate")),
            updated=moment(fields["updated"]),
        )

    def changes(self, bugs: Sequence[Bug]) -> Changes:
        fetch = self._cloud_changelogs if self._is_cloud else self._server_changelogs
        for batch in paging.batches(bugs, 1000 if self._is_cloud else 100):
            changelogs = fetch([self._ids[bug.id] for bug in batch])
            yield from ((bug, self._changes(changelogs[self._ids[bug.id]])) for bug in batch)
        self._require_sign_in()

    def _cloud_changelogs(self, ids: list[str]) -> dict[str, list[Any]]:
        """An issue that never changed has none, and one changelog may run over several pages."""

        def fetch(token: str | None) -> Page:
            question = {"issueIdsOrKeys": ids, "fieldIds": list(_TRACED), "maxResults": 10_000}
            reply = self.client.post("3/changelog/bulkfetch", question | _after(token)).body
            return Page(reply.get("issueChangeLogs") or [], reply.get("nextPageToken"))

        changelogs: dict[str, list[Any]] = defaultdict(list)
        for part in paging.every(fetch):
            changelogs[part["issueId"]] += part["changeHistories"]
        return changelogs

    def _server_changelogs(self, ids: list[str]) -> dict[str, list[Any]]:
        def fetch(start: int | None) -> Page:
            question = {"jql": f"id in ({', '.join(ids)}) ORDER BY key", "startAt": start or 0}
            question |= {"fields": ["created"], "expand": ["changelog"], "maxResults": len(ids)}
            reply = self.client.post("2/search", question).body
            end = reply["startAt"] + len(reply["issues"])
            return Page(reply["issues"], end if end < reply["total"] else None)

        changelogs = {}
        for issue in paging.every(fetch):
            changelog = issue["changelog"]
            if len(changelog["histories"]) < changelog["total"]:
                query = {"fields": "created", "expand": "changelog"}
                changelog = self.client.get(f"2/issue/{issue['id']}", query).body["changelog"]
            changelogs[issue["id"]] = changelog["histories"]
        return changelogs

    def _changes(self, histories: Iterable[Any]) -> list[Change]:
        return [
            Change(
                moment(history["created"]),
                _TRACED[field],
                self._name(field, item.get("from"), item.get("fromString")),
                self._name(field, item.get("to"), item.get("toString")),
            )
            for history in sorted(histories, key=lambda history: int(history["id"]))
            for item in history["items"]
            if item.get("fieldtype") != "custom"
            and (field := item.get("fieldId") or item["field"]) in _TRACED
        ]

    def _name(self, field: str, key: str | None, name_then: str | None) -> str:
        """Today's name, since a changelog keeps the one of its day."""
        if field == "priority":
            return self._priorities.get(key or "", name_then or "")
        return self._statuses[key][0] if key and key in self._statuses else name_then or ""

    def releases(self) -> dict[str, datetime.date]:
        return {
            version["name"]: datetime.date.fromisoformat(version["releaseDate"])
            for version in self._about.get("versions") or ()
            if version["released"] and version.get("releaseDate")
        }


def _after(token: str | None) -> dict[str, str]:
    return {"nextPageToken": token} if token else {}
