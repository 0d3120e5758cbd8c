"""Readable output as plain blocks, before any one medium lays it out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from srecli.data.failures import Array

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
    label: str
    x: Array
    low: Array
    high: Array


@dataclass(frozen=True)
class Chart:
    title: str
    x_label: str
    series: Sequence[Series]
    y_label: str = ""
    band: Band | None = None

    def drawable(self) -> list[Series]:
        """The series with finite points only, and not too many; none if only guides are left."""
        thinned = [series for series in map(_thinned, self.series) if len(series.x)]
        return thinned if any(series.style != "guide" for series in thinned) else []


def _thinned(series: Series) -> Series:
    x, y = np.broadcast_arrays(series.x, series.y)
    kept = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
    if len(kept) > _MOST_POINTS:
        kept = kept[np.linspace(0, len(kept) - 1, _MOST_POINTS).astype(int)]
    return Series(series.label, x[kept], y[kept], series.style)
