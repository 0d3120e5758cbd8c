"""Pulling a project's bugs from its tracker."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from srecli.api.display import Displayable
from srecli.trackers import pulling
from srecli.trackers.choice import Choice

if TYPE_CHECKING:
    from srecli.render.views.base import View

Names = str | Sequence[str] | None


class Pulled(Displayable, pulling.Pull):
    """What a pull took, and what it left. `read` takes its `file`."""

    __repr__ = Displayable.__repr__

    def _view(self) -> "View":
        from srecli.render.views.pull import PullView

        return PullView(self)


def pull(
    url: str,
    output: str | os.PathLike[str] = "bugs.csv",
    *,
    tracker: str | None = None,
    types: Names = None,
    labels: Names = None,
    query: str | None = None,
    severity_labels: Names = None,
    allow_http: bool = False,
) -> Pulled:
    """Write a project's bugs, each with its history, to a report log.

    The token comes from SRECLI_TOKEN, or from the tracker's usual variable. If anything fails,
    the file stays as it was.

    Args:
        url: Any page of the project in its tracker.
        output: The report log. If it is there already, only what changed is fetched.
        tracker: github, jira, gitlab, azure, redmine, gitea or forgejo, where the URL does not say.
        types: The types of issue that are bugs, or ``all`` for every issue.
        labels: The labels that mark a bug.
        query: The tracker's own query for the bugs: JQL, a WIQL condition, or Redmine's filters.
        severity_labels: The labels of the severities, the worst first.
        allow_http: Send the token over plain HTTP.
    """
    choice = Choice(
        types=_names(types),
        labels=_names(labels),
        query=query,
        severity_labels=_names(severity_labels),
    )
    return Pulled._of(pulling.pull(url, os.fspath(output), tracker, choice, allow_http))


def _names(given: Names) -> tuple[str, ...]:
    names = given.split(",") if isinstance(given, str) else given or ()
    return tuple(name.strip() for name in names if name.strip())
