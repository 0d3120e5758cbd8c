"""The charts that are drawn from the forecast."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from srecli import wording
from srecli.data.failures import Array
from srecli.forecast.figures import Forecast, has_a_date, in_sight
from srecli.render.charts import CHANCE, FAILURES, level_line, observed, time_axis
from srecli.render.document import Axis, Band, Chart, Marker, Series
from srecli.render.field_chart import field_chart

if TYPE_CHECKING:
    from srecli.analysis.release.decision import Decision

_HEADROOM = 1.5


def forecast_chart(forecast: Forecast, reach: float) -> Chart:
    data, (times, low, median, high) = forecast.posterior.data, forecast.band(reach)
    band = Band(f"{wording.percent(forecast.level)} range", times, low, high)
    series = [observed(data), Series("forecast", times, median)]
    return Chart("Failures so far, and the forecast", time_axis(data), series, FAILURES, [band])


def main_chart(decision: Decision) -> Chart:
    """Found and fixed or, where the fixing is unknown, the failures; with the dates that matter."""
    # Imported here, since predict draws its charts with this module and judges nothing.
    from srecli.analysis.release import forecast_curves

    if decision.field:
        return field_chart(decision.field, decision.judgement.done.main_count.limit)
    data, shipping = decision.data, decision.shipping
    markers = deadline_marker(decision)
    if shipping.waits and not decision.judgement.lacks_history and has_a_date(shipping.to_go, data):
        label = "likely date" if shipping.trusted else "date on the trend"
        markers.append(Marker(label, data.end + shipping.to_go))
    curves = forecast_curves.found_and_fixed(decision)
    if curves is None:
        # At another pace of testing, the dates are not on the clock of this forecast.
        chart = forecast_chart(decision.forecast, forecast_curves.reach(decision))
        return replace(chart, markers=markers if shipping.what_if.pace == 1 else ())
    level, ahead = wording.percent(decision.level), curves.found_ahead
    times = np.append(curves.times, ahead.times)
    found = np.append(curves.found, ahead.median)
    fixed = np.append(curves.fixed, curves.fixed_ahead.median)
    bands = [
        Band(f"{level} range, {name}", fan.times, fan.low, _cut_off(fan.high, found[-1]))
        for name, fan in (("found", ahead), ("fixed", curves.fixed_ahead))
    ]
    return Chart(
        "Faults found and fixed, so far and to come",
        time_axis(data),
        [Series("found", times, found), Series("fixed", times, fixed)],
        Axis("faults", "count"),
        [*bands, Band("open", times, fixed, found)],
        markers,
    )


def _cut_off(high: Array, top: float) -> Array:
    """One far end of a range would squeeze the rest flat, so it runs off the chart."""
    return np.where(high > _HEADROOM * top + 5, np.inf, high)


def readiness_chart(decision: Decision) -> Chart:
    data, markers, readiness = decision.data, deadline_marker(decision), decision.ready.readiness
    far = (decision.ready.low, decision.ready.median, readiness.time_for(decision.needed_chance))
    ends = [time for time in far if in_sight(time, data)] + [m.x - data.end for m in markers]
    further = np.linspace(0, 1.25 * max(data.total_time / 2, *ends), 80)
    chances = Series(
        "chance", data.end + further, np.array(list(map(readiness.chance_by, further)))
    )
    needed = level_line("needed for a release", chances.x, decision.needed_chance)
    title = "The chance of being ready, as testing goes on"
    return Chart(title, time_axis(data), [chances, needed], CHANCE, markers=markers)


def deadline_marker(decision: Decision) -> list[Marker]:
    deadline, data = decision.deadline, decision.data
    shown = deadline and not deadline.passed and in_sight(deadline.time, data)
    return [Marker("deadline", data.end + deadline.time)] if deadline and shown else []
