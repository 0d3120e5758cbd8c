"""Redmine."""

import datetime
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Literal

import httpx

from srecli.errors import InputError
from srecli.formats.report_log_file import Bug
from srecli.trackers import labels, paging, service
from srecli.trackers.choice import Choice, bug_marks, told_by
from srecli.trackers.client import Refused
from srecli.trackers.paging import Page
from srecli.trackers.service import Changes, Listing, Project, Service, names_of
from srecli.trackers.timeline import Change, moment, moment_if_any

_FIELDS: dict[str, Literal["status", "severity"]] = {
    "status_id": "status",
    "priority_id": "severity",
}
_OVERRULING = ("status_id", "query_id", "f[]")
"""Parameters of a query that would set aside the filter for open and closed issues alike."""


class Redmine(Service):
    name, title = "redmine", "Redmine"
    address = r"://(\w+\.)?redmine\.[^/]+/"
    greeting = r"redmine"
    example = "https://redmine.example.com/projects/IDENTIFIER"
    variables = ("REDMINE_API_KEY",)
    token_kind = "the API access key from My account"
    options = ("types", "query")

    @classmethod
    def project_at(cls, url: httpx.URL) -> Project | None:
        found = service.path_match(r"(.*?)/projects/([^/]+)", url)
        if found is None:
            return None
        root = service.site_of(url) + found[1]
        return Project(f"{root}/projects/{found[2]}", root, found[2])

    @classmethod
    def signed(cls, token: str) -> dict[str, str]:
        return {"X-Redmine-API-Key": token}

    def _require_sign_in(self) -> None:
        """Elsewhere a key that is not taken gives the public issues, as if they were all."""
        if self.client.credentials.variable is None:
            return
        try:
            self.client.get("users/current.json")
        except Refused as refusal:
            if refusal.status != 403:
                raise
            raise InputError(
                f"the REST API of {self.client.site} is switched off",
                "Ask its administrator to tick Enable REST web service, under Administration, "
                "Settings, API",
            ) from None

    @cached_property
    def _statuses(self) -> list[Any]:
        return self.client.get("issue_statuses.json").body["issue_statuses"]

    @cached_property
    def _priorities(self) -> list[Any]:
        """The mildest first."""
        return self.client.get("enumerations/issue_priorities.json").body["issue_priorities"]

    @cached_property
    def _names(self) -> dict[str, str]:
        kinds = {"status_id": self._statuses, "priority_id": self._priorities}
        return {f"{kind} {e['id']}": e["name"] for kind, entries in kinds.items() for e in entries}

    def _issues(self, **query: Any) -> Any:
        path = f"projects/{self.project.key}/issues.json"
        return self.client.get(path, query | {"status_id": "*", "sort": "id:desc"}).body

    def listing(self, choice: Choice) -> Listing:
        self._require_sign_in()
        with self.finding_project():
            everything = self._issues(limit=1)["total_count"]
        kinds = {e["name"]: e["id"] for e in self.client.get("trackers.json").body["trackers"]}
        types, _ = bug_marks(choice, kinds)
        query = _filters(choice.query)
        if types:
            query["tracker_id"] = "|".join(str(kinds[name]) for name in types)

        def fetch(offset: int | None) -> Page:
            reply = self._issues(**query | {"limit": 100, "offset": offset or 0})
            end, total = reply["offset"] + len(reply["issues"]), reply["total_count"]
            return Page(list(map(_issue, reply["issues"])), end if end < total else None, total)

        bugs = paging.every_issue(fetch)
        self._require_sign_in()
        priorities = [entry["name"] for entry in reversed(self._priorities)]
        return Listing(
            bugs=bugs,
            told_by=told_by(types, (), choice.query),
            left_out=max(everything - len(bugs), 0),
            closed_statuses={entry["name"] for entry in self._statuses if entry.get("is_closed")},
            severities=[name for name in priorities if not labels.is_no_severity(name)],
            names=self._names,
        )

    def changes(self, bugs: Sequence[Bug]) -> Changes:
        return paging.several_at_a_time(self.client, self._journals, bugs)

    def _journals(self, bug: Bug) -> tuple[Bug, list[Change]]:
        issue = self.client.get(f"issues/{bug.id}.json", {"include": "journals"}).body["issue"]
        changes = []
        # A user may have them shown the newest first.
        for journal in sorted(issue["journals"], key=lambda journal: journal["id"]):
            for detail in journal["details"]:
                if detail["property"] == "attr" and (field := detail["name"]) in _FIELDS:
                    ids = detail.get("old_value"), detail.get("new_value")
                    names = (self._names.get(f"{field} {each}", "") for each in ids)
                    changes.append(Change(moment(journal["created_on"]), _FIELDS[field], *names))
        return bug, changes

    def releases(self) -> dict[str, datetime.date]:
        versions = self.client.get(f"projects/{self.project.key}/versions.json").body["versions"]
        return {
            version["name"]: datetime.date.fromisoformat(version["due_date"])
            for version in versions
            if version["status"] == "closed" and version.get("due_date")
        }


def _filters(query: str | None) -> dict[str, Any]:
    filters = httpx.QueryParams((query or "").lstrip("?"))
    if "key" in filters or not all(filters.values()) or filters.keys() & _OVERRULING:
        raise InputError(
            "--query for Redmine takes plain filters, and none by status or saved query: those "
            "would hide the closed bugs",
            'Write it as in --query "tracker_id=1&category_id=3"',
        )
    return dict(filters)


def _issue(issue: dict[str, Any]) -> Bug:
    return Bug(
        id=str(issue["id"]),
        title=issue["subject"],
        type=issue["tracker"]["name"],
        status=issue["status"]["name"],
        severity=issue["priority"]["name"],
        components=names_of([issue.get("category")]),
        milestones=names_of([issue.get("fixed_version")]),
        created=moment(issue["created_on"]),
        closed=moment_if_any(issue.get("closed_on")),
        updated=moment(issue["updated_on"]),
    )
