"""What the stage hands on for a table of figures: the role of each column."""

from dataclasses import dataclass, replace

from srecli.data.failures import Array
from srecli.data.units import Unit
from srecli.errors import InputError
from srecli.formats.advice import Choice, Question
from srecli.formats.table.table import Table

ROLES = {
    "index": "the row's number",
    "gap": "the time between failures",
    "time": "the time since the start",
    "length": "the interval's length",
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
TIME_ROLES = ("gap", "time", "length", "end")


@dataclass(frozen=True, eq=False)
class Fleet:
    """Several units on test. The arrays have a value for each stored row."""

    units: Array
    ended: Array | None = None
    """Whether the row is the end of its unit's test, and no failure."""
    totals: int | None = None
    """A column that gives, on each row, how long its unit ran in all."""


@dataclass(frozen=True, eq=False)
class Reading:
    layout: str
    table: Table
    roles: tuple[str, ...]
    """One of ROLES, INDICATOR or severity_N, for each column."""
    unit: Unit | None = None
    tail: float = 0.0
    interval_length: float | Array = 1.0
    """The length of the intervals, where no column gives it."""
    idle_intervals: bool = False
    """Whether failures in an interval of no length are ordinary, as on an effort clock."""
    running_fixes: bool = False
    """Whether the corrected column is a running total."""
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

    def has(self, *roles: str) -> bool:
        return any(role in self.roles for role in roles)

    def column(self, *roles: str) -> int | None:
        """The column of the first of these roles that is given."""
        return next((self.roles.index(role) for role in roles if role in self.roles), None)

    def given(self, column: int, role: str) -> "Reading":
        return replace(self, roles=(*self.roles[:column], role, *self.roles[column + 1 :]))

    def option(self, column: int, role: str) -> str:
        """The --columns that gives one column this role, for a message."""
        return "--columns " + ",".join(self.given(column, role).roles)

    def choice(self, column: int, role: str, when: str = "") -> Choice:
        return Choice({"columns": ",".join(self.given(column, role).roles)}, when)

    def warned(self, *warnings: str) -> "Reading":
        return replace(self, table=self.table.warned(*warnings))

    def doubted(self, kind: str, option: str, message: str) -> "Reading":
        return replace(self, table=self.table.doubted(kind, option, message))


def unassigned(layout: str, table: Table) -> Reading:
    return Reading(layout, table, ("skip",) * table.width)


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
    if given & {"gap", "time"} and given & {
        "length",
        "end",
        "corrected",
        "open",
        "fraction",
        "date",
        "to",
    }:
        raise InputError(
            "--columns mixes the roles of times and of counts",
            "Use gap or time for failure times, and length or end for counts",
        )
    return roles


def severity_level(role: str) -> int | None:
    level = role.removeprefix("severity_")
    return int(level) if level != role and level.isascii() and level.isdigit() else None


def ambiguous(table: Table, cause: str, *choices: Choice, row: int = 0) -> Question:
    remedy = (
        "Head the columns as in srecli's own CSV: time_between or interval_length, and failures"
    )
    return Question(table.error(row, cause, remedy), *choices)
