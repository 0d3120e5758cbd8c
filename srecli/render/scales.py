"""An axis fitted to its values: its range, its title, and ticks that a person would choose."""

import datetime
import math
from dataclasses import dataclass, replace

import numpy as np
from matplotlib.dates import DAILY, AutoDateLocator, num2date
from matplotlib.ticker import LogLocator, MaxNLocator

from srecli import wording
from srecli.data.calendar import Calendar
from srecli.data.failures import Array
from srecli.data.units import Unit
from srecli.render.document import Axis

_SLACK = 1e-9
_HANDY_UNITS = tuple(map(Unit, ("seconds", "minutes", "hours", "days", "years")))
_A_YEAR = 365

Ticks = dict[float, str]


@dataclass(frozen=True)
class Scale:
    title: str
    low: float
    high: float
    ticks: Ticks
    log: bool = False

    def place(self, values: Array) -> Array:
        """From 0 at the low end to 1 at the high end. What lies beyond an end is put on it."""
        points = np.append(np.clip(values, self.low, self.high), [self.low, self.high])
        points = np.log(points) if self.log else points
        return (points[:-2] - points[-2]) / (points[-1] - points[-2])

    @property
    def places(self) -> list[float]:
        return self.place(np.array(list(self.ticks))).tolist()

    @property
    def labels(self) -> list[str]:
        return list(self.ticks.values())


def scale_for(axis: Axis, values: Array, most: int, *, round_ends: bool) -> Scale:
    """At most `most` steps between ticks. With `round_ends` the axis starts and ends on a tick."""
    low, high = float(values.min()), float(values.max())
    if axis.calendar and not axis.log and (dated := _dated(axis.calendar, low, high, most)):
        return replace(dated, title=f"{axis.date_label} ({dated.title})")
    low, high = _range(axis, low, high)
    title, size = _title_and_size(axis, high)
    if axis.log:
        marks = _log_marks(low / size, high / size, most)
    else:
        marks = _marks(low / size, high / size, most, whole=axis.kind == "count")
    suffix = "%" if axis.kind == "chance" else ""
    ticks = {mark * size: _label(mark) + suffix for mark in marks}
    if round_ends or axis.log:
        return Scale(title, min(ticks), max(ticks), ticks, axis.log)
    slack = _SLACK * (high - low)
    inside = {at: label for at, label in ticks.items() if low - slack <= at <= high + slack}
    if len(inside) < 2:
        return Scale(title, min(ticks), max(ticks), ticks)
    return Scale(title, low, high, inside)


def _range(axis: Axis, low: float, high: float) -> tuple[float, float]:
    flat = high - low <= 1e-6 * abs(high)
    if axis.log:
        return (low / 2, high * 2) if flat else (low, high)
    if flat:
        return min(low, 0.0), max(high, 0.0) if high else 1.0
    return (0.0 if 0 < low < high / 3 else low), high


def _title_and_size(axis: Axis, high: float) -> tuple[str, float]:
    """The title, and the value that is shown as 1."""
    if axis.kind not in ("time", "rate"):
        return axis.label, 0.01 if axis.kind == "chance" else 1.0
    # A rate's unit of time is long enough for the highest rate to give a failure or more.
    time = abs(high) if axis.kind == "time" else 1 / max(high, 1e-100)
    unit = axis.unit if axis.working_days else _handy_unit(axis, time)
    size = unit.seconds / axis.unit.seconds if unit and axis.unit else 1.0
    name = f"working {wording.unit_name(unit)}" if axis.working_days else wording.unit_name(unit)
    if axis.kind == "rate":
        return f"{axis.label} per {name[:-1]}", 1 / size
    return f"{axis.label} ({name})", size


def _handy_unit(axis: Axis, time: float) -> Unit | None:
    """The data's own unit, unless the figures would be awkward in it."""
    own = axis.unit
    if own is None:
        return None
    seconds, plain = time * own.seconds, own.multiple == 1
    if axis.kind == "rate":
        if plain and 1e-3 < time < (100 if own.seconds >= 3600 else 1):
            return own
        return next((unit for unit in _HANDY_UNITS if unit.seconds >= seconds), _HANDY_UNITS[-1])
    if plain and 2 <= time <= (2000 if own.seconds >= 3600 else 200):
        return own
    return next((u for u in _HANDY_UNITS[::-1] if seconds >= 3 * u.seconds), _HANDY_UNITS[0])


def _marks(low: float, high: float, most: int, *, whole: bool) -> list[float]:
    """Round values that span the range in at most `most` steps."""
    # The locator takes a tiny range for none at all, so it is given one near 1.
    size = 1.0 if whole else 10.0 ** math.floor(math.log10(high - low))
    steps = [1, 2, 2.5, 5, 10] if high - low >= 10 * most else [1, 2, 5, 10]
    high = max(high, low + 1) if whole else high
    for bins in range(most, 0, -1):
        locator = MaxNLocator(bins, steps=steps, integer=whole)
        marks = np.array(locator.tick_values(low / size, high / size))
        first = np.flatnonzero(marks <= low / size + _SLACK * abs(low / size))
        last = np.flatnonzero(marks >= high / size - _SLACK * abs(high / size))
        marks = marks[first.max(initial=0) : last.min(initial=len(marks)) + 1]
        if len(marks) <= most + 1:
            break
    return [float(f"{mark * size:.13g}") for mark in marks]


def _log_marks(low: float, high: float, most: int) -> list[float]:
    """At 1, 2 and 5 if those are few enough, and else at powers of ten."""
    first, last = math.floor(math.log10(low) + _SLACK), math.ceil(math.log10(high) - _SLACK)
    if last - first <= most:
        fine = np.array(LogLocator(subs=(1, 2, 5), numticks=100).tick_values(low / 10, high * 10))
        start = np.flatnonzero(fine <= low * (1 + 3 * _SLACK)).max()
        end = np.flatnonzero(fine >= high * (1 - 3 * _SLACK)).min()
        if end - start <= most:
            return fine[start : end + 1].tolist()
    return [10.0**power for power in _marks(first, last, most, whole=True)]


def _label(value: float) -> str:
    return f"{value + 0.0:,.12g}" if abs(value) < 1e12 else f"{value:.7g}"


def _dated(calendar: Calendar, low: float, high: float, most: int) -> Scale | None:
    """None where dates would say too little: within a day or two, or centuries off."""
    first, last = calendar.date_at(low), calendar.date_at(high)
    if first is None or last is None or (last - first).days < 2:
        return None
    days = _round_dates(first, last, most)
    ticks: Ticks = {}
    for day, label in days.items():
        # Days without testing share a place, and the first is the one that it belongs to.
        at = calendar.time_at(day)
        if low <= at <= high and at - max(ticks, default=-math.inf) > 0.6 * (high - low) / most:
            ticks[at] = label
    years = " to ".join(dict.fromkeys([str(first.year), str(last.year)]))
    return Scale(years, low, high, ticks) if len(ticks) > 1 else None


def _round_dates(first: datetime.date, last: datetime.date, most: int) -> dict[datetime.date, str]:
    """Labelled days, firsts of months or new years."""
    locator = AutoDateLocator(minticks=2, maxticks=most + 1)
    locator.intervald[DAILY] = [1, 2, 7, 14]
    ends = (datetime.datetime.combine(day, datetime.time(), datetime.UTC) for day in (first, last))
    days = [moment.date() for moment in num2date(locator.tick_values(*ends))]
    days = [day for day in days if first <= day <= last]
    if all(day.day == 1 for day in days) and (last - first).days > _A_YEAR:
        form = "%Y" if all(day.month == 1 for day in days) else "%b %Y"
        return {day: day.strftime(form) for day in days}
    return {day: f"{day.day} {day:%b}" for day in days}
