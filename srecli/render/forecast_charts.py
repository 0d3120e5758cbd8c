"""The charts that are drawn from the forecast."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from srecli import wording
from srecli.forecast.figures import Forecast, in_sight
from srecli.render.charts import CHANCE, FAILURES, level_line, observed, time_axis
from srecli.render.document import Band, Chart, Marker, Series

if TYPE_CHECKING:
    from srecli.analysis.release.decision import Decision


def forecast_chart(forecast: Forecast, reach: float) -> Chart:
    data, (times, low, median, high) = forecast.posterior.data, forecast.band(reach)
    band = Band(f"{wording.percent(forecast.level)} range", times, low, high)
    series = [observed(data), Series("forecast", times, median)]
    return Chart("Failures so far, and the forecast", time_axis(data), series, FAILURES, band)


def failures_ahead_chart(decision: Decision) -> Chart:
    """The forecast, as far as the deadline."""
    markers = deadline_marker(decision)
    reach = max([decision.forecast.horizon, *(1.1 * (m.x - decision.data.end) for m in markers)])
    return replace(forecast_chart(decision.forecast, reach), markers=markers)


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
    shown = deadline and in_sight(deadline.time, data)
    return [Marker("deadline", data.end + deadline.time)] if deadline and shown else []
