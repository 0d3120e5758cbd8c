"""A history as counts in stretches that do not depend on how its file was grouped."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srecli.data.failures import Array, FailureData

_STRETCH = 0.04
"""The step in ln(1 + age) from one edge to the next. It gives a level rate about 20 stretches:
enough to show a hump, and few enough to be quick."""
_BURST_WINDOW = 0.07
"""The span of age over which counts are compared for bursts. With whole projects left out, 0.04
and 0.12 forecast the histories a little worse."""
_USUAL_DISPERSION, _ITS_WEIGHT = 1.5, 5.0
"""A short history's dispersion leans to this, as if from so many comparisons of its own. A round
guess: 2 in place of 1.5 forecast the histories no better."""


@dataclass(frozen=True, eq=False)
class Stretches:
    """They lengthen with age, since a rate changes more slowly the older the software is."""

    data: FailureData

    @cached_property
    def centre(self) -> float:
        """The mean time of failure. Quiet time does not move it."""
        data = self.data
        if not data.failures:
            return data.total_time / 2
        times = data.ends - data.lengths / 2 if data.kind == "counts" else data.ends
        return max(float(times @ data.counts) / data.failures, 1e-4 * data.total_time)

    def age(self, time: Array | float) -> Array:
        return np.log1p(time / self.centre)

    @cached_property
    def edges(self) -> Array:
        last = math.log1p(self.age(self.data.total_time))
        return self._edges(np.expm1(np.arange(0, last, _STRETCH)))

    @cached_property
    def counts(self) -> Array:
        return np.diff(self._found_by(self.edges))

    @cached_property
    def dispersion(self) -> float:
        """How many times more than Poisson counts vary about a straight line through each three."""
        window = _BURST_WINDOW
        edges = self._edges(np.arange(0, float(self.age(self.data.total_time)), window / 4))
        ages, found, last = self.age(edges), self._found_by(edges), len(edges) - 1
        following = np.append(np.searchsorted(ages, ages + 0.9 * window), [last + 1] * 2)
        marks = [np.arange(last)]
        for _ in range(3):
            marks.append(following[marks[-1]])
        ends = np.array(marks)[:, marks[-1] <= last]
        counts, lengths = np.diff(found[ends], axis=0), np.diff(edges[ends], axis=0)
        near, far = lengths[0] + lengths[1], lengths[1] + lengths[2]
        contrast = np.array([far, -near - far, near]) / (near + far) * lengths.sum(axis=0) / lengths
        total = counts.sum(axis=0)
        variance = (contrast**2 * lengths).sum(axis=0) / lengths.sum(axis=0) * total
        ratios = (contrast * counts).sum(axis=0) ** 2 / np.maximum(variance, 1e-300)
        # Neighbouring threes overlap, and nearly empty ones say little.
        fresh = (ages[ends[0] + 1] - ages[ends[0]]) / (ages[ends[1]] - ages[ends[0]])
        weights = fresh / 2 * total / (total + 3)
        usual = 1 + (_USUAL_DISPERSION - 1) * self.data.failures / (self.data.failures + 5)
        return max(float(ratios @ weights + _ITS_WEIGHT * usual) / (weights.sum() + _ITS_WEIGHT), 1)

    def _edges(self, ages: Array) -> Array:
        """At these ages and the present, so that further quiet time moves none but the last."""
        data = self.data
        edges = np.append(self.centre * np.expm1(ages), data.total_time)
        if data.kind == "times":
            return np.unique(np.minimum(edges, data.total_time))
        own = np.append(0.0, data.ends)
        return np.unique(own[np.searchsorted((own[:-1] + own[1:]) / 2, edges)])

    def _found_by(self, edges: Array) -> Array:
        data = self.data
        found = np.append(0.0, data.cumulative)[np.searchsorted(data.ends, edges, "right")]
        return np.where(edges > 0, found, 0.0)
