"""Sums over a span's intervals of each one's exposure, `saturating(rate, length)`.

Most intervals have the same length, so one term covers all the equal leading rows.
"""

from collections.abc import Callable

import numpy as np

from srecli.data.failures import Array
from srecli.data.spans import Spans
from srecli.models.numerics import saturating


def length_cells(spans: Spans) -> int:
    """How many terms such a sum has."""
    return max(spans.width - spans.timeline.equal_rows, 1)


def summed_exposures(spans: Spans, rate: Array, weights: Array, sums: Array) -> Array:
    """The sum of weight * exposure. `sums` is the running sum of `weights`."""
    return _summed(spans, rate, weights, sums, saturating)


def log_exposures(spans: Spans, rate: Array) -> Array:
    """The sum of count * ln(exposure)."""
    counts, seen = spans.data.counts, spans.timeline.seen
    return _summed(spans, rate, counts, seen, lambda *of: np.log(saturating(*of)))


def _summed(
    spans: Spans, rate: Array, weights: Array, sums: Array, term: Callable[[Array, Array], Array]
) -> Array:
    lengths, equal = spans.data.lengths, spans.timeline.equal_rows
    leading = sums[np.minimum(spans.stop, equal)] - sums[np.minimum(spans.first, equal)]
    total = leading * term(rate, lengths[0])
    if spans.width <= equal:
        return total
    rows = np.arange(max(equal, spans.first.min()), spans.width)
    rows = rows[weights[rows] != 0]
    inside = (rows >= spans.first[:, None]) & (rows < spans.stop[:, None])
    return total + np.vecdot(term(rate[..., None], lengths[rows]), weights[rows] * inside)
