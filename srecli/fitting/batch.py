"""Maximising a likelihood on many spans of one history at once.

`track` fits the same history as it stood on many days. The spans that those share are solved once.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from srecli.data.failures import Array, FailureData
from srecli.data.spans import Spans
from srecli.fitting.condensed import CondensedSpans, can_condense, condensed
from srecli.fitting.surface import Surface
from srecli.models.base import Estimate, Model

_CONDENSED_SIZES = (14, 26)
"""The numbers of weighted points that are tried in turn, in place of a span's failures."""
_FEWEST_SPARED = 200
"""Condensing takes time too, so it must spare at least this many terms in all."""
# How far, for each failure, a condensed log-likelihood may be from the true one.
_CONDENSING_ERROR = 1e-9
_SERIES = ("lengths", "counts", "corrected", "fraction")


class Peaks(NamedTuple):
    """For each span, its best parameters and their log-likelihood."""

    estimate: Estimate
    values: Array


class Batch:
    """The spans of several timelines, without repeats.

    A timeline shares its spans only if its rows are the first rows of the longest. Any other is
    solved by itself.
    """

    def __init__(self, parts: Sequence[Spans]) -> None:
        self.parts = parts
        whole = max((part.timeline for part in parts), key=lambda timeline: timeline.data.rows)
        self._shared = [_begin_alike(part.data, whole.data, part.width) for part in parts]
        base = whole.data.rows + 1
        keys = [p.stop * base + p.first for p, own in zip(parts, self._shared, strict=True) if own]
        distinct, places = np.unique(np.concatenate(keys), return_inverse=True)
        self._places = np.split(places, np.cumsum([len(key) for key in keys[:-1]], dtype=int))
        self._spans = whole.spans(*np.divmod(distinct, base))
        self._rules: dict[tuple[int, bytes], CondensedSpans] = {}

    def peaks(self, model: Model, attempts: int = 1) -> list[Peaks]:
        """The maxima on each part's spans, each the best from this many starts."""
        at, values = self._climbed(model, attempts)
        places, found = iter(self._places), []
        for part, shared in zip(self.parts, self._shared, strict=True):
            if shared:
                own = next(places)
                shape = tuple(axis[own] for axis in at.shape)
                found.append(Peaks(Estimate(part, shape, at.scale[own]), values[own]))
            else:
                found += Batch([part]).peaks(model, attempts)
        return found

    def _climbed(self, model: Model, attempts: int) -> Peaks:
        spans, surface = self._spans, Surface(model, self._spans)
        points, (values, scales) = (
            np.empty((len(spans), len(model.axes))),
            np.empty((2, len(spans))),
        )
        left = np.arange(len(spans))
        may_condense = model.smooth_in_time and can_condense(spans)
        for size in _CONDENSED_SIZES if may_condense else ():
            if len(left) * (model.cells(spans) - size) >= _FEWEST_SPARED:
                quick = Surface(model, self._condensed(left, size), size)
                points[left], condensed_values = quick.climb(attempts)
                (values[left],), (scales[left],) = surface.evaluate(points[None, left], left)
                # A curve that turns sharply needs more points, or every failure.
                close = (
                    np.abs(values[left] - condensed_values)
                    <= _CONDENSING_ERROR * spans.failures[left]
                )
                left = left[~close]
        if len(left):
            exact = Surface(model, spans[left])
            points[left], values[left] = exact.climb(attempts)
            scales[left] = exact.estimate(points[left]).scale
        return Peaks(Estimate(spans, surface.shape_of(points), scales), values)

    def _condensed(self, which: Array, size: int) -> CondensedSpans:
        if (key := (size, which.tobytes())) not in self._rules:
            self._rules[key] = condensed(self._spans[which], size)
        return self._rules[key]


def _begin_alike(data: FailureData, other: FailureData, rows: int) -> bool:
    def leading(history: FailureData) -> list[bytes | None]:
        series = (getattr(history, name, None) for name in _SERIES)
        return [None if values is None else values[:rows].tobytes() for values in series]

    return data is other or (data.kind == other.kind and leading(data) == leading(other))
