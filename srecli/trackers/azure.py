"""Azure DevOps, Services and Server."""

import base64
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property, partial
from itertools import pairwise
from typing import Any
from urllib.parse import quote, unquote

import httpx

from srecli import progress
from srecli.errors import InputError
from srecli.formats.report_log_file import Bug
from srecli.trackers import labels, paging, service
from srecli.trackers.choice import Choice, bug_marks, told_by
from srecli.trackers.paging import Page
from srecli.trackers.service import Changes, Listing, Project, Service
from srecli.trackers.timeline import Change, moment

_VERSION = {"api-version": "7.0"}
_STATE, _SEVERITY = "System.State", "Microsoft.VSTS.Common.Severity"
_CHANGED, _FOUND_IN = "System.ChangedDate", "Microsoft.VSTS.Build.FoundIn"
_FIELDS = (
    *("System.Title", "System.WorkItemType", _STATE, "System.Reason", "System.AreaPath"),
    *("System.IterationPath", "System.Tags", "System.CreatedDate", _CHANGED),
)
_CLOSED_CATEGORIES = ("Completed", "Removed")
"""Resolved is not among them: such a bug is still on the backlog, waiting to be verified."""
_MOST_IDS = 19_999
"""A query that would give more than 20,000 fails."""
_BATCH = 200
_FEW = 20
"""Up to this many bugs are asked for one by one, sooner than all the project's revisions."""


class AzureDevOps(Service):
    name, title = "azure", "Azure DevOps"
    address = r"://(dev\.azure\.com|[^/]+\.visualstudio\.com)/|/_(workitems|boards|backlogs|git)\b"
    greeting = r"x-tfs-|x-vss-"
    example = "https://dev.azure.com/ORGANIZATION/PROJECT"
    variables = ("AZURE_DEVOPS_EXT_PAT", "SYSTEM_ACCESSTOKEN")
    token_kind = "a personal access token that may read work items"
    options = ("types", "labels", "query")

    @classmethod
    def project_at(cls, url: httpx.URL) -> Project | None:
        pattern = r"(.*?)/([^/_][^/]*)(?:/_|$)"
        if url.host == "dev.azure.com":  # A team's name may follow the project's.
            pattern = r"(/[^/]+)/([^/_][^/]*)"
        if (found := service.path_match(pattern, url)) is None:
            return None
        root = f"{service.site_of(url)}{found[1]}/{found[2]}"
        return Project(root, f"{root}/_apis/wit", unquote(found[2]))

    @classmethod
    def signed(cls, token: str) -> dict[str, str]:
        return {"Authorization": f"Basic {base64.b64encode(f':{token}'.encode()).decode()}"}

    def _get(self, path: str, query: dict[str, Any] | None = None) -> Any:
        return self.client.get(path, _VERSION | (query or {})).body

    @cached_property
    def _types(self) -> dict[str, set[str]]:
        """The fields of each type of work item."""
        with self.finding_project():
            types = self._get("workitemtypes")["value"]
        return {kind["name"]: {f["referenceName"] for f in kind["fields"]} for kind in types}

    @cached_property
    def _revisions(self) -> dict[str, int]:
        """How many each listed bug has."""
        return {}

    def _known(self, *fields: str) -> list[str]:
        """A request for a field that no type has would fail."""
        return [field for field in fields if any(field in own for own in self._types.values())]

    def listing(self, choice: Choice) -> Listing:
        types, marks = bug_marks(choice, self._types)
        ways = [f"[System.WorkItemType] = {_literal(name)}" for name in types]
        ways += [f"[System.Tags] CONTAINS {_literal(name)}" for name in marks]
        ids = self._ids(" OR ".join(ways), choice.query or "")
        bugs: list[Bug] = []
        for batch in progress.tracked(paging.batches(ids, _BATCH), "Listing the issues"):
            question = {"ids": batch, "fields": [*_FIELDS, *self._known(_SEVERITY, _FOUND_IN)]}
            items = self.client.post("workitemsbatch", question, _VERSION).body["value"]
            if len(items) != len(batch):
                cause = f"the tracker gave {len(items)} of the {len(batch)} work items asked for"
                raise InputError(cause, "Try again")
            self._revisions.update({str(item["id"]): item["rev"] for item in items})
            bugs += map(_work_item, items)
        closed, severities = self._definitions(sorted({*types, *(bug.type for bug in bugs)}))
        return Listing(
            bugs=bugs,
            told_by=told_by(types, marks, choice.query),
            left_out=max(len(self._ids()) - len(bugs), 0),
            closed_statuses=closed,
            severities=severities,
            names={},
        )

    def _ids(self, *conditions: str) -> list[int]:
        where = ["[System.TeamProject] = @project", *(f"({each})" for each in conditions if each)]

        def fetch(after: int | None) -> Page:
            wiql = " AND ".join([*where, f"[System.Id] > {after or 0}"])
            question = {
                "query": f"SELECT [System.Id] FROM WorkItems WHERE {wiql} ORDER BY [System.Id]"
            }
            reply = self.client.post("wiql", question, _VERSION | {"$top": _MOST_IDS}).body
            ids = [item["id"] for item in reply["workItems"]]
            return Page(ids, ids[-1] if len(ids) == _MOST_IDS else None)

        return paging.every(fetch)

    def _definitions(self, types: Sequence[str]) -> tuple[set[str], list[str]]:
        """The states that are closed for every type that has them, and the severities."""
        closed: set[str] = set()
        still_open: set[str] = set()
        severities: set[str] = set()
        for name in types:
            path = f"workitemtypes/{quote(name, safe='')}"
            for state in self._get(f"{path}/states")["value"]:
                (closed if state["category"] in _CLOSED_CATEGORIES else still_open).add(
                    state["name"]
                )
            if _SEVERITY in self._types[name]:
                field = self._get(f"{path}/fields/{_SEVERITY}", {"$expand": "allowedValues"})
                severities.update(field["allowedValues"])
        return closed - still_open, labels.worst_first(severities)

    def changes(self, bugs: Sequence[Bug]) -> Changes:
        in_bulk = self._every_revision(bugs) if len(bugs) > _FEW else {}
        for bug in bugs:
            revisions = in_bulk.get(bug.id, {})
            # The bulk lacks those from when the bug had another type, or another project.
            if not revisions.keys() >= set(range(1, self._revisions[bug.id] + 1)):
                own = paging.every(partial(self._own_revisions, bug))
                revisions = {revision["rev"]: _snapshot(revision) for revision in own}
            yield bug, _changes([revisions[number] for number in sorted(revisions)])

    def _every_revision(self, bugs: Sequence[Bug]) -> dict[str, dict[int, tuple[str, str, str]]]:
        fields = ",".join([_STATE, _CHANGED, *self._known(_SEVERITY)])
        query = {"fields": fields, "types": ",".join(sorted({bug.type for bug in bugs}))}

        def fetch(token: str | None) -> Page:
            reply = self._get("reporting/workitemrevisions", query | {"continuationToken": token})
            # The last batch has a token too, to wait for later revisions with.
            return Page(
                reply["values"], None if reply["isLastBatch"] else reply["continuationToken"]
            )

        revisions: dict[str, dict[int, tuple[str, str, str]]] = defaultdict(dict)
        for page in paging.pages(fetch):
            for revision in page.items:
                revisions[str(revision["id"])][revision["rev"]] = _snapshot(revision)
        return revisions

    def _own_revisions(self, bug: Bug, skip: int | None) -> Page:
        query = {"$top": _BATCH, "$skip": skip or 0}
        revisions = self._get(f"workitems/{bug.id}/revisions", query)["value"]
        end = (skip or 0) + len(revisions)
        return Page(revisions, end if end < self._revisions[bug.id] else None)


def _literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def _work_item(item: dict[str, Any]) -> Bug:
    fields = item["fields"]
    return Bug(
        id=str(item["id"]),
        title=fields["System.Title"],
        type=fields["System.WorkItemType"],
        status=fields[_STATE],
        resolution=fields.get("System.Reason", ""),
        severity=fields.get(_SEVERITY, ""),
        components=_below_project(fields["System.AreaPath"]),
        versions=(fields[_FOUND_IN],) if fields.get(_FOUND_IN) else (),
        milestones=_below_project(fields["System.IterationPath"]),
        labels=tuple(sorted(filter(None, fields.get("System.Tags", "").split("; ")))),
        created=moment(fields["System.CreatedDate"]),
        updated=moment(fields[_CHANGED]),
    )


def _below_project(path: str) -> tuple[str, ...]:
    return tuple(path.split("\\", 1)[1:])


def _snapshot(revision: dict[str, Any]) -> tuple[str, str, str]:
    fields = revision["fields"]
    return fields[_CHANGED], fields[_STATE], fields.get(_SEVERITY, "")


def _changes(snapshots: Sequence[tuple[str, str, str]]) -> list[Change]:
    changes = []
    for (_, state, severity), (changed, *now) in pairwise([snapshots[0], *snapshots]):
        changes.append(Change(moment(changed), "status", state, now[0]))
        changes.append(Change(moment(changed), "severity", severity, now[1]))
    return changes
