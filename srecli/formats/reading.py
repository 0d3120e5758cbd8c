"""How a table is to be read: what the user asked for, and what a layout recognised."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from srecli.data.units import Unit
from srecli.errors import InputError
from srecli.formats.table import Table, never_falls

ROLES = (
    *("index", "gap", "time", "length", "end", "failures", "cumulative"),
    *("severity", "corrected", "fraction", "date", "skip"),
)


@dataclass
class Reading:
    layout: str
    table: Table
    roles: list[str]
    """One of ROLES, or severity_N, for each column."""
    unit: Unit | None = None
    tail: float = 0.0
    interval_length: float = 1.0
    """The length of every interval, where no column gives one."""
    idle_intervals: bool = False
    """Whether failures in an interval of no length are ordinary, as on an effort clock."""
    running_fixes: bool = False
    """Whether the corrected column is a running total."""
    negative_tail: bool = False
    """Whether a negative last gap is failure-free time, as SRATS writes it."""
    doubt: Callable[[], None] = lambda: None
    """A check that has to wait until the rows are in the order of their dates."""
    warnings: list[str] = field(default_factory=list)

    @property
    def kind(self) -> str:
        return "times" if "gap" in self.roles or "time" in self.roles else "counts"

    def column(self, role: str) -> int | None:
        return self.roles.index(role) if role in self.roles else None


def parse_roles(columns: str) -> list[str]:
    roles = [role.strip().lower() for role in columns.split(",")]
    for role in roles:
        if role not in ROLES and severity_level(role) is None:
            raise InputError(f"--columns has no role {role!r}", f"Choose among {' '.join(ROLES)}")
        if role != "skip" and roles.count(role) > 1:
            raise InputError(f"--columns names {role} twice", "Mark one of the two as skip")
    given = set(roles)
    if not given & {"gap", "time", "failures", "cumulative"}:
        raise InputError(
            "--columns names no column with failures in it",
            "Mark one as gap, time, failures or cumulative",
        )
    if given & {"gap", "time"} and given & {"length", "end", "corrected", "fraction", "date"}:
        raise InputError(
            "--columns mixes the roles of times and of counts",
            "Use gap or time for failure times, and length or end for counts",
        )
    return roles


def severity_level(role: str) -> int | None:
    level = role.removeprefix("severity_")
    return int(level) if level != role and level.isascii() and level.isdigit() else None


def ambiguous(table: Table, cause: str, *choices: str) -> InputError:
    return InputError(cause, f"Settle it with {', or '.join(choices)}", line=table.first_line)


def columns_option(roles: list[str], column: int, role: str) -> str:
    """The --columns that gives one column this role, for a message."""
    return "--columns " + ",".join([*roles[:column], role, *roles[column + 1 :]])


def question_running_total(
    reading: Reading, column: int, kind: str | None, *, in_order: bool = False
) -> None:
    """A running total read row by row would turn the trend upside down."""
    table = reading.table
    if "date" in reading.roles and not in_order:
        reading.doubt = partial(question_running_total, reading, column, kind, in_order=True)
        return
    if not never_falls(table.numbers(column)):
        return
    other = columns_option(
        reading.roles, column, "time" if reading.kind == "times" else "cumulative"
    )
    what = "values" if table.width == 1 else f"values in {table.name(column)}"
    if kind is None:
        raise ambiguous(
            table,
            f"the {what} never fall, so they may be a running total",
            f"{other} if they are",
            f"--kind {reading.kind} if they are not",
        )
    reading.warnings.append(f"The {what} never fall. If they are a running total, use {other}.")
