"""`impossible-time`: test time that cannot have been spent, in days to come or all in one day.

It goes by the calendar alone, which neither --quiet-time nor an imagined future changes.
"""

import datetime
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from typing import Any

import numpy as np

from srecli import wording
from srecli.data.calendar import DAY, Calendar
from srecli.data.cuts import ROUNDING
from srecli.data.doubts import Doubt
from srecli.data.failures import FailureCounts, FailureData

FAR_MORE = 5.0
"""A slipped digit makes a day ten times as long, and this leaves room for the others to differ."""
_KIND = "impossible-time"
_FIRST_TIME_ZONE = datetime.timezone(datetime.timedelta(hours=14))
_PRETENDED_DAY: ContextVar[datetime.date | None] = ContextVar("day", default=None)
_FEWEST_OTHER_DAYS = 4
"""Fewer do not show what is usual."""


def today(zone: datetime.tzinfo | None = None) -> datetime.date:
    """The only place where an analysis reads the clock."""
    return _PRETENDED_DAY.get() or datetime.datetime.now(zone).date()


@contextmanager
def as_on(day: datetime.date | None) -> Iterator[None]:
    """Judge as on another day, to get a record's answer again. None is today."""
    token = _PRETENDED_DAY.set(day)
    try:
        yield
    finally:
        _PRETENDED_DAY.reset(token)


def runs_past_today(calendar: Calendar | None) -> bool:
    # A team on the other side of the world may already have tested tomorrow.
    return calendar is not None and calendar.days[-1].item() > today(_FIRST_TIME_ZONE)


def find_days_to_come(data: FailureData, durations: Mapping[str, object]) -> Doubt | None:
    calendar = data.origin.calendar
    if calendar is None or not runs_past_today(calendar):
        return None
    message = (
        f"The test is taken to run to {wording.day(calendar.last)}, which is still to come: give "
        f"--end {today()}, and --quiet-time to ask what more testing without a failure would show."
    )
    return Doubt(_KIND, message, "--end", other_reading=_until_today(data, calendar))


def _until_today(data: FailureData, calendar: Calendar) -> FailureData | None:
    """The data with its last interval cut short, if that is the week or month now under way.

    Any other end in the future is a slip, which says nothing of when the test really ended.
    """
    now, begins = calendar.time_at(today()), data.end - data.lengths[-1]
    if not isinstance(data, FailureCounts) or now <= begins + ROUNDING * data.total_time:
        return None
    lengths = np.append(data.lengths[:-1], min(now, data.end) - begins)
    return replace(data, lengths=lengths).with_origin(calendar=calendar.until(now))


def find_long_day(data: FailureData, durations: Mapping[str, object]) -> Doubt | None:
    calendar = data.origin.calendar
    if calendar is None:
        return None
    hours = np.diff(calendar.clock, prepend=0)
    is_longest = np.isclose(hours, hours.max())
    longest = np.flatnonzero(is_longest)
    # --effort spreads a weekly figure evenly over its days.
    is_one_figure = len(longest) in (1, 7) and np.ptp(longest) < len(longest)
    if not is_one_figure or len(hours) - len(longest) < _FEWEST_OTHER_DAYS:
        return None
    first, usual = int(longest[0]), float(hours[~is_longest].max())
    # A row that follows a gap may hold the hours of the days that it skips.
    daily = hours / (np.diff(calendar.days, prepend=np.datetime64(calendar.first) - DAY) / DAY)
    if hours[first] < FAR_MORE * usual or daily[first] < 2 * daily[~is_longest].max():
        return None
    begins, ends = calendar.clock[first] - hours[first], calendar.clock[longest[-1]]
    if ends <= data.start + ROUNDING * data.total_time:
        return None
    day = wording.day(calendar.days[first].item())
    message = (
        f"{day if len(longest) == 1 else f'Each day in the week from {day}'} has "
        f"{wording.time(hours[first], data, 4)} of testing, and no other has over "
        f"{wording.time(usual, data, 4)}: correct the figure in the file or in --effort."
    )
    other = _shortened(data, calendar, begins, ends, usual / hours[first])
    return Doubt(_KIND, message, "--effort", other_reading=other)


def _shortened(
    data: FailureData, calendar: Calendar, begins: float, ends: float, share: float
) -> FailureData:
    """The same record, had the test time between two points been only this share of it."""

    def moved(times: Any) -> Any:
        return times - (1 - share) * (np.clip(times, begins, ends) - begins)

    faults, changes, shipped = data.faults, data.origin.changes, data.origin.shipped
    if faults:
        known = float(moved(faults.known_until))
        times = {"found": moved(faults.found), "fixed": moved(faults.fixed), "known_until": known}
        faults = replace(faults, history=None, **times)
    data = data.with_origin(
        faults=faults,
        changes=changes and replace(changes, times=moved(changes.times)),
        shipped=shipped and float(moved(shipped)),
        calendar=replace(calendar, clock=moved(calendar.clock), plan=None).at_recent_pace(),
    )
    start = float(moved(data.start))
    lengths = np.diff(moved(data.test_times), prepend=start)
    if isinstance(data, FailureCounts):
        return replace(data, start=start, lengths=lengths)
    failures = len(data.gaps)
    return replace(data, start=start, gaps=lengths[:failures], tail=lengths[failures:].sum())
