"""The days of the test period, how much test time each holds, and the intervals they make."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from srecli.data.calendar import DAY, Calendar
from srecli.data.failures import Array
from srecli.data.units import SECONDS_IN, Unit, find_unit, parse_duration
from srecli.errors import InputError
from srecli.formats.build import side_files
from srecli.formats.build.period import Period
from srecli.formats.sources.grid import shown
from srecli.formats.table.dates import option_date

DAYS, HOURS = Unit("days"), Unit("hours")
EVERY_DAY = "1111111"
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_RECENT_DAYS = 28


@dataclass(frozen=True, eq=False)
class Schedule:
    days: Array
    """Every day of the period."""
    lengths: Array
    """The test time on each: 0 on a day without testing."""
    unit: Unit
    weekmask: str
    holidays: Array
    planned: Array | None = None
    """The test hours on each day after the last, where --effort gives them."""

    def __post_init__(self) -> None:
        if not self.lengths.any():
            raise InputError(
                f"no day from {self.days[0]} to {self.days[-1]} had any testing",
                "Check the test period, the working days and the test hours that you gave",
            )

    @cached_property
    def tested(self) -> Array:
        return np.flatnonzero(self.lengths)

    def since(self, day: np.datetime64) -> "Schedule":
        kept = self.days >= min(day, self.days[self.tested[-1]])
        return replace(self, days=self.days[kept], lengths=self.lengths[kept])

    def holds(self, days: Array) -> Array:
        return (days >= self.days[0]) & (days <= self.days[-1])

    def test_day(self, days: Array) -> Array:
        """The place in `tested` of each day, or of the next test day; failing that, of the last."""
        places = np.searchsorted(self.days[self.tested], days)
        return np.minimum(places, len(self.tested) - 1)

    def intervals(self, interval: object) -> Array | None:
        """The interval of each test day, if --interval is in days, or in calendar weeks or more."""
        text = str(interval or "1d")
        unit = find_unit(f"{text}d" if self.unit == DAYS and text[-1].isdigit() else text)
        days = unit.seconds / SECONDS_IN["days"] if unit else 0.5
        if (
            unit is None
            or days % 1
            or (self.unit == HOURS and unit.seconds / unit.multiple < 86400)
        ):
            return None
        places = np.arange(len(self.tested)) if unit.name == "days" else self.tested
        return np.unique(places // min(days, len(self.days)), return_inverse=True)[1]

    def parts_of_a_day(self, interval: object) -> int:
        """Into how many intervals --interval cuts a day."""
        if interval is None or self.unit != DAYS:
            return 1
        days = parse_duration(str(interval), DAYS, "--interval")
        parts = max(1 / days, 1.0)
        if abs(parts - round(parts)) > 1e-9 or (days > 1 and days % 1):
            raise InputError(
                f"--interval {interval} does not fit the calendar",
                "Give whole days or weeks, or an even part of a day such as 6h",
            )
        return round(parts)

    def calendar(self) -> Calendar:
        days, first, last = self.days[self.tested], self.days[0].item(), self.days[-1].item()
        clock, holidays = np.cumsum(self.lengths[self.tested]), tuple(self.holidays.tolist())
        if self.unit == DAYS:
            return Calendar(first, days, clock, last, 1.0, self.weekmask, holidays)
        # Testing is taken to go on at the pace of the last four weeks that had any.
        pace = float(self.lengths[: self.tested[-1] + 1][-_RECENT_DAYS:].mean())
        past = Calendar(first, days, clock, last, pace)
        if self.planned is None:
            return past
        coming = self.days[-1] + (1 + np.arange(len(self.planned))) * DAY
        days, lengths = np.append(self.days, coming), np.append(self.lengths, self.planned)
        return replace(
            past, plan=replace(self, days=days, lengths=lengths, planned=None).calendar()
        )


def ends_of(options: Period) -> tuple[np.datetime64 | None, np.datetime64 | None]:
    start, end = (
        None if text is None else option_date(text, option, options.notation)
        for text, option in ((options.start, "--start"), (options.end, "--end"))
    )
    if start is not None and end is not None and start > end:
        raise InputError(f"--start {start} is after --end {end}", "Correct one of them")
    return start, end


def schedule_of(
    first: np.datetime64 | None, last: np.datetime64 | None, options: Period
) -> Schedule:
    """The period that the options give, or else that of the dates `first` to `last`."""
    effort = side_files.effort(options.effort, options) if options.effort else None
    if effort is not None:
        first = effort[0][0] if first is None else min(first, effort[0][0])
        last = effort[0][-1] if last is None else max(last, effort[0][-1])
    start, end = ends_of(options)
    start, end = first if start is None else start, last if end is None else end
    assert start is not None
    assert end is not None
    if start > end:
        raise InputError(
            f"the file's dates run from {first} to {last}, outside the test period",
            f"Correct {options.ends_named}",
        )
    days = np.arange(start, end + DAY)
    weekmask = _weekmask(options.workdays) if options.workdays else EVERY_DAY
    holidays = (
        side_files.holidays(options.holidays, options.notation) if options.holidays else days[:0]
    )
    working = np.is_busday(days, weekmask, holidays)
    if effort is None:
        return Schedule(days, working.astype(float), DAYS, weekmask, holidays)
    if options.workdays or options.holidays:
        raise InputError(
            "--effort already says which days had testing",
            "Leave out the working days and holidays",
        )
    elapsed = (effort[0] - start).astype(int)
    logged = np.bincount(elapsed[elapsed >= 0], effort[1][elapsed >= 0], len(days))
    hours, planned = np.split(logged.astype(float), [len(days)])
    return Schedule(days, hours, HOURS, weekmask, holidays, planned if planned.any() else None)


def _weekmask(text: str) -> str:
    working = np.zeros(7, dtype=int)
    for part in text.lower().split(","):
        words = re.split(r"\s*-\s*", part.strip())
        days = [i for w in words for i, d in enumerate(_WEEKDAYS) if len(w) > 1 and d.startswith(w)]
        if len(days) != len(words) or len(days) > 2:
            raise InputError(
                f"--workdays {shown(text)} is not a list of days",
                "Write it as mon-fri, sun-thu or mon,wed,fri",
            )
        working[(days[0] + np.arange((days[-1] - days[0]) % 7 + 1)) % 7] = 1
    return "".join(map(str, working))
