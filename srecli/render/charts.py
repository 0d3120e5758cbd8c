"""Which series go into each chart."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from srecli.data.durations import in_working_days
from srecli.data.failures import Array, FailureData, FailureTimes
from srecli.render.document import Axis, Chart, Marker, Series

if TYPE_CHECKING:
    from srecli.analysis.growth.trend import Trend
    from srecli.analysis.prediction.estimates import Fits
    from srecli.ranking.order import Ranking

MODELS_A_CHART = 3
FAILURES = Axis("failures", "count")
CHANCE = Axis("chance", "chance")
_PREDICTIONS = Axis("share of the predictions", "chance")
_DIAGONAL = Series("ideal", np.array([0.0, 1.0]), np.array([0.0, 1.0]), "guide")


def time_axis(data: FailureData) -> Axis:
    """Test times, which are shown as dates where the data has them."""
    return replace(duration_axis(data, "test time"), calendar=data.origin.calendar)


def duration_axis(data: FailureData, label: str, *, log: bool = False) -> Axis:
    """Lengths of time in the data's unit."""
    return Axis(label, "time", log, data.unit, in_working_days(data))


def rate_axis(data: FailureData, *, log: bool = False) -> Axis:
    """Failures for each unit of the data's time."""
    return Axis("failures", "rate", log, data.unit, in_working_days(data))


def level_line(label: str, x: Array, height: float) -> Series:
    return Series(label, x[[0, -1]], np.array([height, height]), "guide")


def observed(data: FailureData) -> Series:
    return Series("observed", data.test_times, data.cumulative, "points")


def data_chart(data: FailureData) -> Chart:
    if isinstance(data, FailureTimes):
        gaps = Series(
            "time since the last failure", np.arange(len(data.gaps)) + 1.0, data.gaps, "points"
        )
        number = Axis("failure number", "count")
        return Chart("Time between failures", number, [gaps], duration_axis(data, "time"))
    counts = Series("failures", data.test_times, data.counts, "points")
    return Chart("Failures in each interval", time_axis(data), [counts], FAILURES)


def laplace_chart(trend: Trend) -> Chart:
    times = trend.data.test_times
    series = [
        Series("Laplace factor", times, np.array([point.laplace for point in trend.points])),
        level_line("growth below", times, -trend.threshold),
        level_line("decay above", times, trend.threshold),
    ]
    title = "Laplace factor: falling means growth"
    return Chart(title, time_axis(trend.data), series, markers=_change_markers(trend))


def _change_markers(trend: Trend) -> list[Marker]:
    return [Marker("change point", trend.change_point.time)] if trend.change_point else []


def change_chart(trend: Trend) -> Chart:
    data, title = trend.data, "Failures so far: the slope changes at the change point"
    return Chart(title, time_axis(data), [observed(data)], FAILURES, markers=_change_markers(trend))


def running_average_chart(trend: Trend) -> Chart:
    data, averages = trend.data, np.array([point.running_average for point in trend.points])
    title, axis = "Average failure rate so far: falling means growth", rate_axis(data)
    if data.kind == "times":
        title = "Average time between failures so far: rising means growth"
        axis = duration_axis(data, "time")
    series = [Series("running average", data.test_times, averages)]
    return Chart(title, time_axis(data), series, axis, markers=_change_markers(trend))


def fitted_chart(fits: Fits) -> Chart:
    data = fits.data
    lines = [
        Series(fit.model, data.test_times, fit.cumulative)
        for fit in fits.models[:MODELS_A_CHART]
        if fit.cumulative is not None
    ]
    title = "Failures so far, observed and fitted"
    return Chart(title, time_axis(data), [observed(data), *lines], FAILURES)


def u_plot(ranking: Ranking) -> Chart:
    lines = [
        Series(entry.model, *entry.record.u_plot)
        for entry in ranking.models[:MODELS_A_CHART]
        if entry.record
    ]
    side = "above" if ranking.data.kind == "times" else "below"
    title = f"Bias (u-plot): a line {side} the diagonal is too optimistic"
    across = Axis("chance given to an outcome as low as the real one (u)", "chance")
    return Chart(title, across, [*lines, _DIAGONAL], _PREDICTIONS)


def lead_chart(ranking: Ranking) -> Chart:
    """The running prequential likelihood ratio of the first model to its nearest rivals."""
    scored = [(entry.model, entry.record) for entry in ranking.models if entry.record]
    leads = list(ranking.leads().items())[:MODELS_A_CHART]
    series = [Series(f"against {name}", *lead) for name, lead in leads]
    series += [level_line("level", line.x, 1) for line in series[:1]]
    title = f"The lead of {scored[0][0]} in predicting: rising means it gains" if scored else ""
    return Chart(title, time_axis(ranking.data), series, Axis("likelihood ratio", log=True))


def y_plot(ranking: Ranking) -> Chart:
    lines = [
        Series(entry.model, *entry.record.y_plot)
        for entry in ranking.models[:MODELS_A_CHART]
        if entry.record
    ]
    title = "Trend (y-plot): off the diagonal, the bias drifts over time"
    across = Axis("share of the errors' running sum (y)", "chance")
    return Chart(title, across, [*lines, _DIAGONAL], _PREDICTIONS)
