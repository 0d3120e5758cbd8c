"""Readable output as plain blocks, before any one medium lays it out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from srecli.data.calendar import Calendar
from srecli.data.failures import Array
from srecli.data.units import Unit

_MOST_POINTS = 600

Tone = Literal["good", "bad", "unsure", "plain"]


@dataclass(frozen=True)
class Headline:
    """The answer."""

    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    title: str | None = None


@dataclass(frozen=True)
class Listing:
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    title: str | None = None
    text_columns: Sequence[int] = (0,)
    """The columns that are aligned left; the others hold numbers."""


Block = Headline | Paragraph | Bullets | Listing


@dataclass(frozen=True)
class Series:
    label: str
    x: Array
    y: Array
    style: Literal["line", "points", "guide"] = "line"


@dataclass(frozen=True)
class Band:
    """A shaded range. An infinite end runs to the edge of the chart."""

    label: str
    x: Array
    low: Array
    high: Array


@dataclass(frozen=True)
class Marker:
    """A vertical line, such as a deadline."""

    label: str
    x: float


@dataclass(frozen=True)
class Axis:
    """What an axis measures. Its ticks, and the unit in its title, follow from that."""

    label: str = ""
    kind: Literal["number", "count", "chance", "time", "rate"] = "number"
    log: bool = False
    unit: Unit | None = None
    """That of the times, or that which the rates are per."""
    working_days: bool = False
    calendar: Calendar | None = None
    """With one, times are shown as dates."""
    date_label: str = "date"


@dataclass(frozen=True)
class Chart:
    title: str
    x_label: Axis | str
    series: Sequence[Series]
    y_label: Axis | str = ""
    bands: Sequence[Band] = ()
    """Each later one is drawn over those before it."""
    markers: Sequence[Marker] = ()

    @property
    def axes(self) -> tuple[Axis, Axis]:
        x, y = (Axis(a) if isinstance(a, str) else a for a in (self.x_label, self.y_label))
        return x, y

    def drawable(self) -> list[Series]:
        """The series with only points that have a place, and not too many; none if only guides."""
        thinned = [each for series in self.series if len((each := self._thinned(series)).x)]
        return thinned if any(series.style != "guide" for series in thinned) else []

    def _thinned(self, series: Series) -> Series:
        x, y = np.broadcast_arrays(np.asarray(series.x, float), np.asarray(series.y, float))
        x_axis, y_axis = self.axes
        kept = np.flatnonzero(has_place(x, x_axis) & has_place(y, y_axis))
        if len(kept) > _MOST_POINTS:
            kept = kept[np.linspace(0, len(kept) - 1, _MOST_POINTS).astype(int)]
        return Series(series.label, x[kept], y[kept], series.style)


def has_place(values: Array, axis: Axis) -> Array:
    return np.isfinite(values) & ((values > 0) | (not axis.log))
