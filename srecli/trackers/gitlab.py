"""GitLab."""

import datetime
from collections.abc import Sequence
from functools import partial
from typing import Any
from urllib.parse import quote, unquote

import httpx

from srecli.formats.report_log_file import Bug
from srecli.trackers import paging, service
from srecli.trackers.client import Refused
from srecli.trackers.labelled import CLOSED, OPEN, LabelledService, closing, labelling
from srecli.trackers.paging import Page
from srecli.trackers.service import Changes, Project, names_of
from srecli.trackers.timeline import Change, moment, moment_if_any

_MOVED = "moved"


class GitLab(LabelledService):
    name, title = "gitlab", "GitLab"
    address = r"://(\w+\.)?gitlab\.[^/]+/|/-/(issues|work_items|boards|milestones)"
    greeting = r"x-gitlab-|_gitlab_session"
    example = "https://gitlab.com/GROUP/PROJECT"
    variables = ("GITLAB_TOKEN",)
    token_kind = "an access token with the scope read_api, and the role of Reporter or higher"
    _root = ""
    """The project's path in the API."""

    @classmethod
    def project_at(cls, url: httpx.URL) -> Project | None:
        found = service.path_match(r"/(?!groups/)([^/]+/.+?)(?:\.git)?(?:/-/.*|/issues)?$", url)
        site = service.site_of(url)
        return Project(f"{site}/{found[1]}", site, found[1]) if found else None

    def _page(self, path: str, link: str | None, **query: str) -> Page:
        reply = self.client.get(f"{self._root}/{path}", link or {**query, "per_page": 100})
        total = reply.headers.get("x-total")
        return Page(reply.body, reply.next_page, int(total) if total else None)

    def _every(self, path: str) -> list[Any]:
        return paging.every(partial(self._page, path))

    def labels(self) -> dict[str, str]:
        try:
            return self._labels_under("", self.project.key)
        except Refused as refusal:
            # The address does not show whether its first folder is a group, or GitLab's own.
            folder, _, rest = self.project.key.partition("/")
            if refusal.status in (401, 403) or "/" not in rest:
                raise
            return self._labels_under(f"{folder}/", rest)

    def _labels_under(self, folder: str, key: str) -> dict[str, str]:
        self._root = f"{folder}api/v4/projects/{quote(unquote(key), safe='')}"
        return {str(label["id"]): label["name"] for label in self._every("labels")}

    def issues(self) -> list[Bug]:
        def fetch(link: str | None) -> Page:
            page = self._page("issues", link, scope="all", order_by="created_at", sort="desc")
            if link is None and page.total is None:
                # Above 10,000 a page carries no count.
                counted = self.client.get(f"{self._root}/issues_statistics", {"scope": "all"})
                page = page._replace(total=counted.body["statistics"]["counts"]["all"])
            return page._replace(items=list(map(_issue, page.items)))

        # A move leaves a closed copy behind, though nothing was fixed.
        return [issue for issue in paging.every_issue(fetch) if issue.resolution != _MOVED]

    def changes(self, bugs: Sequence[Bug]) -> Changes:
        return paging.several_at_a_time(self.client, self._events, bugs)

    def _events(self, bug: Bug) -> tuple[Bug, list[Change]]:
        changes = [
            closing(moment(event["created_at"]), event["state"] == "closed")
            for event in _in_order(self._every(f"issues/{bug.id}/resource_state_events"))
        ]
        if self.severities:
            changes += [
                labelling(
                    moment(event["created_at"]), event["label"]["name"], event["action"] == "add"
                )
                for event in _in_order(self._every(f"issues/{bug.id}/resource_label_events"))
                if event["label"]
            ]
        return bug, changes

    def releases(self) -> dict[str, datetime.date]:
        try:
            releases = self._every("releases")
        except Refused as refusal:
            if refusal.status == 403:  # A project may switch its releases off.
                return {}
            raise
        return {
            name: moment(release["released_at"]).date()
            for release in sorted(releases, key=lambda release: moment(release["released_at"]))
            if not release.get("upcoming_release")
            for name in names_of(release.get("milestones"), "title") or [release["tag_name"]]
        }


def _in_order(events: list[Any]) -> list[Any]:
    return sorted(events, key=lambda event: event["id"])


def _issue(issue: dict[str, Any]) -> Bug:
    kind = issue.get("issue_type") or ""
    is_duplicate = issue.get("_links", {}).get("closed_as_duplicate_of")
    return Bug(
        id=str(issue["iid"]),
        title=issue["title"],
        type="" if kind == "issue" else kind,
        status=CLOSED if issue["state"] == "closed" else OPEN,
        resolution=_MOVED if issue.get("moved_to_id") else "duplicate" if is_duplicate else "",
        milestones=names_of([issue["milestone"]], "title"),
        labels=tuple(sorted(issue["labels"])),
        created=moment(issue["created_at"]),
        closed=moment_if_any(issue["closed_at"]),
        updated=moment(issue["updated_at"]),
    )
