"""What a duration or a date in an option comes to on the test clock of some data.

Where the data has dates, weeks, months and years are calendar time, and hold whatever testing the
calendar puts in them. Shorter units and plain numbers are always test time.
"""

import contextlib
import datetime
import re

from srecli.data.calendar import Calendar
from srecli.data.failures import FailureData
from srecli.data.units import SECONDS_IN, Unit, parse_duration, split_duration
from srecli.errors import InputError
from srecli.options import Duration, Moment

_DAYS = Unit("days")
_LONGEST_DAYS = 1e9
_DATE_FORMS = ("%Y %m %d", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y")
_LIKE_A_DATE = re.compile(r"\w+(?:[-/., ]+\w+){2}|\d+[-/]\d+", re.ASCII)
_DATE_IN_DIGITS = re.compile(r"(?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d")


def length_of(
    duration: Duration, data: FailureData, option: str, zero_allowed: bool = False
) -> float:
    """A length of test time that lies nowhere in particular, so that no holiday shortens it."""
    days, calendar = calendar_days(duration, data, option, zero_allowed), data.origin.calendar
    if days is None or calendar is None:
        return _on_the_clock(duration, data, option, zero_allowed)
    return days * calendar.usual_week / 7


def _on_the_clock(duration: Duration, data: FailureData, option: str, zero_allowed: bool) -> float:
    """With --hours-per-day, a day of testing is that many hours, and not 24."""
    length = parse_duration(duration, data.unit, option, zero_allowed=zero_allowed)
    hours = data.origin.hours_per_day
    if hours is None or data.unit is None or not (suffix := split_duration(duration, option)[1]):
        return length
    if is_within_a_day(suffix) == is_within_a_day(data.unit):
        return length
    return length * (24 / hours if is_within_a_day(suffix) else hours / 24)


def is_within_a_day(unit: Unit) -> bool:
    return SECONDS_IN[unit.name] < SECONDS_IN["days"]


def point_in_time(value: Moment, data: FailureData, option: str) -> float:
    """The test time at a date, past or future, or at a duration from the start of test."""
    if day := _date_in(value, data, option):
        return _calendar_for(day, data, option).time_at(day)
    assert not isinstance(value, datetime.date)
    days, calendar = calendar_days(value, data, option, True), data.origin.calendar
    if days is None or calendar is None:
        return _on_the_clock(value, data, option, True)
    return float(calendar.time_after(days))


def time_ahead(value: Moment, data: FailureData, option: str, zero_allowed: bool = True) -> float:
    """The further test time until a date, or in a duration from the end of the data."""
    now, calendar = today(data), data.origin.calendar
    if day := _date_in(value, data, option):
        reached = _calendar_for(day, data, option).time_at(day)
        if now and day < now:
            raise InputError(
                f"{option} {day} is before the end of the data, {now}", "Give a later date"
            )
    else:
        assert not isinstance(value, datetime.date)
        days = calendar_days(value, data, option, zero_allowed)
        if days is None or calendar is None or now is None:
            return length_of(value, data, option, zero_allowed)
        # The data may end part of the way through its last day, and then so does this stretch.
        unspent = calendar.time_at(now) - data.end
        reached = float(calendar.time_after((now - calendar.first).days + 1 + days)) - unspent
    if reached <= data.end and not zero_allowed:
        raise InputError(
            f"{option} {value} holds no test time after {now}", "Reach past the next day of testing"
        )
    return max(reached - data.end, 0.0)


def has_passed(value: Moment, data: FailureData, option: str) -> bool:
    """Whether it is a date before the last day of the data."""
    day, now = _date_in(value, data, option), today(data)
    return bool(day and now and day < now)


def day_ahead(value: Moment, data: FailureData, option: str) -> datetime.date | None:
    """The date itself, even if it is a day off, or the day on which a duration from now ends."""
    given = _date_in(value, data, option)
    return given or data.date_at(data.end + time_ahead(value, data, option))


def calendar_days(
    duration: Duration, data: FailureData, option: str, zero_allowed: bool = False
) -> float | None:
    """The days in a duration that follows the data's calendar; None for one that is test time."""
    suffix = split_duration(duration, option)[1]
    if data.origin.calendar is None or suffix is None or suffix.seconds < SECONDS_IN["weeks"]:
        return None
    days = parse_duration(duration, _DAYS, option, zero_allowed=zero_allowed)
    if days > _LONGEST_DAYS:
        raise InputError(f"{option} {duration} is past any calendar", "Give a shorter time")
    return days


def today(data: FailureData) -> datetime.date | None:
    """The day on which dated data ends, quiet time included."""
    calendar, reached = data.origin.calendar, data.date_at(data.end)
    return max(reached, calendar.last) if calendar and reached else None


def in_working_days(data: FailureData) -> bool:
    """Whether the data's unit is days of testing, of which the calendar has fewer than days."""
    calendar = data.origin.calendar
    return bool(calendar and data.unit == _DAYS and calendar.counts_days and calendar.skips_days)


def as_option(test_time: float, data: FailureData) -> str:
    """What to type for this point in time: its date, if that means the same, or else the number."""
    day, calendar = data.date_at(test_time), data.origin.calendar
    if day and calendar and abs(calendar.time_at(day) - test_time) <= 1e-10 * data.total_time:
        return day.isoformat()
    return f"{test_time:.12g}"


def times_between(data: FailureData, low: float, high: float) -> str:
    """A range of test times for an error message, with their dates if there are any."""
    first, last = data.date_at(low), data.date_at(high)
    return f"between {low:.10g} and {high:.10g}" + (f" ({first} to {last})" if last else "")


def _date_in(value: Moment, data: FailureData, option: str) -> datetime.date | None:
    if isinstance(value, datetime.date):
        return datetime.date(value.year, value.month, value.day)
    if not isinstance(value, str):
        return None
    text = value.strip()
    # Taken for a test time, 20250331 would be a deadline that is certain to be met.
    if data.origin.calendar and _DATE_IN_DIGITS.fullmatch(text):
        raise InputError(
            f"{option} {text} could be a date or a test time",
            f"Write it as {text[:4]}-{text[4:6]}-{text[6:]}, or as {text}.0",
        )
    with contextlib.suppress(InputError):
        split_duration(text, option)
        return None
    if not _LIKE_A_DATE.fullmatch(text):
        return None
    for form in _DATE_FORMS:
        with contextlib.suppress(ValueError):
            return datetime.datetime.strptime(re.sub(r"[-/., ]+", " ", text), form).date()
    raise InputError(f"{option} {value!r} is no clear date", "Write it as 2025-03-31")


def _calendar_for(day: datetime.date, data: FailureData, option: str) -> Calendar:
    if data.origin.calendar is None:
        raise InputError(
            f"{option} {day} is a date, but the data has no dates",
            "Give a test time: a number in the data's unit, or one with a suffix, as in 8h",
        )
    return data.origin.calendar
