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
"""The width in age of the windows whose counts are compared for bursts. A round figure."""
_USUAL_DISPERSION, _ITS_WEIGHT = 1.5, 5.0
"""A short history's dispersion leans to this, as if from so many comparisons of its own. Both are
round figures."""


@dataclass(frozen=True, eq=False)
class Stretches:
    """Stretches of test time. They lengthen with age, as older software's rate changes slower."""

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
        """The forecast's own clock: like time at first, and like its log later."""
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
        """How many times more than Poisson counts vary, from one short window to the next."""
        ratios, weights = self._scatter
        usual = 1 + (_USUAL_DISPERSION - 1) * self.data.failures / (self.data.failures + 5)
        return max(float(ratios @ weights + _ITS_WEIGHT * usual) / (weights.sum() + _ITS_WEIGHT), 1)

    @cached_property
    def roughness(self) -> float:
        """The same in mean distances and not squares, so that one jump in the rate counts little.

        It is 1 for Poisson counts, and leans to that while the windows are few.
        """
        ratios, weights = self._scatter
        distances = np.sqrt(ratios * math.pi / 2)
        return max(float(distances @ weights + _ITS_WEIGHT) / (weights.sum() + _ITS_WEIGHT), 1)

    @cached_property
    def _scatter(self) -> tuple[Array, Array]:
        """For each three windows in a row: a ratio, and its weight.

        The ratio is the square of the middle rate's distance from a line through the other two,
        over what Poisson counts would give.
        """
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
        return ratios, fresh / 2 * total / (total + 3)

    def _edges(self, ages: Array) -> Array:
        """The times of these ages, and the present. Further quiet time moves only the last."""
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
