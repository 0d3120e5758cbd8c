"""The one time at which the failure rate most likely jumped, as after a code drop.

The failures are counted in up to 30 bins. A smooth curve is fitted to their rate, alone and
with a jump at each edge between bins, and the best jump must beat the curve alone by a margin.
"""

import datetime
import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import stdtr

from srecli.analysis.growth.binned_counts import POISSON, bin_edges, regress, seen_by, smooth_terms
from srecli.data.failures import LARGEST_VALUE, Array, FailureData
from srecli.models.numerics import quietly

FEWEST_FAILURES = 20
FEWEST_BINS = 10
_MOST_BINS = 30
_FAILURES_A_BIN = 2
_BINS_A_SIDE = 3
"""A rate that lasts for fewer bins than this is a burst, and no change."""
_FEWEST_FAILURES_AFTER = 5
"""With fewer failures after the jump, --after would leave nothing to learn from."""
_LEAST_RATIO = 1.5
_FALSE_ALARMS = 0.05
_TESTS_AN_EDGE = 0.65
"""Neighbouring edges test much the same thing. Set by benchmarks/change_point.py."""
_NEARLY_EMPTY = 0.2
"""Bins that expect fewer failures say little about the scatter."""
_UNEVENNESS = np.geomspace(1e-6, 10, 100)
_TERMS = 5


@dataclass(frozen=True)
class ChangePoint:
    time: float
    """The end of the old rate, from the start of test: `--after` it keeps only the new one."""
    date: datetime.date | None
    """The last day at the old rate."""
    ratio: float
    """The rate just after, over that just before. Infinite if no failure came before."""


@quietly
def find_change_point(data: FailureData) -> ChangePoint | None:
    """None where smooth growth and bursts can explain the data, or there is too little of it."""
    if not can_show_a_change(data):
        return None
    edges = _edges(data)
    counts = np.diff(seen_by(data, edges))
    firsts = np.arange(_BINS_A_SIDE, len(counts) - _BINS_A_SIDE + 1)
    fits = _Fits.of(_designs(edges, firsts), counts, edges)
    best = int(fits.gains[1:].argmax()) + 1
    if not math.log(_LEAST_RATIO) < abs(fits.jumps[best]) < math.log(LARGEST_VALUE):
        return None
    if not _chance_by_luck(fits, best) * _TESTS_AN_EDGE * len(firsts) < _FALSE_ALARMS:
        return None
    first, ratio = firsts[best - 1], math.exp(fits.jumps[best])
    means = fits.means[best, first - 1 : first + 1]
    time = _exact_time(data, edges[first - 1 : first + 2], means, ratio)
    before = float(seen_by(data, np.array(time)))
    if data.failures - before < _FEWEST_FAILURES_AFTER:
        return None
    time = float(f"{data.start + time:.12g}")
    return ChangePoint(time, data.date_at(time), ratio if before else math.inf)


def can_show_a_change(data: FailureData) -> bool:
    return data.failures >= FEWEST_FAILURES and len(_edges(data)) > FEWEST_BINS


def _edges(data: FailureData) -> Array:
    bins = np.clip(data.failures / _FAILURES_A_BIN, FEWEST_BINS + 2, _MOST_BINS)
    return bin_edges(data, int(bins))


def _designs(edges: Array, firsts: Array) -> Array:
    """The smooth curve alone, and then with a jump into each of the bins `firsts`."""
    smooth = smooth_terms(edges, _TERMS - 1)
    jumps = np.arange(len(smooth)) >= np.append(len(smooth), firsts)[:, None]
    return np.dstack([np.broadcast_to(smooth, (len(jumps), *smooth.shape)), jumps])


@dataclass(frozen=True)
class _Fits:
    """The regression without a jump, and then one for each edge at which it may jump."""

    designs: Array
    counts: Array
    edges: Array
    means: Array
    jumps: Array
    """For each fit, the log of the ratio by which the rate jumps."""
    gains: Array
    """Twice the log-likelihood of each, less that of the first."""

    @classmethod
    def of(cls, designs: Array, counts: Array, edges: Array, unevenness: float = POISSON) -> Self:
        found, means = regress(designs, counts, edges, unevenness)
        scores = counts * np.log(means) - (counts + 1 / unevenness) * np.log1p(unevenness * means)
        return cls(designs, counts, edges, means, found[:, -1], 2 * (scores - scores[0]).sum(1))


def _chance_by_luck(fits: _Fits, best: int) -> float:
    """The chance of such a gain at one given edge, were the scatter about the fit all bursts.

    Bursts may be clusters of failures, or spells at an uneven pace: the worse case counts.
    """
    counts, means = fits.counts, fits.means[best]
    squares, variances = (counts - means) ** 2, means + _NEARLY_EMPTY
    expected = max(np.sum(means / variances) - _TERMS, 1)
    in_clusters = fits.gains[best] / max(np.sum(squares / variances) / expected, 1)
    scatter = np.sum(squares / (variances + _UNEVENNESS[:, None] * means**2), axis=1)
    unevenness = np.min(_UNEVENNESS[scatter <= expected], initial=_UNEVENNESS[-1])
    in_spells = _Fits.of(fits.designs[[0, best]], counts, fits.edges, unevenness).gains[1]
    return float(2 * stdtr(len(counts) - _TERMS, -np.sqrt(max(min(in_clusters, in_spells), 0))))


def _exact_time(data: FailureData, edges: Array, means: Array, ratio: float) -> float:
    """The likeliest time for the jump within the two bins that meet at it."""
    times = _plain_times(data, edges[0], edges[2])
    old_rate = np.cumsum([0, means[0], means[1] / ratio])
    expected = np.interp(times, edges, old_rate)
    likelihoods = (ratio - 1) * expected - math.log(ratio) * seen_by(data, times)
    return float(times[likelihoods.argmax()])


def _plain_times(data: FailureData, low: float, high: float) -> Array:
    """Times between two others that are easy to name: ends of intervals or days, or round ones."""
    calendar = data.origin.calendar
    if data.kind == "counts":
        return data.ends[(data.ends > low) & (data.ends < high)]
    if calendar and high - low > 2 * calendar.pace:
        days = calendar.clock - data.start
        if len(inside := days[(days > low) & (days < high)]):
            return inside
    step = 10.0 ** math.floor(math.log10((high - low) / 10))
    first, last = (np.floor((data.start + end) / step) for end in (low, high))
    return np.arange(first + 1, max(last, first + 2)) * step - data.start
