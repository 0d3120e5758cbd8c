"""The options for reading data. Every layer may use them, and they import no numerics."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Any, Literal, TypeVar

from srecli.declarations import choices_of, kind_of, option
from srecli.errors import InputError

Duration = float | str
"""A number in the data's unit, or text with a suffix such as ``8h``."""
Moment = Duration | datetime.date
"""A duration, or a date, which stands for the end of that day."""
Part = TypeVar("Part")
_reading = partial(option, panel="Reading the data")
_tracker = partial(option, panel="Trackers and dates")
_circumstance = partial(option, panel="What the record does not say")
_cut = partial(option, panel="Cuts and conversions")


@dataclass(frozen=True, kw_only=True)
class DataOptions:
    """How a file is read. A system's file takes these keys too."""

    kind: Literal["times", "counts"] | None = _reading(
        None, "times or counts, for a file that could be either; times uses timestamps.", "KIND"
    )
    columns: str | None = _reading(
        None,
        "The role of each column: index gap time length start end failures cumulative severity "
        "corrected open fraction date from to skip.",
        "A,B,...",
    )
    decimal: Literal["point", "comma"] | None = _reading(
        None, "point or comma, where 1,234 could be either.", "MARK"
    )
    unit: str | None = _reading(None, "The file's time unit, such as hours or 30d.", "UNIT")
    encoding: str | None = _reading(
        None, "The code page of the text, such as cp932 or cp1251.", "NAME"
    )
    sheet: str | None = _reading(None, "The sheet of a workbook.", "NAME")
    table: int | None = _reading(None, "Which table, in a file that holds several.", "N")
    clock: str | None = _reading(None, "Measure test time by this column.", "COLUMN")
    fleet: str | None = _reading(None, "The column of units on test, whose times add up.", "COLUMN")
    pool: bool = _tracker(False, "The FILEs are parts of one export.")
    complete: bool = _tracker(False, "The export is whole, though as long as its tool allows.")
    where: Sequence[str] = _tracker((), "Keep only these rows.", "COL=A,B")
    exclude: Sequence[str] = _tracker((), "Leave these rows out.", "COL=A,B")
    accept: Sequence[str] = _tracker((), "Known issues, which need no fix to ship.", "COL=A,B")
    expect: Sequence[str] = _tracker(
        (), "A column that must be there, and its known words.", "COL[=A,B]"
    )
    release: str | None = _tracker(
        None, "The version in question, in an export of several.", "NAME"
    )
    releases: str | None = _tracker(
        None, "When each version shipped: version,date or git's tags.", "FILE", is_file=True
    )
    shipped: Duration | None = _tracker(None, "When this version shipped.", "T|DATE")
    date_column: str | None = _tracker(None, "The column of dates found.", "COLUMN")
    fixed_column: str | None = _tracker(None, "The column of dates fixed, or none.", "COLUMN")
    status_column: str | None = _tracker(None, "The column of statuses, or none.", "COLUMN")
    version_column: str | None = _tracker(
        None, "The column of versions that reports were found in.", "COLUMN"
    )
    severity_column: str | None = _tracker(None, "The column of severities, or none.", "COLUMN")
    severities: str | None = _tracker(
        None, "Its words, from the worst down.", "A,B,C", is_list=True
    )
    open_status: str | None = _tracker(None, "The statuses that are open.", "A,B", is_list=True)
    closed_status: str | None = _tracker(None, "The statuses that are closed.", "A,B", is_list=True)
    day_first: bool = _tracker(False, "01/02 is 1 February.")
    month_first: bool = _tracker(False, "01/02 is January 2.")
    start: str | None = _tracker(None, "The first day of testing.", "DATE")
    end: str | None = _tracker(None, "The last day of testing so far.", "DATE")
    workdays: str | None = _tracker(None, "The days with testing, as in mon-fri.", "DAYS")
    holidays: str | None = _tracker(None, "A file of dates without testing.", "FILE", is_file=True)
    effort: str | None = _tracker(
        None, "A file of date,hours[,staff], as the clock.", "FILE", is_file=True
    )
    skipped_days: Literal["quiet", "untested"] | None = _tracker(
        None, "quiet or untested: the days that a table of counts by date skips.", "HOW"
    )
    group_clock: Literal["shared", "own"] | None = _tracker(
        None, "own starts each group at its first report, as for versions; or shared.", "HOW"
    )
    history: Literal["test", "release", "ongoing"] = _circumstance(
        "test",
        "What the failures are from: test (a system under test), release (one version, before "
        "and after it shipped) or ongoing (a live service).",
        "KIND",
    )
    tested: bool = _circumstance(False, "Testing went on at the same pace, however quiet it got.")
    hours_per_day: float | None = _circumstance(None, "The hours of testing in a day.", "H")
    changes: str | None = _circumstance(
        None,
        "The code changed: date,lines or the output of git log --numstat.",
        "FILE",
        is_file=True,
    )
    ksloc: float | None = _circumstance(
        None, "Thousands of lines in the program, for --changes.", "K"
    )
    quiet_time: Duration | None = _cut(None, "Failure-free testing after the last record.", "T")
    after: Duration | None = _cut(None, "Keep only the test time after this time or date.", "T")
    until: Duration | None = _cut(None, "Keep only the test time up to this time or date.", "T")
    severity: str | None = _cut(
        None, "Keep these severities, as in 1-3 or Blocker,Major.", "LEVELS"
    )
    interval: Duration | None = _cut(None, "Group into counts of this length.", "T")
    as_times: bool = _cut(False, "Spread each count evenly, to run the times models.")

    def __post_init__(self) -> None:
        require_choices(self)
        require_between("--ksloc", self.ksloc, 0)
        if self.hours_per_day is not None and not 0 < self.hours_per_day <= 24:
            raise InputError(
                f"--hours-per-day {self.hours_per_day:g} is out of range",
                "Give a number above 0, and at most 24",
            )
        if self.changes is not None and self.ksloc is None:
            raise InputError(
                "--changes needs the size of the program to compare them with",
                "Give its thousands of lines, as in --ksloc 50",
            )
        if self.day_first and self.month_first:
            raise InputError("--day-first and --month-first contradict each other", "Give one")
        for name in _REPEATABLE:
            given = getattr(self, name) or ()
            object.__setattr__(self, name, (given,) if isinstance(given, str) else tuple(given))

    def part(self, holder: type[Part]) -> Part:
        """The options of one stage of reading: those that its dataclass has fields for."""
        names = (own.name for own in fields(holder))  # type: ignore[arg-type]
        return holder(**{name: getattr(self, name) for name in names if hasattr(self, name)})

    def changed(self, changes: Mapping[str, Any]) -> "DataOptions":
        """A rule, or a status, is added to those that are given. Any other option is replaced."""
        added = dict(changes)
        for name, value in changes.items():
            given = getattr(self, name)
            if given and value and name in _REPEATABLE:
                added[name] = (*given, *([value] if isinstance(value, str) else value))
            elif given and value and name in ("open_status", "closed_status"):
                added[name] = f"{given},{value}"
        return replace(self, **added)

    def without(self, *names: str) -> "DataOptions":
        unset: dict[str, Any] = dict.fromkeys(names)
        return replace(self, **unset)


DATA_KEYS = tuple(each.name for each in fields(DataOptions))
_REPEATABLE = [each.name for each in fields(DataOptions) if kind_of(each) == "repeatable"]


def require_choices(options: Any) -> None:
    """Refuse a word that the annotation of its option does not list."""
    for each in fields(options):
        value = getattr(options, each.name)
        if (choices := choices_of(each)) and value != each.default:
            require_choice(f"--{each.name.replace('_', '-')}", value, choices)


def require_choice(option: str, value: object, choices: tuple[str | None, ...]) -> None:
    if value not in choices:
        known = ", ".join(choice for choice in choices if choice)
        raise InputError(f"{option} cannot be {value!r}", f"Choose among {known}")


def require_between(option: str, value: float | None, low: float, high: float = 1e100) -> None:
    """Refuse a value outside the open range; NaN is outside every range."""
    if value is not None and not low < value < high:
        upper = f" and below {high:g}" if high < 1e100 else ""
        raise InputError(
            f"{option} {value:g} is out of range", f"Give a number above {low:g}{upper}"
        )


def require_chance(option: str, value: float | None) -> None:
    if value is not None and not 0 <= value <= 1:
        raise InputError(f"{option} {value:g} is not a probability", "Give a number from 0 to 1")
