"""Failures counted in a few bins of test time, and smooth curves through those counts."""

import math

import numpy as np

from srecli.data.cuts import ROUNDING
from srecli.data.failures import Array, FailureData

POISSON = 1e-12
"""The `unevenness` of counts that have no bursts: 0, but safe to divide by."""
_RIDGE = 1e-3
_MOST_STEPS = 25


def bin_edges(data: FailureData, bins: int) -> Array:
    """At most so many bins of equal test time, as nearly as whole intervals allow."""
    ends, even = np.append(0, data.ends), np.linspace(0, data.total_time, bins + 1)
    if data.kind == "times":
        return even
    if data.rows > bins:
        ends = ends[np.rint(np.interp(even, ends, np.arange(len(ends)))).astype(int)]
    return np.unique(ends)


def seen_by(data: FailureData, times: Array) -> Array:
    """The failures by each time from the first row. Those at time 0 belong to what follows it."""
    rows = np.searchsorted(data.ends, times + ROUNDING * data.total_time, "right")
    return np.where(times > 0, np.append(0, data.cumulative)[rows], 0)


def smooth_terms(edges: Array, terms: int) -> Array:
    """Terms for the log of the rate in each bin: a level, a steady fall, a hump or tail, an S."""
    middles = (edges[:-1] + edges[1:]) / 2 / edges[-1]
    columns = np.column_stack([middles**0, middles, np.log(middles), middles**2][:terms])
    return np.linalg.qr(columns)[0] * math.sqrt(len(middles))


def regress(
    designs: Array, counts: Array, edges: Array, unevenness: float = POISSON
) -> tuple[Array, Array]:
    """The coefficients and the means of negative binomial regressions, by Fisher's scoring.

    There is one for each design. A count of mean m has the variance m + unevenness * m**2.
    """
    means = np.broadcast_to(counts + 0.5, designs.shape[:2])
    offset = np.log(np.diff(edges) / edges[-1] * counts.sum())
    across = designs.transpose(0, 2, 1)
    for _ in range(_MOST_STEPS):
        weights = (means / (1 + unevenness * means))[..., None]
        targets = (np.log(means) - offset + counts / means - 1)[..., None]
        ridge = max(_RIDGE, 1e-12 * weights.max()) * np.eye(designs.shape[2])
        found = np.linalg.solve(across @ (weights * designs) + ridge, across @ (weights * targets))
        logs = np.clip((designs @ found)[..., 0] + offset, -30, math.log(counts.sum()))
        means, last = np.exp(logs), means
        if np.allclose(means, last, rtol=1e-4, atol=1e-3):
            break
    return found[..., 0], means
