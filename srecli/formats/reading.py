"""How a table is to be read: what the user asked for, and what a layout recognised."""

from dataclasses import dataclass, field

from srecli.data.units import Unit
from srecli.errors import InputError
from srecli.formats.table import Table

ROLES = (
    *("index", "gap", "time", "length", "end", "failures", "cumulative"),
    *("severity", "corrected", "fraction", "skip"),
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
    if given & {"gap", "time"} and given & {"length", "end", "corrected", "fraction"}:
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
