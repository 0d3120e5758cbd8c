"""The releases aligned on their ship days, with this one's forecast as a fan."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from srecli import wording
from srecli.analysis.prediction.field_alignment import (
    Alignment,
    is_on_the_calendar,
)
from srecli.data.failures import Array
from srecli.data.units import Unit
from srecli.forecast.field import YARDSTICK_RELEASES, AlignedRelease
from srecli.render.charts import level_line
from srecli.render.document import Axis, Band, Chart, Marker, Series

if TYPE_CHECKING:
    from srecli.analysis.prediction.field import Field

_POINTS = 53


def field_chart(field: Field, limit: float = math.nan) -> Chart:
    forecast, data = field.forecast, field.forecast.data
    release, span = forecast.release, forecast.span
    unit: Unit | None = Unit("weeks")
    stretch = 1.0
    if not is_on_the_calendar(data):
        unit, stretch = data.unit, 1 / Alignment(data).weeks_in_a_unit

    def course(each: AlignedRelease) -> tuple[Array, Array]:
        weeks = np.linspace(0, min(each.age, span), _POINTS)
        return stretch * weeks, np.array([each.reports(0, week) for week in weeks])

    times, counts = course(release)
    name, bands, markers = release.name, [], []
    if not forecast.is_over:
        weeks, low, median, high = forecast.fan(field.level)
        times, counts = np.append(times, stretch * weeks), np.append(counts, median)
        name = f"{name}, forecast" if not release.age else f"{name}, so far and forecast"
        bands = [Band(f"{wording.percent(field.level)} range", stretch * weeks, low, high)]
        markers = [Marker("now", stretch * release.age)] if release.age else []
    earlier = forecast.yardsticks or forecast.earlier[-YARDSTICK_RELEASES:]
    series = [Series(name, times, counts), *(Series(e.name, *course(e)) for e in earlier[::-1])]
    if not math.isnan(limit):
        series.append(level_line("limit", times, limit))
    return Chart(
        f"Reports in the first {field.span_in_words} after shipping",
        Axis("time since shipping", "time", unit=unit),
        series,
        Axis("reports", "count"),
        bands,
        markers,
    )
