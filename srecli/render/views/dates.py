"""A further test time as people say it: no more exactly than anyone can know it."""

import datetime
from dataclasses import dataclass

from srecli import wording
from srecli.data.durations import today
from srecli.data.failures import FailureData
from srecli.forecast.figures import has_a_date

_TO_THE_DAY, _TO_THE_MONTH = 42, 183
"""So many days ahead, a date is given to the day and to the month. Later, to the quarter."""
_QUARTERS = "first", "second", "third", "fourth"


@dataclass(frozen=True)
class When:
    preposition: str
    name: str
    """2 June 2025, July 2025, the first quarter of 2026, or 12 days more of testing."""
    short: str
    """For a cell: 2 Jun 2025, Jul 2025, Q1 2026, or in 12 days."""

    @property
    def is_date(self) -> bool:
        return self.preposition != "after"

    def __str__(self) -> str:
        return f"{self.preposition} {self.name}"


def when(further: float, data: FailureData) -> When | None:
    """None where it is not in sight."""
    if not has_a_date(further, data):
        return None
    now, day = today(data), data.date_at(data.end + further)
    if now is None or day is None:
        length = wording.time(further, data)
        doing = "use" if data.origin.history == "ongoing" else "testing"
        return When("after", f"{length} more of {doing}", f"in {length}")
    ahead, quarter = (day - now).days, (day.month - 1) // 3
    if ahead <= _TO_THE_DAY:
        return When("on", wording.day(day), short_day(day))
    if ahead <= _TO_THE_MONTH:
        return When("in", f"{day:%B %Y}", f"{day:%b %Y}")
    name = f"the {_QUARTERS[quarter]} quarter of {day.year}"
    return When("in", name, f"Q{quarter + 1} {day.year}")


def short_day(day: datetime.date) -> str:
    return f"{day.day} {day:%b %Y}"
