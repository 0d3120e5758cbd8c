"""The ratio of two histories' failures over the same test time, with an interval for bursts."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv, ndtr, stdtrit

from srecli.analysis.growth.binned_counts import bin_edges, regress, seen_by, smooth_terms
from srecli.data.failures import Array, FailureData
from srecli.models.numerics import quietly

_BINS = 12
"""Few enough that a burst of some days or weeks tends to fall in one."""
_FEWEST_BUSY_BINS = 6
"""A history that is mostly silence gets finer bins, so that its busy part fills this many."""
_BINS_A_TERM = 3
_MOST_TERMS = 3
_BORROWED = 2
"""Each count's dispersion is shrunk toward the pair's by so many degrees of freedom, since few
failures show their bursts poorly."""


@dataclass(frozen=True)
class Count:
    failures: float
    dispersion: float
    """The variance of the count, over what it would be without bursts."""
    freedom: float
    """The degrees of freedom behind that. With none, the bursts are unknown."""


@quietly
def count_with_bursts(data: FailureData) -> Count:
    """Bursts are measured by the scatter of the failures about a smooth curve."""
    if data.failures <= 1 or len(bin_edges(data, _BINS)) < 3:
        return Count(float(data.failures), 1.0, 0.0)
    counts, means, terms = _smoothed(data, _BINS)
    if _busy_bins(means) < _FEWEST_BUSY_BINS:
        finer = round(_BINS * _FEWEST_BUSY_BINS / _busy_bins(means))
        counts, means, terms = _smoothed(data, finer)
    # The curve follows each bin in part, and so hides that share of its scatter.
    weighted = np.linalg.qr(terms * np.sqrt(means)[:, None])[0]
    free = np.maximum(1 - (weighted**2).sum(axis=1), 1e-6)
    dispersion = max(np.sum((counts - means) ** 2 / free) / data.failures, 1.0)
    freedom = max(_busy_bins(means) * free.mean(), 1.0)
    return Count(float(data.failures), float(dispersion), float(freedom))


def _smoothed(data: FailureData, bins: int) -> tuple[Array, Array, Array]:
    """The failures in each bin, those on a smooth curve, and the terms of that curve."""
    edges = bin_edges(data, bins)
    counts = np.diff(seen_by(data, edges))
    terms = smooth_terms(edges, min(math.ceil(len(counts) / _BINS_A_TERM), _MOST_TERMS))
    return counts, regress(terms[None], counts, edges)[1][0], terms


def _busy_bins(means: Array) -> float:
    """How many bins would hold these failures, if all of them were equally busy."""
    return float(np.sum(means) ** 2 / np.sum(means**2))


def ratio_interval(count: Count, base: Count, level: float) -> tuple[float, float] | None:
    """The interval of the ratio of the expected counts. None if neither shows its bursts."""
    pair = [each for each in (count, base) if each.freedom]
    if not pair:
        return None
    pooled = sum(c.dispersion * c.freedom for c in pair) / sum(c.freedom for c in pair)
    own, other = (
        (c.dispersion * c.freedom + _BORROWED * pooled) / (c.freedom + _BORROWED)
        for c in (count, base)
    )
    # Jeffreys' interval for the counts of independent bursts, widened as Student's t is.
    tail = ndtr(stdtrit(sum(c.freedom for c in pair), (1 - level) / 2))
    a, b = count.failures / own + 0.5, base.failures / other + 0.5
    low, inverse = betaincinv([a, b], [b, a], tail)
    low = low / (1 - low) * own / other if count.failures else 0.0
    high = (1 - inverse) / inverse * own / other if base.failures and inverse else math.inf
    return float(low), float(high)
