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
    dated, trusted = data.origin.calendar is not None, track.decision.shipping.trusted
    series = [
        Series("likely date" if trusted else "date on the trend", times, median, "points"),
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
        "When the criteria would be met, as each look saw it",
        replace(axis, label="test time at the look", date_label="date of the look"),
        series if len(times) > 1 else [],
        replace(axis, label="test time when met", date_label="date when met"),
        [Band(f"{wording.percent(track.level)} range", times, low, high)] if trusted else [],
    )


def _ship_ends(look: Look, track: Track) -> list[float]:
    """On today's clock: an earlier look may have counted on another pace of testing."""
    if look.cannot_tell:
        return [np.nan] * 3
    waits, calendar = [look.to_go] * 3, track.data.origin.calendar
    if track.decision.shipping.trusted:
        waits = [look.ship.low, look.ship.median, look.ship.high]
    return [
        calendar.time_at(day) if calendar and day else look.time + wait
        for wait, day in zip(waits, map(look.shipping.date_after, waits), strict=True)
    ]


def chance_chart(track: Track) -> Chart:
    times, looks = _times(track), track.looks
    series = [Series("criteria met", times, np.array([look.chance for look in looks]))]
    dues = [look.deadline if look.shipping.trusted else None for look in looks]
    if track.decision.shipping.trusted and any(due and due.is_foreseeable for due in dues):
        in_time = [due.ship_chance if due and due.is_foreseeable else np.nan for due in dues]
        series.append(Series("makes the deadline", times, np.array(in_time)))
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
