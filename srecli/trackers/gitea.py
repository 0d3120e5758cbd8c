"""Gitea and Forgejo."""

import datetime
from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

import httpx

from srecli.formats.report_log_file import Bug
from srecli.trackers import paging, service
from srecli.trackers.client import Refused
from srecli.trackers.labelled import CLOSED, OPEN, LabelledService, closing, labelling
from srecli.trackers.paging import Page
from srecli.trackers.service import Changes, Project, names_of
from srecli.trackers.timeline import Change, moment, moment_if_any

_PAGES = "issues|pulls|milestones?|labels|releases|tags|src|commits?|projects|wiki|activity|actions"


class Gitea(LabelledService):
    name, title = "gitea", "Gitea or Forgejo"
    address = r"://(codeberg\.org|(\w+\.)?(gitea|forgejo)\.[^/]+)/"
    greeting = r"i_like_gitea|gitea_incredible|forgejo"
    example = "https://codeberg.org/OWNER/REPOSITORY"
    variables = ("GITEA_TOKEN", "FORGEJO_TOKEN")
    token_kind = "an access token that may read issues and the repository"

    @classmethod
    def project_at(cls, url: httpx.URL) -> Project | None:
        found = service.path_match(
            rf"(.*?)/([^/]+/[^/]+?)(?:\.git)?(?:/(?:{_PAGES})(?:/|$)|$)", url
        )
        if found is None:
            return None
        root = service.site_of(url) + found[1]
        return Project(f"{root}/{found[2]}", f"{root}/api/v1", found[2])

    @classmethod
    def signed(cls, token: str) -> dict[str, str]:
        return {"Authorization": f"token {token}"}

    @cached_property
    def _page_size(self) -> int:
        """A larger page would be cut to this without a word."""
        return int(self.client.get("settings/api").body["max_response_items"])

    def _page(self, path: str, number: int | None, **query: str) -> Page:
        number, size = number or 1, self._page_size
        reply = self.client.get(path, {**query, "limit": size, "page": number})
        total = int(reply.headers["x-total-count"])
        return Page(reply.body, number + 1 if reply.body and number * size < total else None, total)

    def _every(self, path: str) -> list[Any]:
        """Of a list that the repository may lack, or keep from this token."""
        try:
            return paging.every(partial(self._page, path))
        except Refused as refusal:
            if refusal.status in (403, 404):
                return []
            raise

    def labels(self) -> dict[str, str]:
        own = paging.every(partial(self._page, f"repos/{self.project.key}/labels"))
        shared = self._every(f"orgs/{self.project.key.partition('/')[0]}/labels")
        return {str(label["id"]): label["name"] for label in own + shared}

    def issues(self) -> list[Bug]:
        def fetch(number: int | None) -> Page:
            page = self._page(
                f"repos/{self.project.key}/issues", number, state="all", type="issues"
            )
            return page._replace(items=list(map(_issue, page.items)))

        return paging.every_issue(fetch)

    def changes(self, bugs: Sequence[Bug]) -> Changes:
        return paging.several_at_a_time(self.client, self._timeline, bugs)

    def _timeline(self, bug: Bug) -> tuple[Bug, list[Change]]:
        path = f"repos/{self.project.key}/issues/{bug.id}/timeline"

        def fetch(number: int | None) -> Page:
            number = number or 1
            events = self.client.get(path, {"limit": self._page_size, "page": number}).body or []
            # It gives no count, and drops from a page the mentions that the token may not see.
            return Page(events, number + 1 if len(events) > self._page_size / 2 else None)

        changes = []
        for event in filter(None, paging.every(fetch)):
            time = moment(event["created_at"])
            if event["type"] in ("close", "reopen"):
                changes.append(closing(time, event["type"] == "close"))
            elif event["type"] == "label" and event["label"]:
                changes.append(labelling(time, event["label"]["name"], bool(event["body"])))
        return bug, changes

    def releases(self) -> dict[str, datetime.date]:
        return {
            release["tag_name"]: moment(release["published_at"]).date()
            for release in self._every(f"repos/{self.project.key}/releases")
            if not (release["draft"] or release["prerelease"])
        }


def _issue(issue: dict[str, Any]) -> Bug:
    return Bug(
        id=str(issue["number"]),
        title=issue["title"],
        status=CLOSED if issue["state"] == "closed" else OPEN,
        milestones=names_of([issue["milestone"]], "title"),
        labels=names_of(issue["labels"]),
        created=moment(issue["created_at"]),
        closed=moment_if_any(issue["closed_at"]),
        updated=moment(issue["updated_at"]),
    )
