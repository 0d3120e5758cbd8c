"""Spans whose many failure times are replaced by a few weighted points.

A likelihood sums a smooth function over the failure times. Gaussian quadrature, with those times as
its measure, gives that sum to about ten digits from a dozen points, however many the failures are.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srecli.data.failures import Array
from srecli.data.spans import Spans
from srecli.fitting.surface import blocks

# In this power of time, both ln t and exp(-t) are close to polynomials of a low degree.
_ROOT = 1 / 16
# Below this, a direction of Lanczos's method is rounding error.
_EXHAUSTED = 1e-7


@dataclass(frozen=True, eq=False)
class CondensedSpans(Spans):
    ends: Array
    """Spans by points: the time of each point, on the clock of `failed_ends`."""
    shares: Array
    """The weight of each point."""

    def __getitem__(self, index: Array | slice) -> "CondensedSpans":
        return CondensedSpans(
            self.timeline, self.stop[index], self.first[index], self.ends[index], self.shares[index]
        )

    @cached_property
    def failed_ends(self) -> Array:
        return self.ends

    @cached_property
    def failed_starts(self) -> Array:
        return np.maximum(self.ends - self.data.lengths[0] / self.centre[:, None], 0)

    def mean_over_failures(self, values: Array) -> Array:
        return np.vecdot(values, self.shares)


def can_condense(spans: Spans) -> bool:
    """Intervals of unequal lengths cannot be, since their terms depend on more than their time."""
    return spans.data.kind == "times" or spans.width <= spans.timeline.equal_rows


def condensed(spans: Spans, points: int) -> CondensedSpans:
    parts = [_weighted_points(spans[block], points) for block in blocks(len(spans), spans.width)]
    ends, shares = map(np.vstack, zip(*parts, strict=True))
    return CondensedSpans(spans.timeline, spans.stop, spans.first, ends, shares)


def _weighted_points(spans: Spans, points: int) -> tuple[Array, Array]:
    """The first row is kept as it is: it may touch time 0, where many curves are not smooth."""
    ends, shares = spans.failed_ends, spans.failed_shares
    later = np.arange(shares.shape[1]) > 0
    places, weights = _gauss_rule(ends**_ROOT, shares * later, points - 1)
    return np.hstack([ends[:, :1], places ** (1 / _ROOT)]), np.hstack([shares[:, :1], weights])


def _gauss_rule(x: Array, shares: Array, points: int) -> tuple[Array, Array]:
    """Points and weights for each row of rising values, by Golub and Welsch's method."""
    total = shares.sum(axis=1, keepdims=True)
    vector, carried = np.sqrt(shares / np.where(total, total, 1)), np.zeros(x.shape)
    jacobi = np.zeros((len(x), points + 1, points))
    for step in range(points):
        residual = x * vector - carried
        jacobi[:, step, step] = mean = np.vecdot(residual, vector)
        residual -= mean[:, None] * vector
        norm = np.sqrt(np.vecdot(residual, residual))
        jacobi[:, step + 1, step] = norm = np.where(norm > _EXHAUSTED, norm, 0.0)
        carried, vector = norm[:, None] * vector, residual * np.where(norm, 1 / norm, 0)[:, None]
    places, vectors = np.linalg.eigh(jacobi[:, :-1])
    return np.clip(places, x[:, :1], x[:, -1:]), total * vectors[:, 0] ** 2
