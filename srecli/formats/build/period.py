"""What the user said of the calendar."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from srecli.formats.table.selection import Filters
from srecli.formats.table.table import Notation


class Group(NamedTuple):
    heading: str
    """That of --group-by."""
    name: str
    names: Sequence[str]
    """Those of all the groups."""


@dataclass(frozen=True)
class Period:
    start: str | None = None
    end: str | None = None
    workdays: str | None = None
    holidays: str | None = None
    effort: str | None = None
    skipped_days: str | None = None
    notation: Notation = field(default_factory=Notation)
    filters: Filters = field(default_factory=Filters)
    """They choose among the rows of --effort too, where it has their columns."""
    group: Group | None = None
    """The one whose hours are wanted."""

    @property
    def given(self) -> list[str]:
        """The options among these that need dates."""
        names = "start", "end", "workdays", "holidays", "effort"
        return [f"--{name}" for name in names if getattr(self, name) is not None]

    @property
    def ends_named(self) -> str:
        """Those of --start and --end that were given, for a message."""
        return " or ".join(option for option in self.given if option in ("--start", "--end"))
