"""The plots of `predict`: the forecast, beside the best models that the tables list."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from srecli import wording
from srecli.render.charts import CHANCE, FAILURES, duration_axis, level_line, time_axis
from srecli.render.document import Axis, Chart, Series
from srecli.render.forecast_charts import forecast_chart

if TYPE_CHECKING:
    from srecli.analysis.prediction.predictions import Predictions

_MODELS_LISTED, _MODELS_DRAWN = 5, 2


def prediction_charts(predictions: Predictions) -> list[Chart]:
    data, targets, own = predictions.data, predictions.targets, predictions.curve
    listed = {m.model: m.curve for m in predictions.models[:_MODELS_LISTED] if m.curve}

    def lines(x: str, y: str, target: str = "") -> list[Series]:
        across = getattr(own, x)
        series = [
            Series(name, across, np.interp(across, getattr(c, x), getattr(c, y), right=np.nan))
            for name, c in ({"forecast": own} | listed).items()
            if np.isfinite(getattr(c, y)[0])
        ][: 1 + _MODELS_DRAWN]
        if target in targets:
            series.append(level_line("target", across, targets[target]))
        return series

    charts = [
        forecast_chart(predictions.forecast, predictions.horizon / predictions.compression),
        Chart(
            "Reliability: the chance of running this long without a failure, from now",
            duration_axis(data, "running time"),
            lines("mission", "mission_reliability"),
            CHANCE,
        ),
        Chart(
            "Operational quality: the share of all failures found, as testing goes on",
            time_axis(data),
            lines("time", "operational_quality", "quality"),
            Axis("share found", "chance"),
        ),
    ]
    if "remaining" in targets:
        left = lines("time", "remaining_failures", "remaining")
        charts.append(Chart("Failures left, as testing goes on", time_axis(data), left, FAILURES))
    if "reliability" in targets:
        horizon = wording.time(predictions.horizon, data, 3)
        title = f"The chance of {horizon} without a failure, as testing goes on"
        growth = lines("time", "reliability", "reliability")
        charts.append(Chart(title, time_axis(data), growth, CHANCE))
    return charts
