"""A model's log-likelihood on many spans, in the coordinates that the solver moves in."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from srecli.data.failures import Array
from srecli.data.spans import Spans
from srecli.fitting.solver import maximise
from srecli.models.base import Estimate, Model

# Bounds memory on any input, and keeps the working arrays in the processor's cache.
_CELLS_A_BLOCK = 60_000


def blocks(items: int, cells_each: int) -> Iterator[slice]:
    size = max(_CELLS_A_BLOCK // max(cells_each, 1), 1)
    return (slice(first, first + size) for first in range(0, items, size))


class Surface:
    """A point's coordinate on each axis is asinh(parameter / knee): even near 0, and then a log."""

    def __init__(self, model: Model, spans: Spans, cells: int | None = None) -> None:
        self.model = model
        self.spans = spans
        self._cells = cells or model.cells(spans)
        self._latest: tuple[bytes, Spans] = b"", spans
        self._knees = np.array([axis.knee for axis in model.axes])
        self.low = self.point_of([axis.low for axis in model.axes])
        self.high = self.point_of([axis.high for axis in model.axes])

    def point_of(self, shape: object) -> Array:
        return np.arcsinh(np.asarray(shape) / self._knees)

    def shape_of(self, points: Array) -> tuple[Array, ...]:
        """The model's own parameters, exact on the bounds."""
        shape = []
        for index, axis in enumerate(self.model.axes):
            position = points[..., index]
            inside = np.where(
                position >= self.high[index], axis.high, axis.knee * np.sinh(position)
            )
            shape.append(np.where(position <= self.low[index], axis.low, inside))
        return tuple(shape)

    def evaluate(self, points: Array, which: Array) -> tuple[Array, Array]:
        """Log-likelihood and scale at points (tries by spans by axes) of the spans `which`."""
        size = points.shape[:2]
        if len(self.spans) == 1:
            points, which = points.reshape(-1, 1, points.shape[2]), which[:1]
        shape = self.shape_of(points)
        values, scales = np.empty((2, *points.shape[:2]))
        for columns in blocks(len(which), len(points) * self._cells):
            spans = self._some(which[columns])
            for tries in blocks(len(points), len(spans) * self._cells):
                part = tuple(axis[tries, columns] for axis in shape)
                values[tries, columns], scales[tries, columns] = self.model.profile(spans, part)
        return np.where(np.isfinite(values), values, -np.inf).reshape(size), scales.reshape(size)

    def _some(self, which: Array) -> Spans:
        """These spans. The latest are kept: the solver reuses them, and they cache their sums."""
        if (key := which.tobytes()) != self._latest[0]:
            self._latest = key, self.spans[which]
        return self._latest[1]

    def climb(self, attempts: int = 1) -> tuple[Array, Array]:
        """Each span's best point and value, climbing from its best few starts.

        A span's answer depends on no other span, so no later failure can reach an earlier fit.
        """
        count = len(self.spans)
        grid = self.point_of(list(product(*(axis.starts for axis in self.model.axes))))
        tries = np.broadcast_to(grid[:, None, :], (len(grid), count, grid.shape[1]))
        order = np.argsort(-self.evaluate(tries, np.arange(count))[0], axis=0, kind="stable")
        starts = grid[order[:attempts].ravel()]
        points, values = maximise(
            lambda at, problems: self.evaluate(at, problems % count)[0], starts, self.low, self.high
        )
        best = self._preferred(points, values).reshape(-1, count).argmax(axis=0)
        chosen = best * count + np.arange(count)
        return points[chosen], values[chosen]

    def _preferred(self, points: Array, values: Array) -> Array:
        """Values adjusted so that a limit wins a tie, and a false peak at a bound never wins."""
        on_low, on_high = points <= self.low, points >= self.high
        false_low = np.array([axis.at_low is None for axis in self.model.axes])
        false_high = np.array([axis.at_high is None for axis in self.model.axes])
        false_peak = ((on_low & false_low) | (on_high & false_high)).any(axis=1)
        return np.where(false_peak, -1e300, values + 1e-6 * on_low.sum(axis=1))

    def estimate(self, points: Array) -> Estimate:
        scale = self.evaluate(points[None], np.arange(len(points)))[1][0]
        return Estimate(self.spans, self.shape_of(points), scale)
