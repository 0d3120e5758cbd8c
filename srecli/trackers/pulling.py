"""One pull: list the bugs, fetch the histories that changed, and write the log whole."""

import datetime
import hashlib
import json
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import httpx

from srecli import progress, wording
from srecli.data.result import internal
from srecli.errors import InputError, blaming
from srecli.files import write_whole
from srecli.formats import report_log_file
from srecli.formats.report_log import stored_in
from srecli.formats.report_log_file import Bug, StoredLog
from srecli.formats.sources.content import Content
from srecli.trackers import connection
from srecli.trackers.choice import Choice
from srecli.trackers.client import Client, Credentials
from srecli.trackers.service import Listing, Project, Service
from srecli.trackers.timeline import with_history


@dataclass(frozen=True, kw_only=True)
class SeverityCount:
    """The bugs of one severity. Those that have none, or one outside the scale, have no level."""

    level: int | None
    severity: str | None
    bugs: int
    open: int


@dataclass(frozen=True, kw_only=True)
class Differences:
    """The ids of the bugs that differ from those of the last pull."""

    new: tuple[str, ...]
    changed: tuple[str, ...]
    gone: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Pull:
    file: str
    url: str
    tracker: str
    settings: Mapping[str, Any] = internal()
    """The keywords that would pull the same again."""
    bugs: int
    open: int
    told_by: str
    left_out: int
    severities: tuple[SeverityCount, ...]
    releases: Mapping[str, datetime.date]
    since: Differences | None
    requests: int
    warnings: tuple[str, ...]


def pull(address: str, file: str, tracker: str | None, choice: Choice, allow_http: bool) -> Pull:
    url = connection.address_of(address)
    kind, project = connection.service_at(url, tracker)
    given = {key: value for key, value in asdict(choice).items() if value}
    _require_options(kind, given)
    earlier = _earlier_log(file, project)
    credentials = connection.credentials_for(kind, project)
    with (
        Client(project.api, credentials, allow_http=allow_http) as client,
        _expecting(kind, client),
    ):
        service = kind(client, project, is_first_pull=earlier is None)
        listing = service.listing(choice)
        if earlier:
            _refuse_hidden_bugs(file, earlier, listing, credentials)
        releases = service.releases()
        bugs = _with_histories(service, listing, earlier)
    statuses = {entry.value for bug in bugs for entry in bug.status_history}
    log = StoredLog(
        tracker=kind.name,
        url=project.url,
        told_by=listing.told_by,
        closed_statuses=tuple(sorted(statuses.intersection(listing.closed_statuses))),
        severities=tuple(listing.severities),
        releases=releases,
        count=len(bugs),
        checksum=_checksum(bugs, listing),
        bugs=bugs,
    )
    _write(file, report_log_file.as_bytes(log))
    since = _since(earlier.bugs, bugs) if earlier else None
    lists = {key: list(value) for key, value in given.items() if isinstance(value, tuple)}
    return Pull(
        file=file,
        url=project.url,
        tracker=kind.name,
        settings={"url": project.url, "tracker": kind.name, **given, **lists},
        bugs=len(bugs),
        open=sum(bug.closed is None for bug in bugs),
        told_by=listing.told_by,
        left_out=listing.left_out,
        severities=_severity_counts(log),
        releases=dict(sorted(releases.items(), key=lambda release: release[::-1])),
        since=since,
        requests=client.requests,
        warnings=(*listing.warnings, *_warnings(url, client, log, earlier, since)),
    )


def _require_options(kind: type[Service], given: Iterable[str]) -> None:
    def flag(name: str) -> str:
        return f"--{name.replace('_', '-')}"

    for name in given:
        if name not in kind.options:
            raise InputError(
                f"{flag(name)} does not apply to {kind.title}",
                f"Its options are {wording.listed(list(map(flag, kind.options)))}",
            )


def _earlier_log(file: str, project: Project) -> StoredLog | None:
    """What the file holds now. Nothing is replaced but a log of the same project."""
    path, remedy = Path(file), "Choose another name with --output"
    if file == "-" or (path.exists() and not path.is_file()) or not path.parent.is_dir():
        raise InputError(f"the report log needs a file, and {file} cannot be one", remedy)
    if not path.exists() or not path.stat().st_size:
        return None
    with blaming(file):
        log = stored_in(Content(path))
        if log is None or log.url.casefold() != project.url.casefold():
            what = "no report log" if log is None else f"the report log of {log.url}"
            raise InputError(f"this file is {what}, and would be lost", f"{remedy}, or delete it")
    return log


def _refuse_hidden_bugs(
    file: str, earlier: StoredLog, listing: Listing, credentials: Credentials
) -> None:
    """Bugs that the tracker has only stopped showing must not pass for deleted ones."""
    gone = {bug.id for bug in earlier.bugs} - {bug.id for bug in listing.bugs}
    if gone and not listing.bugs:
        raise InputError(
            f"the tracker now shows no bug at all, and {file} holds {len(gone):,}",
            "Check the token, and how the bugs are chosen. If it is true, delete the file",
        )
    if gone and credentials.variable is None:
        raise InputError(
            f"without a token the tracker does not show {len(gone):,} of the bugs in {file}",
            f"{credentials.advice}. If they are truly gone, delete the file",
        )


@contextmanager
def _expecting(kind: type[Service], client: Client) -> Iterator[None]:
    """A reply that lacks what the service's documentation promises is bad input."""
    try:
        yield
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        detail = client.quoted(f"{type(error).__name__}: {error}")
        raise InputError(
            f"{client.site} did not answer as {kind.title} does ({detail})",
            "Check the address and --tracker, and try again",
        ) from None


def _with_histories(
    service: Service, listing: Listing, earlier: StoredLog | None
) -> tuple[Bug, ...]:
    """A history is kept only if neither its bug, nor the file, nor any definition has changed."""
    is_intact = earlier and earlier.checksum == _checksum(earlier.bugs, listing)
    known = {_as_listed(bug): bug for bug in earlier.bugs} if earlier and is_intact else {}
    definitions = listing.closed_statuses, listing.severities
    bugs, stale = [], []
    for bug in listing.bugs:
        if unchanged := known.get(_as_listed(bug)):
            bugs.append(unchanged)
        elif bug.updated == bug.created:
            bugs.append(with_history(bug, (), *definitions))
        else:
            stale.append(bug)
    with progress.running("Fetching the histories", len(stale)) as loop:
        for bug, changes in service.changes(stale):
            bugs.append(with_history(bug, changes, *definitions))
            loop.done += 1
    return tuple(sorted(bugs, key=lambda bug: (bug.created, _number_of(bug), bug.id)))


def _as_listed(bug: Bug) -> Bug:
    return replace(bug, closed=None, status_history=(), severity_history=())


def _number_of(bug: Bug) -> int:
    return int(re.sub(r".*\D", "", bug.id) or 0)


def _checksum(bugs: Iterable[Bug], listing: Listing) -> str:
    definitions = [listing.names, sorted(listing.closed_statuses), listing.severities]
    text = json.dumps(definitions, sort_keys=True) + report_log_file.table_text(bugs)
    return hashlib.sha256(text.encode()).hexdigest()


def _write(file: str, content: bytes) -> None:
    try:
        write_whole(Path(os.path.realpath(file)), content)
    except OSError as error:
        raise InputError(
            f"cannot write {file}: {error.strerror}",
            "Close it if it is open, as in Excel, or choose another name with --output",
        ) from None


def _since(earlier: Sequence[Bug], bugs: Sequence[Bug]) -> Differences:
    before, now = {bug.id: bug for bug in earlier}, {bug.id for bug in bugs}
    return Differences(
        new=tuple(bug.id for bug in bugs if bug.id not in before),
        changed=tuple(bug.id for bug in bugs if before.get(bug.id, bug) != bug),
        gone=tuple(key for key in before if key not in now),
    )


def _severity_counts(log: StoredLog) -> tuple[SeverityCount, ...]:
    def graded(bug: Bug) -> str | None:
        return bug.severity if bug.severity in log.severities else None

    counts = Counter(map(graded, log.bugs))
    still_open = Counter(graded(bug) for bug in log.bugs if bug.closed is None)
    scale: list[tuple[int | None, str | None]] = list(enumerate(log.severities, 1))
    if counts[None]:
        scale.append((None, None))
    return tuple(
        SeverityCount(level=level, severity=name, bugs=counts[name], open=still_open[name])
        for level, name in scale
    )


def _warnings(
    url: httpx.URL,
    client: Client,
    log: StoredLog,
    earlier: StoredLog | None,
    since: Differences | None,
) -> Iterator[str]:
    if client.credentials.variable is None:
        yield (
            "Without a token the tracker shows only its public issues, and a private bug would be "
            f"missed. {client.credentials.advice}."
        )
    if url.query:
        yield "Only the project was taken from the URL, and no filter after its question mark."
    if earlier and earlier.told_by != log.told_by:
        yield f"The last pull took {earlier.told_by}, and this one {log.told_by}."
    if earlier and earlier.severities != log.severities:
        yield (
            f"The severities were {', '.join(earlier.severities) or 'none'} at the last pull. "
            "Check any limit that names one by its number."
        )
    if since and since.gone:
        yield (
            f"{wording.counted(len(since.gone), 'bug')} of the last pull went missing: "
            f"{wording.some(since.gone, 12)}. A bug goes when it is deleted, moved, no longer "
            "marked as one, or hidden from the token."
        )
