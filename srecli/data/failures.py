"""The two kinds of failure data."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from srecli.data.calendar import Calendar
from srecli.data.faults import FaultLog
from srecli.data.guesses import Guess
from srecli.data.severity_scale import SeverityScale
from srecli.data.units import Unit
from srecli.errors import InputError

Array = NDArray[Any]

MAX_ROWS = 100_000
# Far past any real clock or count, and far enough from overflow to square and sum.
LARGEST_VALUE = 1e100
SMALLEST_TIME = 1e-100


@dataclass(frozen=True)
class Doubt:
    """A reason to think that a record only looks finished. It turns a RELEASE into INCONCLUSIVE."""

    kind: str
    message: str
    """What looks wrong, and what settles it."""
    option: str
    """The option that settles it."""
    withholds: bool = field(default=True, repr=False)
    """False where the sign is worth no more than a warning."""
    if_founded: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)
    """The data options with which the reader makes `other_reading`."""
    other_reading: "FailureData | None" = field(default=None, repr=False, compare=False)
    """The data if the doubt is well founded. If that gets the same verdict, it is only a note."""


@dataclass(frozen=True)
class LineFate:
    lines: str
    """As a person would list them: 2-5, 9. A long list is cut short."""
    number: int
    used: bool
    why: str
    """What they were used as, or why they were left out."""


@dataclass(frozen=True)
class ColumnFate:
    column: int
    name: str
    used: bool
    why: str
    words: tuple[str, ...] = field(default=(), repr=False)
    """Its distinct values, if they are few and the reading or an option goes by them."""


@dataclass(frozen=True)
class Account:
    """What became of every line and column of a file. Each row was left out once, or counted."""

    read: int
    left_out: Mapping[str, int]
    moved: int
    """Rows that were counted on another day than their own."""
    counted: int
    notes: tuple[str, ...] = ()
    lines: tuple[LineFate, ...] = ()
    columns: tuple[ColumnFate, ...] = ()


@dataclass(frozen=True, eq=False)
class CodeChanges:
    """The lines of code changed at each test time, and the size of the whole program."""

    times: Array
    lines: Array
    ksloc: float

    def until(self, test_time: float) -> "CodeChanges":
        known = self.times <= test_time * (1 + 1e-9)
        return CodeChanges(self.times[known], self.lines[known], self.ksloc)


@dataclass(frozen=True)
class Input:
    """A file that was read."""

    option: str
    """The option that named it, or ``file`` for a FILE."""
    source: str
    """As it was given: a path, ``-``, ``sample:NAME``, or the name of a frame."""
    sha256: str
    is_stored: bool
    """Whether it can be read again by that name, as a frame or standard input cannot."""


@dataclass(frozen=True)
class Origin:
    """Where data came from and what the reader wants the user to know about it."""

    source: str = "data"
    layout: str = "python"
    warnings: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    """Readings that are possible but dangerous. Each is a warning too, and withholds a RELEASE."""
    sha256: str | None = None
    calendar: Calendar | None = None
    account: Account | None = None
    faults: FaultLog | None = None
    """None where the data records no fixes."""
    severity_scale: SeverityScale | None = None
    changes: CodeChanges | None = None
    counts_calendar_time: bool = False
    """Whether time passes on its clock with or without testing, as days and weeks do."""
    tested: bool = False
    """Whether the user vouches that testing went on at the same pace to the end."""
    hours_per_day: float | None = None
    """The hours of testing in a day, where the user has said."""
    options: Mapping[str, Any] = field(default_factory=dict)
    """Every data option that it was read with, for the record."""
    grouped_by: str | None = None
    group: str | None = None
    """Its value in the column that it was grouped by; None for the whole product."""
    history: str = "test"
    """What it is a record of: a test, a release, or something ongoing."""
    reports: FaultLog | None = None
    """Every report of a log, whether or not it records fixes, and whatever --until cuts."""
    inputs: tuple[Input, ...] = ()
    guesses: tuple[Guess, ...] = ()
    """The parts of the reading that the file leaves open."""
    known_options: Mapping[str, Any] = field(default_factory=dict)
    """The data options that name the columns and words as they were read."""
    release_dates: Mapping[str, datetime.date] = field(default_factory=dict)
    """When each version shipped, where the file itself says."""
    release: str | None = None
    """The version that the failures were reported against."""
    shipped: float | None = None
    """The test time at which that version shipped."""
    ship_day: datetime.date | None = None
    """Its date, which a clock that skips days cannot tell from the test time."""
    earlier: "tuple[FailureData, ...]" = ()
    """The product's earlier releases, oldest first, from the same export."""


@dataclass(frozen=True, eq=False, kw_only=True)
class _History:
    """What follows from the `lengths` and `counts` of the rows, which both kinds have."""

    unit: Unit | None = None
    start: float = 0.0
    """Test time that was cut off before the first row."""
    origin: Origin = field(default_factory=Origin)

    @property
    def rows(self: Any) -> int:
        return len(self.lengths)

    @cached_property
    def ends(self: Any) -> Array:
        """When each row ends, counted from the first row."""
        return np.cumsum(self.lengths)

    @property
    def test_times(self) -> Array:
        """When each row ends, counted from the start of test."""
        return self.start + self.ends

    @property
    def cumulative(self: Any) -> Array:
        return np.cumsum(self.counts)

    @property
    def total_time(self) -> float:
        return float(self.ends[-1]) if self.rows else 0.0

    @property
    def end(self) -> float:
        """The present, counted from the start of test."""
        return self.start + self.total_time

    @cached_property
    def faults(self: Any) -> FaultLog | None:
        """The faults as they were known at the end; None if the data records no fixes."""
        log, corrected = self.origin.faults, getattr(self, "corrected", None)
        if log is None and corrected is not None:
            log = FaultLog.of_counts(self.test_times, self.counts, corrected)
        return log and log.until(self.end)

    @property
    def open_faults(self) -> float | None:
        """Found but not fixed by the end, also before the first row; None if fixes are unknown."""
        return self.faults.open_count() if self.faults else None

    def date_at(self, test_time: float | None) -> datetime.date | None:
        calendar = self.origin.calendar
        return calendar.date_at(test_time) if calendar else None

    def with_faults(self, faults: FaultLog | None) -> Self:
        """Later fixes are left out: testing that is only imagined must not bring them in."""
        return self.with_origin(faults=faults and faults.until(self.end))

    def with_origin(self, **changes: Any) -> Self:
        return replace(self, origin=replace(self.origin, **changes))

    def warned(self, warning: str) -> Self:
        return self.with_origin(warnings=(*self.origin.warnings, warning))

    def doubted(self, doubt: Doubt) -> Self:
        return self.with_origin(doubts=(*self.origin.doubts, doubt)).warned(doubt.message)

    def _store(self, name: str, rows: int | None = None) -> None:
        """Replace a field by a validated read-only array."""
        if (values := getattr(self, name)) is not None:
            object.__setattr__(self, name, _series(values, name, rows))


@dataclass(frozen=True, eq=False)
class FailureTimes(_History):
    """Times between failures, and the failure-free time after the last one."""

    kind: ClassVar[str] = "times"
    gaps: Array
    tail: float = 0.0
    severities: Array | None = None

    def __post_init__(self) -> None:
        self._store("gaps")
        self._store("severities", len(self.gaps))
        object.__setattr__(self, "tail", float(_series([self.tail], "tail")[0]))
        _require_test_time(self.total_time)

    @cached_property
    def times(self) -> Array:
        """When each failure happened."""
        return np.cumsum(self.gaps)

    @cached_property
    def lengths(self) -> Array:
        """The length of each row: the gaps, then the tail if there is one."""
        return np.append(self.gaps, self.tail) if self.tail > 0 else self.gaps

    @cached_property
    def counts(self) -> Array:
        """The failures in each row: 1 for a gap, 0 for the tail."""
        return (np.arange(self.rows) < len(self.gaps)).astype(float)

    @property
    def failures(self) -> float:
        return len(self.gaps)


@dataclass(frozen=True, eq=False)
class FailureCounts(_History):
    """Failures counted in consecutive intervals of test time."""

    kind: ClassVar[str] = "counts"
    counts: Array
    lengths: Array
    severities: Mapping[int, Array] | None = None
    """The counts split by severity. Severity 0 holds failures that have none."""
    corrected: Array | None = None
    """Faults corrected in each interval."""
    fraction: Array | None = None
    """The share of the program under test in each interval."""

    def __post_init__(self) -> None:
        self._store("lengths")
        for name in ("counts", "corrected", "fraction"):
            self._store(name, self.rows)
        if self.severities is not None:
            split = {
                int(level): _series(counts, f"severity {level}", self.rows)
                for level, counts in sorted(self.severities.items())
            }
            object.__setattr__(self, "severities", split)
        _require_test_time(self.total_time)
        if self.lengths.min() < SMALLEST_TIME:
            raise InputError("an interval has no length", "Merge it with the next interval")
        if self.fraction is not None and not np.all((self.fraction > 0) & (self.fraction <= 1)):
            raise InputError("a fraction is out of range", "Give shares above 0 and at most 1")

    @property
    def failures(self) -> float:
        return float(self.counts.sum())


FailureData = FailureTimes | FailureCounts


def _series(values: ArrayLike, name: str, rows: int | None = None) -> Array:
    try:
        series = np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name} holds something that is no number", "Give numbers") from None
    if series.ndim != 1 or rows not in (None, len(series)):
        raise InputError(f"{name} has the wrong shape", "Give one value for each row")
    if not np.all((series >= 0) & (series <= LARGEST_VALUE)):
        raise InputError(
            f"{name} holds a negative, missing or infinite value", "Give numbers of zero or more"
        )
    series.flags.writeable = False
    return series


def _require_test_time(total_time: float) -> None:
    if total_time < SMALLEST_TIME:
        raise InputError("the data holds no test time", "Give at least one row longer than zero")
