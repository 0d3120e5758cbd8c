"""From the changes that a tracker records to a bug's history."""

import datetime
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from srecli.formats.report_log_file import Bug, Entry, History

_MILLISECONDS_FROM = 1e11
"""In seconds this would be the year 5138, and in milliseconds it is 1973."""


class Change(NamedTuple):
    time: datetime.datetime
    field: Literal["status", "severity", "label"]
    old: str
    new: str
    """A label that is added has no `old`, and one that is removed no `new`."""


def moment(stamp: str | float) -> datetime.datetime:
    """An ISO or Unix time, in UTC and to the second."""
    if isinstance(stamp, str) and not stamp.isdecimal():
        time = datetime.datetime.fromisoformat(stamp)
        time = time if time.tzinfo else time.replace(tzinfo=datetime.UTC)
    else:
        seconds = float(stamp) / 1000 if float(stamp) > _MILLISECONDS_FROM else float(stamp)
        time = datetime.datetime.fromtimestamp(seconds, datetime.UTC)
    return time.astimezone(datetime.UTC).replace(microsecond=0)


def moment_if_any(stamp: str | None) -> datetime.datetime | None:
    return moment(stamp) if stamp else None


def worst_of(labels: Collection[str], scale: Sequence[str]) -> str:
    return next((severity for severity in scale if severity in labels), "")


def with_history(
    bug: Bug, changes: Iterable[Change], closed: Collection[str], scale: Sequence[str]
) -> Bug:
    """The bug with its histories, which end as it stands today whatever the tracker left out."""
    changes = sorted(changes, key=lambda change: change.time)
    statuses = _entries(bug, [change for change in changes if change.field == "status"], "")
    if bug.status in closed and statuses[-1].value not in closed:
        # An import closes a bug without a trace. It was closed by its last change at the latest.
        is_dated = bug.closed is not None and bug.closed >= statuses[-1].time
        statuses.append(Entry(bug.closed if bug.closed and is_dated else bug.updated, bug.status))
    regradings = [change for change in changes if change.field == "severity"]
    regradings += _regradings_by_label(bug, changes, scale)
    status_history = _ending_in(statuses, bug.status)
    return replace(
        bug,
        closed=_closed_since(status_history, closed),
        status_history=status_history,
        severity_history=_ending_in(_entries(bug, regradings, bug.severity), bug.severity),
    )


def _entries(bug: Bug, changes: Sequence[Change], unchanged: str) -> list[Entry]:
    first = Entry(bug.created, changes[0].old if changes else unchanged)
    return [first, *(Entry(change.time, change.new) for change in changes)]


def _regradings_by_label(bug: Bug, changes: Sequence[Change], scale: Sequence[str]) -> list[Change]:
    """Worked out backwards from today's labels: a bug may have had some from the start."""
    labels, regradings = set(bug.labels), []
    for change in reversed(changes):
        if change.field == "label":
            after = worst_of(labels, scale)
            labels = (labels - {change.new}) | {change.old}
            regradings.append(Change(change.time, "severity", worst_of(labels, scale), after))
    return regradings[::-1]


def _ending_in(entries: Sequence[Entry], today: str) -> History:
    """The entries that last a second or more, and differ from the one before.

    A value may be renamed or replaced without a trace, so the last takes the name of today's.
    """
    history: list[Entry] = []
    time = entries[0].time
    for entry in (*entries[:-1], entries[-1]._replace(value=today)):
        time = max(time, entry.time)
        if history and history[-1].time == time:
            history.pop()
        if not history or history[-1].value != entry.value:
            history.append(Entry(time, entry.value))
    return tuple(history)


def _closed_since(history: History, closed: Collection[str]) -> datetime.datetime | None:
    since = None
    for time, status in history:
        since = (since or time) if status in closed else None
    return since
