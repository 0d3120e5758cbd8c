"""A reading of a table of figures: the role of each column, and how well it is borne out."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import TYPE_CHECKING

import numpy as np

from srecli.data.failures import Array
from srecli.data.units import Unit
from srecli.errors import InputError
from srecli.formats.advice import Choice
from srecli.formats.schema.series import hardly_falls, never_falls
from srecli.formats.table.table import Table
from srecli.options import Duration

if TYPE_CHECKING:
    from srecli.formats.schema.severities import Severities

ROLES = {
    "index": "the row's number",
    "gap": "the time between failures",
    "time": "the time since the start",
    "length": "the interval's length",
    "start": "the interval's start",
    "end": "the interval's end",
    "failures": "the failures",
    "cumulative": "the failures so far",
    "severity": "the severity",
    "corrected": "the faults fixed",
    "open": "the faults still open",
    "fraction": "the share under test",
    "date": "the date",
    "from": "the time at which testing began",
    "to": "the time at which it ended",
    "skip": "",
}
INDICATOR = "indicator"
"""SRATS's mark of one more failure, at the end of the interval."""
TIME_ROLES = ("gap", "time", "length", "start", "end")
_ROLES_OF_COUNTS = {"length", "start", "end", "corrected", "open", "fraction", "date", "to"}
# Counts or gaps in this many rows all but never rise by chance alone.
_SURELY_RISING = 10
# Different counts stand in rising order by chance once in 24 for four, and once in 720 for six.
_SOME_STEPS, _MANY_STEPS = 4, 6


@dataclass(frozen=True)
class SchemaOptions:
    """What the user has said of the columns and their words."""

    kind: str | None = None
    columns: str | None = None
    clock: str | None = None
    fleet: str | None = None
    table: int | None = None
    after: Duration | None = None
    date_column: str | None = None
    fixed_column: str | None = None
    status_column: str | None = None
    severity_column: str | None = None
    version_column: str | None = None
    severities: str | None = None
    open_status: str | None = None
    closed_status: str | None = None
    release: str | None = None


class Evidence(IntEnum):
    """What speaks for a reading's failures. Only those with the strongest evidence compete."""

    VALUES = 1
    HEADINGS = 2
    CONCLUSIVE = 3
    """An option, a fixed format, or several signs that agree."""


@dataclass(frozen=True, eq=False)
class Fleet:
    """The units on test, of which there may be one. The arrays have a value for each stored row."""

    units: Array
    ended: Array | None = None
    """Whether the row is the end of its unit's test, and no failure."""
    started: Array | None = None
    """Whether it is the start."""
    totals: int | None = None
    """A column that gives, on each row, how long its unit ran in all."""


@dataclass(frozen=True, eq=False)
class Reading:
    layout: str
    table: Table
    roles: tuple[str, ...]
    """One of ROLES, INDICATOR or severity_N, for each column."""
    unit: Unit | None = None
    evidence: Evidence = Evidence.CONCLUSIVE
    when: str = ""
    """The case in which it is right, to tell it from its rivals: "if it is a running total"."""
    tail: float = 0.0
    interval_length: float | Array = 1.0
    """The length of the intervals, where no column gives it."""
    running_fixes: bool = False
    """Whether the corrected column is a running total."""
    severities: "Severities | None" = None
    """Those of the severity column, if they are words."""
    is_open: Array | None = None
    """For each stored row of a table of times, if a column of statuses says."""
    may_be_open: Array | None = None
    is_order_guessed: bool = False
    fleet: Fleet | None = None
    times: Array | None = None
    """For each stored row, its time since the start, where no column gives it as it stands."""

    @property
    def kind(self) -> str:
        return "times" if self.has("gap", "time") else "counts"

    @property
    def uses(self) -> dict[int, str]:
        """What each column is used as, for the account."""
        named = ROLES | {INDICATOR: "a failure at the interval's end"}
        return {
            column: named.get(role) or f"the failures of severity {severity_level(role)}"
            for column, role in enumerate(self.roles)
            if role != "skip"
        }

    @property
    def failure_columns(self) -> list[int]:
        """Those that the failures are read from."""
        for wanted in "gap", "time", "failures", "cumulative":
            if self.has(wanted):
                return [column for column, role in enumerate(self.roles) if role == wanted]
        return [column for column, role in enumerate(self.roles) if severity_level(role)]

    @property
    def choice(self) -> Choice:
        """The option that makes this reading the known one."""
        return Choice({"columns": ",".join(self.roles)}, self.when)

    def least_hopeful(self) -> "Reading":
        """With each guess that leaves the failures and the time as they are taken the other way."""
        table = self.table.reversed() if self.is_order_guessed else self.table
        return replace(self, table=table, is_open=self.may_be_open)

    def has(self, *roles: str) -> bool:
        return any(role in self.roles for role in roles)

    def column(self, *roles: str) -> int | None:
        """The column of the first of these roles that is given."""
        return next((self.roles.index(role) for role in roles if role in self.roles), None)

    def given(self, column: int, role: str, when: str = "") -> "Reading":
        return replace(self.with_roles({column: role}), when=when or self.when)

    def with_roles(self, roles: Mapping[int, str]) -> "Reading":
        return replace(self, roles=tuple(roles.get(c, own) for c, own in enumerate(self.roles)))

    def without(self, *roles: str) -> "Reading":
        return replace(self, roles=tuple("skip" if own in roles else own for own in self.roles))

    def option(self, column: int, role: str) -> str:
        """The --columns that gives one column this role, for a message."""
        return self.given(column, role).choice.typed

    def warned(self, *warnings: str) -> "Reading":
        return replace(self, table=self.table.warned(*warnings))

    def doubted(self, kind: str, option: str, message: str) -> "Reading":
        return replace(self, table=self.table.doubted(kind, option, message))

    def with_tail(self, tail: float) -> "Reading":
        """The last row is failure-free time."""
        last = np.arange(len(self.table.rows)) == len(self.table.rows) - 1
        table = self.table.without(last, "failure-free time at the end", used=True)
        return replace(self, table=table, tail=tail)


def unassigned(table: Table, evidence: Evidence = Evidence.CONCLUSIVE) -> Reading:
    return Reading("spreadsheet", table, ("skip",) * table.width, table.unit_word, evidence)


def or_running_total(
    reading: Reading, column: int, kind: str | None, *, stated: bool = False
) -> list[Reading]:
    """The reading, and its rival if the column may be a running total, which inverts the trend.

    Where the layout or the heading has `stated` that it is none, it takes more rows to doubt that.
    """
    table, values = reading.table, reading.table.readable_numbers(column)
    running = reading.given(column, "time" if reading.kind == "times" else "cumulative")
    what = "values" if table.width == 1 else f"values in {table.name(column)}"
    if len(values) >= _SURELY_RISING and hardly_falls(values):
        place = table.place(int(np.argmax(np.diff(values) < 0)) + 1)
        advice = f"If they are a running total, correct {place} and use {running.choice.typed}"
        return [reading.warned(f"The {what} hardly ever fall. {advice}.")]
    steps = len(np.unique(values)) if reading.kind == "counts" else 0
    is_short = stated and len(values) < _SURELY_RISING and steps < _MANY_STEPS
    if not never_falls(values) or (is_short and steps < _SOME_STEPS):
        return [reading]
    sign = f"The {what} never fall. If they are a running total, use {running.choice.typed}"
    if kind is not None or is_short:
        return [reading.warned(f"{sign}.")]
    if stated and reading.kind == "times":
        return [reading.doubted("running-total", "--columns", f"{sign}; if not, --kind times.")]
    return [replace(running, when="for a running total"), reading]


def parse_roles(columns: str) -> tuple[str, ...]:
    roles = tuple(role.strip().lower() for role in columns.split(","))
    for role in roles:
        if role not in ROLES and severity_level(role) is None:
            raise InputError(f"--columns has no role {role!r}", f"Choose among {' '.join(ROLES)}")
        if role not in ("skip", "failures", "cumulative", "open") and roles.count(role) > 1:
            raise InputError(f"--columns names {role} twice", "Mark one of the two as skip")
    given = set(roles)
    if len(given & {"from", "to"}) == 1:
        raise InputError("--columns names only one of from and to", "Mark both, or neither")
    is_implied = given >= {"open", "corrected"} or any(map(severity_level, roles))
    if not (given & {"gap", "time", "failures", "cumulative"} or is_implied):
        raise InputError(
            "--columns names no column with failures in it",
            "Mark one as gap, time, failures or cumulative",
        )
    if given & {"gap", "time"} and given & _ROLES_OF_COUNTS:
        raise InputError(
            "--columns mixes the roles of times and of counts",
            "Use gap or time for failure times, and length or end for counts",
        )
    return roles


def severity_level(role: str) -> int | None:
    level = role.removeprefix("severity_")
    return int(level) if level != role and level.isascii() and level.isdigit() else None
