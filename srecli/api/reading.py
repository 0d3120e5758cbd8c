"""Reading failure data: the library's `ingest` and `samples`."""

import datetime
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack

from srecli.api.arguments import with_durations_as_text
from srecli.api.display import Displayable
from srecli.api.sources import Source, as_files, as_side_file, dating_note
from srecli.data import failures
from srecli.errors import InputError
from srecli.formats import reader
from srecli.formats.inputs import SIDE_FILES
from srecli.formats.samples import Sample, catalogue
from srecli.options import DataOptions, Duration

if TYPE_CHECKING:
    from srecli.render.views.base import View

Moment = Duration | datetime.date | datetime.timedelta


class ReadOptions(TypedDict, total=False):
    """The keywords of `read`, whose docstring says what each means."""

    # Generated from DataOptions, as Python gives them.
    kind: Literal["times", "counts"] | None
    columns: str | None
    decimal: Literal["point", "comma"] | None
    unit: str | None
    encoding: str | None
    sheet: str | None
    table: int | None
    clock: str | None
    fleet: str | None
    pool: bool
    complete: bool
    where: str | Sequence[str]
    exclude: str | Sequence[str]
    accept: str | Sequence[str]
    expect: str | Sequence[str]
    release: str | None
    releases: "Source | None"
    shipped: Moment | None
    date_column: str | None
    fixed_column: str | None
    status_column: str | None
    version_column: str | None
    severity_column: str | None
    severities: str | Sequence[str] | None
    open_status: str | Sequence[str] | None
    closed_status: str | Sequence[str] | None
    day_first: bool
    month_first: bool
    start: str | datetime.date | None
    end: str | datetime.date | None
    workdays: str | None
    holidays: "Source | None"
    effort: "Source | None"
    skipped_days: Literal["quiet", "untested"] | None
    group_clock: Literal["shared", "own"] | None
    history: Literal["test", "release", "ongoing"]
    tested: bool
    hours_per_day: float | None
    changes: "Source | None"
    ksloc: float | None
    quiet_time: Moment | None
    after: Moment | None
    until: Moment | None
    severity: str | None
    interval: Moment | None
    as_times: bool


class _Data(Displayable):
    def _view(self: Any) -> "View":
        from srecli.render.views.ingest import IngestView

        return IngestView(self)


class FailureTimes(_Data, failures.FailureTimes):
    """Times between failures."""


class FailureCounts(_Data, failures.FailureCounts):
    """Failures counted in intervals of test time."""


Data = FailureTimes | FailureCounts


@dataclass(frozen=True)
class Groups:
    """The data for each value of a column."""

    by: str
    parts: dict[str, Data]
    errors: dict[str, InputError]
    """The groups that the options leave nothing of."""
    whole: Data | InputError
    """All the groups as one, or why they have no clock in common."""


def read(
    file: Source,
    # Generated from DataOptions.
    **options: Unpack[ReadOptions],
) -> Data:
    """Read failure data, as `srecli ingest` does.

    Args:
        file: A path, ``-`` or ``sample:NAME``; an open file; a DataFrame or Series; or a list of
            numbers, dates, rows or dictionaries. With `pool`, a list of the parts of one export.
        **options: The data options, which follow.

    Keyword Args:
        kind: times or counts, for a file that could be either; times uses timestamps.
        columns: The role of each column: index gap time length start end failures cumulative
            severity corrected open fraction date from to skip.
        decimal: point or comma, where 1,234 could be either.
        unit: The file's time unit, such as hours or 30d.
        encoding: The code page of the text, such as cp932 or cp1251.
        sheet: The sheet of a workbook.
        table: Which table, in a file that holds several.
        clock: Measure test time by this column.
        fleet: The column of units on test, whose times add up.
        pool: The FILEs are parts of one export.
        complete: The export is whole, though as long as its tool allows.
        where: Keep only these rows.
        exclude: Leave these rows out.
        accept: Known issues, which need no fix to ship.
        expect: A column that must be there, and its known words.
        release: The version in question, in an export of several.
        releases: When each version shipped: version,date or git's tags.
        shipped: When this version shipped.
        date_column: The column of dates found.
        fixed_column: The column of dates fixed, or none.
        status_column: The column of statuses, or none.
        version_column: The column of versions that reports were found in.
        severity_column: The column of severities, or none.
        severities: Its words, from the worst down.
        open_status: The statuses that are open.
        closed_status: The statuses that are closed.
        day_first: 01/02 is 1 February.
        month_first: 01/02 is January 2.
        start: The first day of testing.
        end: The last day of testing so far.
        workdays: The days with testing, as in mon-fri.
        holidays: A file of dates without testing.
        effort: A file of date,hours[,staff], as the clock.
        skipped_days: quiet or untested: the days that a table of counts by date skips.
        group_clock: own starts each group at its first report, as for versions; or shared.
        history: What the failures are from: test (a system under test), release (one version,
            before and after it shipped) or ongoing (a live service).
        tested: Testing went on at the same pace, however quiet it got.
        hours_per_day: The hours of testing in a day.
        changes: The code changed: date,lines or the output of git log --numstat.
        ksloc: Thousands of lines in the program, for `changes`.
        quiet_time: Failure-free testing after the last record.
        after: Keep only the test time after this time or date.
        until: Keep only the test time up to this time or date.
        severity: Keep these severities, as in 1-3 or Blocker,Major.
        interval: Group into counts of this length.
        as_times: Spread each count evenly, to run the times models.
    """
    data = reader.read(as_files(file), data_options_of(options))
    note = dating_note(file)
    return _displayable(data.warned(note) if note and data.kind == "counts" else data)


def read_groups(file: Source, group_by: str, **options: Unpack[ReadOptions]) -> Groups:
    """Read the data of each group, for `by_group`, `budget` or `compare`.

    Args:
        file: As in `read`.
        group_by: The column whose values are the groups, or ``severity``.
        **options: As in `read`.
    """
    every = reader.read_groups(as_files(file), data_options_of(options), group_by, with_whole=True)
    whole = every.pop(reader.WHOLE)
    return Groups(
        group_by,
        {n: _displayable(d) for n, d in every.items() if not isinstance(d, InputError)},
        {name: error for name, error in every.items() if isinstance(error, InputError)},
        whole if isinstance(whole, InputError) else _displayable(whole),
    )


def samples() -> list[Sample]:
    """The sample files, which `read` takes as ``sample:NAME``."""
    return catalogue()


def data_options_of(options: ReadOptions) -> DataOptions:
    """Dates, paths and lists of words become the text that the command line would hold."""

    def as_typed(name: str, value: Any) -> Any:
        if isinstance(value, datetime.date):
            return f"{value:%Y-%m-%d}"
        if name in SIDE_FILES and value is not None:
            return as_side_file(value, name)
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        is_words = name in ("severities", "open_status", "closed_status")
        return ",".join(value) if is_words and isinstance(value, list | tuple) else value

    clocks = ("workdays", "holidays", "effort", "hours_per_day", "clock")
    given = with_durations_as_text(options, any(options.get(name) is not None for name in clocks))
    return DataOptions(**{name: as_typed(name, value) for name, value in given.items()})


def _displayable(data: failures.FailureData) -> Data:
    return (FailureTimes if isinstance(data, failures.FailureTimes) else FailureCounts)._of(data)
