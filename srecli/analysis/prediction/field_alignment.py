"""From failure data to the field forecast: each release in weeks since its own ship day."""

import datetime
import math
from dataclasses import dataclass

import numpy as np

from srecli.data.cuts import ROUNDING
from srecli.data.durations import is_within_a_day, length_of, today
from srecli.data.failures import Array, FailureData, FailureTimes
from srecli.data.faults import NO_SEVERITY
from srecli.data.units import Unit, parse_duration, split_duration
from srecli.errors import InputError
from srecli.forecast.field import AlignedRelease, FieldForecast
from srecli.options import Duration

USUAL_TEST = 26.0
"""The weeks that a test stands for where its clock is no calendar: about the median of the real
releases' time before shipping."""
_WEEKS = Unit("weeks")


def field_forecast(data: FailureData, span: Duration) -> FieldForecast:
    alignment = Alignment(data)
    return FieldForecast(data, alignment.release(), alignment.earlier(), alignment.span(span))


def guesses_the_clock(forecast: FieldForecast) -> bool:
    """Earlier releases on the same clock make up for what the model cannot know of it."""
    return not (is_on_the_calendar(forecast.data) or forecast.usual() or forecast.is_over)


@dataclass(frozen=True, eq=False)
class Alignment:
    """Puts the release in question, and its earlier ones, on one clock."""

    data: FailureData

    @property
    def weeks_in_a_unit(self) -> float:
        """For the clock of the release in question."""
        if calendar := self.data.origin.calendar:
            return 1 / calendar.usual_week
        return self._weeks_in_a_unit_of(self.data)

    def span(self, field: Duration) -> float:
        """Users do not keep the testers' hours, so with dates every suffix is calendar time."""
        is_dated = self.data.origin.calendar is not None
        if is_dated and split_duration(field, "--field")[1]:
            weeks = parse_duration(field, _WEEKS, "--field")
        else:
            weeks = length_of(field, self.data, "--field") * self.weeks_in_a_unit
        if is_dated and 7 * weeks < 1 - ROUNDING:
            raise InputError(f"--field {field} is under a day", "Give a day or more, as in 26w")
        return weeks

    def release(self) -> AlignedRelease:
        return self._aligned(self.data, self.data.origin.release or "this release")

    def earlier(self) -> tuple[AlignedRelease, ...]:
        """Those that shipped before it, oldest first, each as it stood on the data's last day."""
        own, releases = self.release(), []
        for data in self.data.origin.earlier:
            name = data.origin.release or data.origin.source
            _require_alignable(data, name, self.data)
            release = self._aligned(data, name).on(today(self.data))
            if own.day and release.day and own.day < (data.origin.ship_day or release.day):
                continue
            if release.has_shipped:
                releases.append(release)
        if all(release.day for release in releases):
            releases.sort(key=lambda release: release.day or datetime.date.min)
        return tuple(releases)

    def _weeks_in_a_unit_of(self, release: FailureData) -> float:
        data = self.data
        if release.unit and is_on_the_calendar(release):
            return release.unit.seconds / _WEEKS.seconds
        ratio = release.unit.seconds / data.unit.seconds if release.unit and data.unit else 1.0
        return ratio * USUAL_TEST / min(data.origin.shipped or math.inf, data.end)

    def _aligned(self, data: FailureData, name: str) -> AlignedRelease:
        starts, ends, counts, levels = _rows(data)
        origin, now = data.origin, today(data)
        has_shipped = origin.shipped is not None and origin.shipped <= data.end * (1 + ROUNDING)
        day = None
        if origin.calendar and now:
            given = origin.ship_day or data.date_at(origin.shipped)
            has_shipped = given is not None and given <= now
            day = given if given and has_shipped else now
            age, test_length = (now - day).days / 7, ((day - origin.calendar.first).days + 1) / 7
            if reported := _reports(data):
                days, levels = reported
                starts = ends = (days - np.datetime64(day)).astype(float) / 7
                counts = np.ones(len(days))
            else:
                starts, ends = (_weeks_since(day, times, data) for times in (starts, ends))
        else:
            zero = origin.shipped if has_shipped and origin.shipped is not None else data.end
            weeks = self._weeks_in_a_unit_of(data)
            starts, ends = (starts - zero) * weeks, (ends - zero) * weeks
            age, test_length = (data.end - zero) * weeks, zero * weeks
        return AlignedRelease(
            name=name,
            starts=starts,
            ends=ends,
            counts=counts,
            levels=levels,
            age=max(float(age), 0.0),
            test_length=test_length,
            has_shipped=has_shipped,
            day=day,
            has_severities=bool(np.any(levels != NO_SEVERITY)),
        )


def is_on_the_calendar(data: FailureData) -> bool:
    """Hours and less, without dates, are taken for running time."""
    return bool(data.origin.calendar or (data.unit and not is_within_a_day(data.unit)))


def _require_alignable(release: FailureData, name: str, data: FailureData) -> None:
    if release.origin.shipped is None:
        raise InputError(
            f"--field needs the day on which {name} shipped",
            f"Give --releases FILE with a line such as {name},2025-03-31, and no date for a "
            "version that never shipped",
        )
    if is_on_the_calendar(release) != is_on_the_calendar(data):
        raise InputError(
            f"--field cannot align {name} with {data.origin.source}: only one is on the calendar",
            "Give every release in days or weeks, or with dates",
        )


def _rows(data: FailureData) -> tuple[Array, Array, Array, Array]:
    """The start, end, count and severity of each row, in test time."""
    if isinstance(data, FailureTimes):
        times, levels = data.start + data.times, data.severities
        levels = np.full(len(times), NO_SEVERITY) if levels is None else levels.astype(int)
        return times, times, np.ones(len(times)), levels
    split = dict(data.severities or {})
    unrated = data.counts - sum(split.values())
    split[NO_SEVERITY] = split.get(NO_SEVERITY, 0.0) + np.maximum(unrated, 0)
    ends = np.tile(data.test_times, len(split))
    starts = ends - np.tile(data.lengths, len(split))
    counts, levels = np.concatenate(list(split.values())), np.repeat(list(split), data.rows)
    some = counts > 0
    return starts[some], ends[some], counts[some], levels[some]


def _reports(data: FailureData) -> tuple[Array, Array] | None:
    """The day and severity of each report of a log, which --interval or --workdays may blur."""
    log = data.origin.reports
    if log is None or log.days is None:
        return None
    log = log.until(data.end)
    assert log.days is not None
    own = (log.found >= 0) & log.has_happened(log.found)
    return log.days[own], log.levels[own]


def _weeks_since(day: datetime.date, test_times: Array, data: FailureData) -> Array:
    calendar = data.origin.calendar
    assert calendar is not None
    days = (calendar.days - np.datetime64(day)).astype(float)
    before = (calendar.first - day).days - 1
    return np.interp(test_times, np.append(0, calendar.clock), np.append(before, days)) / 7
