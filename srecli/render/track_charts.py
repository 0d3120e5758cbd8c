"""The charts that follow a test from look to look."""

from dataclasses import replace

import numpy as np

from srecli import wording
from srecli.analysis.release.track import SURPRISE_LEVEL, Look, Track
from srecli.data.failures import Array
from srecli.forecast.figures import in_sight
from srecli.render.charts import CHANCE, FAILURES, level_line, time_axis
from srecli.render.document import Band, Chart, Series

_HEADROOM = 1.5


def ship_chart(track: Track) -> Chart:
    """The ship date is reached where it meets the line of the looks' own dates."""
    data, times, deadline = track.data, _times(track), track.decision.deadline
    low, median, high = np.array([_ship_ends(look, track) for look in track.looks]).T
    median[[not look.has_a_date for look in track.looks]] = np.nan
    dated = data.origin.calendar is not None
    series = [
        Series("likely to ship", times, median, "points"),
        Series("the day of the look" if dated else "the testing done", times, times, "guide"),
    ]
    if deadline and in_sight(deadline.time, data):
        series.append(level_line("deadline", times, data.end + deadline.time))
    # One far end of a range would squeeze the rest flat, so the chart cuts it off.
    top = data.start + _HEADROOM * (max(line.y.max() for line in series[1:]) - data.start)
    top = np.nanmax([top, *median])
    low, high = (np.where(end > top, np.inf, end) for end in (low, high))
    axis = time_axis(data)
    return Chart(
        f"The ship {'date' if dated else 'time'}, as each look forecast it",
        replace(axis, label="test time at the look", date_label="date of the look"),
        series if len(times) > 1 else [],
        replace(axis, label="test time when it ships", date_label="ship date"),
        [Band(f"{wording.percent(track.level)} range", times, low, high)],
    )


def _ship_ends(look: Look, track: Track) -> list[float]:
    """On today's clock: an earlier look may have counted on another pace of testing."""
    if look.cannot_tell:
        return [np.nan] * 3
    ship, calendar = look.ship, track.data.origin.calendar
    ends = [look.time + further for further in (ship.low, ship.median, ship.high)]
    days = ship.low_date, ship.median_date, ship.high_date
    return [
        calendar.time_at(day) if calendar and day else end
        for end, day in zip(ends, days, strict=True)
    ]


def chance_chart(track: Track) -> Chart:
    times, looks = _times(track), track.looks
    series = [Series("criteria met", times, np.array([look.chance for look in looks]))]
    dues = [look.deadline for look in looks if look.deadline]
    if any(due.is_foreseeable for due in dues):
        in_time = [due.ship_chance if due.is_foreseeable else np.nan for due in dues]
        series.append(Series("ships by the deadline", times, np.array(in_time)))
    series.append(level_line("needed for a release", times, track.needed_chance))
    series = series if len(times) > 1 else []
    return Chart("The chance at each look", time_axis(track.data), series, CHANCE)


def surprise_chart(track: Track) -> Chart:
    times, looks = _times(track), track.looks
    found, odd = np.array([look.found for look in looks]), [bool(look.surprise) for look in looks]
    ranges = (look.unsurprising for look in looks)
    low, high = np.array([(r.low, r.high) if r else (np.nan, np.nan) for r in ranges]).T
    series = [
        Series("new failures", times, np.where(odd, np.nan, found), "points"),
        Series("surprise", times, np.where(odd, found, np.nan), "points"),
    ]
    label = f"{wording.percent(SURPRISE_LEVEL)} range, as forecast"
    return Chart(
        "New failures at each look",
        time_axis(track.data),
        series if len(times) > 1 else [],
        FAILURES,
        [Band(label, times, low, high)],
    )


def _times(track: Track) -> Array:
    return np.array([look.time for look in track.looks])
