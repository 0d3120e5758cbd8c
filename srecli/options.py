"""The options for reading data. Every layer may use them, and they import no numerics."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal, TypeVar

from srecli.errors import InputError

Duration = float | str
"""A number in the data's unit, or text with a suffix such as ``8h``."""
Part = TypeVar("Part")
_RULES = ("where", "exclude", "accept", "expect")


@dataclass(frozen=True, kw_only=True)
class DataOptions:
    """Declared here alone: the command line, the settings and a system's file take these keys."""

    kind: Literal["times", "counts"] | None = None
    columns: str | None = None
    decimal: Literal["point", "comma"] | None = None
    unit: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    table: int | None = None
    clock: str | None = None
    fleet: str | None = None
    pool: bool = False
    complete: bool = False
    where: Sequence[str] = ()
    exclude: Sequence[str] = ()
    accept: Sequence[str] = ()
    expect: Sequence[str] = ()
    release: str | None = None
    releases: str | None = field(default=None, metadata={"is_file": True})
    shipped: Duration | None = None
    date_column: str | None = None
    fixed_column: str | None = None
    status_column: str | None = None
    version_column: str | None = None
    severity_column: str | None = None
    severities: str | None = field(default=None, metadata={"is_list": True})
    open_status: str | None = field(default=None, metadata={"is_list": True})
    closed_status: str | None = field(default=None, metadata={"is_list": True})
    day_first: bool = False
    month_first: bool = False
    start: str | None = None
    end: str | None = None
    workdays: str | None = None
    holidays: str | None = field(default=None, metadata={"is_file": True})
    effort: str | None = field(default=None, metadata={"is_file": True})
    skipped_days: Literal["quiet", "untested"] | None = None
    group_clock: Literal["shared", "own"] | None = None
    history: Literal["test", "release", "ongoing"] = "test"
    tested: bool = False
    hours_per_day: float | None = None
    changes: str | None = field(default=None, metadata={"is_file": True})
    ksloc: float | None = None
    quiet_time: Duration | None = None
    after: Duration | None = None
    until: Duration | None = None
    severity: str | None = None
    interval: Duration | None = None
    as_times: bool = False

    def __post_init__(self) -> None:
        require_choice("--kind", self.kind, (None, "times", "counts"))
        require_choice("--decimal", self.decimal, (None, "point", "comma"))
        require_choice("--skipped-days", self.skipped_days, (None, "quiet", "untested"))
        require_choice("--group-clock", self.group_clock, (None, "shared", "own"))
        require_choice("--history", self.history, ("test", "release", "ongoing"))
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
        for name in _RULES:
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
            if given and value and name in _RULES:
                added[name] = (*given, *([value] if isinstance(value, str) else value))
            elif given and value and name in ("open_status", "closed_status"):
                added[name] = f"{given},{value}"
        return replace(self, **added)

    def without(self, *names: str) -> "DataOptions":
        unset: dict[str, Any] = dict.fromkeys(names)
        return replace(self, **unset)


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
