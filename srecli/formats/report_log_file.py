"""The report log as it is stored, format version 1. docs/reference/pull.md describes it."""

import csv
import datetime
import io
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from srecli.errors import InputError

VERSION = 1
COLUMNS = (
    *("id", "title", "type", "status", "resolution", "severity"),
    *("components", "versions", "milestones", "labels", "created", "closed", "updated"),
    *("status history", "severity history"),
)
MARK = "# srecli report log"
_FIRST_LINE = re.compile(rf"{MARK}\W+version (\d{{1,9}})")
_PULL_AGAIN = "Delete the file, and run srecli pull again"

_FORMULA_STARTS = ("=", "+", "-", "@", "'")
_UNSAFE = (
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufeff]"  # invisible
    r"|\\(?=u[0-9a-f]{4})"  # would read as an escape
    r"|\A\s|\s\Z"  # a spreadsheet trims them
    r"|;(?=[\s\"]*[-=+@])"  # starts a formula where cells are split at semicolons
)
_UNSAFE_IN_TEXT = re.compile(_UNSAFE)
_UNSAFE_IN_NAME = re.compile(rf'{_UNSAFE}|[,;"]')
_ESCAPE = re.compile(r"\\u([0-9a-f]{4})")


class Entry(NamedTuple):
    """What a field of a bug was from this time on. An empty value is none, or unknown."""

    time: datetime.datetime
    value: str


History = tuple[Entry, ...]


@dataclass(frozen=True, kw_only=True, slots=True)
class Bug:
    """A report as it stands today, and how it came to. Times are in UTC, to the second."""

    id: str
    title: str
    type: str = ""
    status: str
    resolution: str = ""
    severity: str = ""
    components: tuple[str, ...] = ()
    versions: tuple[str, ...] = ()
    """Those that it was reported against."""
    milestones: tuple[str, ...] = ()
    """Those that its fix is planned for."""
    labels: tuple[str, ...] = ()
    created: datetime.datetime
    closed: datetime.datetime | None = None
    updated: datetime.datetime
    status_history: History = ()
    severity_history: History = ()


@dataclass(frozen=True, kw_only=True)
class StoredLog:
    tracker: str
    url: str
    told_by: str
    """How the bugs were told from the other issues."""
    closed_statuses: tuple[str, ...]
    severities: tuple[str, ...]
    """The tracker's scale, the worst first."""
    releases: Mapping[str, datetime.date]
    count: int
    """The bugs that were pulled, which are more than `bugs` if the file has lost rows."""
    checksum: str
    """Of the rows, and of the tracker's definitions by which they were written."""
    bugs: tuple[Bug, ...]


def as_bytes(log: StoredLog) -> bytes:
    """With the byte-order mark that Excel needs to read UTF-8."""
    releases = sorted((day, name) for name, day in log.releases.items())
    facts = {
        "tracker": log.tracker,
        "url": name_cell(log.url),
        "bugs": name_cell(log.told_by),
        "count": log.count,
        "closed statuses": _list_cell(log.closed_statuses),
        "severities": _list_cell(log.severities),
        "releases": ", ".join(f"{day} {name_cell(name)}" for day, name in releases),
        "checksum": log.checksum,
    }
    head = [f"{MARK}, version {VERSION}"]
    head += [f"# {key}: {value}".rstrip() for key, value in facts.items()]
    return "\n".join([*head, "", table_text(log.bugs)]).encode("utf-8-sig")


def table_text(bugs: Iterable[Bug]) -> str:
    writer = csv.writer(text := io.StringIO(), lineterminator="\n")
    writer.writerow(COLUMNS)
    writer.writerows(map(_row, bugs))
    return text.getvalue()


def _row(bug: Bug) -> list[str]:
    return [
        name_cell(bug.id),
        _cell(bug.title, _UNSAFE_IN_TEXT),
        *map(name_cell, (bug.type, bug.status, bug.resolution, bug.severity)),
        *map(_list_cell, (bug.components, bug.versions, bug.milestones, bug.labels)),
        *map(_time_cell, (bug.created, bug.closed, bug.updated)),
        *map(_history_cell, (bug.status_history, bug.severity_history)),
    ]


def name_cell(name: str) -> str:
    """A name as the log spells it: with no comma, so that it can stand in a list or an option."""
    return _cell(name, _UNSAFE_IN_NAME)


def _cell(text: str, unsafe: re.Pattern[str]) -> str:
    text = unsafe.sub(lambda found: f"\\u{ord(found[0]):04x}", text)
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text


def _list_cell(names: Iterable[str]) -> str:
    return ", ".join(map(name_cell, names))


def _time_cell(time: datetime.datetime | None) -> str:
    return "" if time is None else time.isoformat().replace("+00:00", "Z")


def _history_cell(history: History) -> str:
    return ", ".join(f"{_time_cell(time)} {name_cell(value)}".rstrip() for time, value in history)


def parsed(text: str) -> StoredLog:
    """The log in this text, which a spreadsheet may have saved again."""
    _require_known_version(text)
    facts: dict[str, str] = {}
    rows = _rows(text)
    header: list[str] = []
    for _, cells in rows:
        if cells[0].startswith("#"):
            key, _colon, value = ",".join(cells).rstrip(",").partition(":")
            facts[key.lstrip("# ")] = value.strip()
        elif facts:
            header = [cell.lower() for cell in cells]
            break
    if missing := [column for column in COLUMNS if column not in header]:
        raise InputError(f"the report log has lost its column {missing[0]!r}", _PULL_AGAIN)
    bugs = tuple(_bug(dict(zip(header, cells, strict=False)), line) for line, cells in rows)
    try:
        return StoredLog(
            tracker=facts["tracker"],
            url=_text(facts["url"]),
            told_by=_text(facts["bugs"]),
            closed_statuses=_list(facts["closed statuses"]),
            severities=_list(facts["severities"]),
            releases={
                name: datetime.date.fromisoformat(day) for day, name in _pairs(facts["releases"])
            },
            count=int(facts["count"]),
            checksum=facts["checksum"],
            bugs=bugs,
        )
    except (KeyError, ValueError):
        raise InputError(
            "the lines above the report log's table are damaged", _PULL_AGAIN
        ) from None


def _require_known_version(text: str) -> None:
    first = _FIRST_LINE.search(text)
    if first is None:
        raise InputError("the report log does not say its version", _PULL_AGAIN, line=1)
    if int(first[1]) != VERSION:
        raise InputError(
            f"this report log is of format version {first[1]}, and this srecli reads only "
            f"version {VERSION}",
            "Upgrade srecli",
            line=1,
        )


def _rows(text: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that holds something, with its line."""
    delimiter = re.search(r'\bid"?([,;\t])"?title\b', text)
    csv.field_size_limit(max(len(text), csv.field_size_limit()))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter[1] if delimiter else ",")
    for cells in reader:
        if any(cells := [cell.strip() for cell in cells]):
            yield reader.line_num, cells


def _bug(cells: Mapping[str, str], line: int) -> Bug:
    try:
        bug = Bug(
            id=_text(cells["id"]),
            title=_text(cells["title"]),
            type=_text(cells["type"]),
            status=_text(cells["status"]),
            resolution=_text(cells["resolution"]),
            severity=_text(cells["severity"]),
            components=_list(cells["components"]),
            versions=_list(cells["versions"]),
            milestones=_list(cells["milestones"]),
            labels=_list(cells["labels"]),
            created=_time(cells["created"]),
            closed=_time(cells["closed"]) if cells["closed"] else None,
            updated=_time(cells["updated"]),
            status_history=_history(cells["status history"]),
            severity_history=_history(cells["severity history"]),
        )
    except (KeyError, ValueError):
        raise InputError("the report log's row is damaged", _PULL_AGAIN, line=line) from None
    for field, history in ("status", bug.status_history), ("severity", bug.severity_history):
        if not history or history[-1].value != getattr(bug, field):
            raise InputError(
                f"the {field} of {bug.id[:40]} is not the one that its history ends with",
                f"Make the change in the tracker. {_PULL_AGAIN}",
                line=line,
            )
    return bug


def _text(cell: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), cell.removeprefix("'"))


def _items(cell: str) -> list[str]:
    return [item.strip() for item in cell.split(",") if item.strip()]


def _list(cell: str) -> tuple[str, ...]:
    return tuple(map(_text, _items(cell)))


def _pairs(cell: str) -> Iterator[tuple[str, str]]:
    """Each time or date in a list, with the name after it."""
    for item in _items(cell):
        when, _space, name = item.partition(" ")
        yield when, _text(name)


def _time(cell: str) -> datetime.datetime:
    time = datetime.datetime.fromisoformat(cell)
    return time if time.tzinfo else time.replace(tzinfo=datetime.UTC)


def _history(cell: str) -> History:
    return tuple(Entry(_time(time), value) for time, value in _pairs(cell))
