"""`silence`: the failure rate fell off a cliff that no growth explains, as when testing stops.

The failures are counted in bins, and a smooth rate is fitted alone and with one lasting drop. The
statistic is the deviance that the drop gains, over the dispersion. It must be high for an
exponential fall and, if the rate was already falling, for one with a hump too: either may be the
growth that explains the record. The counts themselves must have dropped, and still be low.
"""

import math
from collections.abc import Mapping
from functools import partial

import numpy as np

from srecli import wording
from srecli.analysis.growth.binned_counts import bin_edges, regress, seen_by, smooth_terms
from srecli.data.cuts import span
from srecli.data.doubts import Doubt
from srecli.data.failures import Array, FailureData
from srecli.models.numerics import quietly

_EXPONENTIAL, _HUMP = (2, 10.0), (3, 8.0)
"""The terms of each smooth rate, and the statistic that a drop must exceed beside it.

benchmarks/doubts.py measures the stopped tests that these catch, and their false alarms."""
_RELEASE_MARGIN = 2.0
"""A release's reports fall steeply once the next is out, so its thresholds are this much higher."""
_LEAST_DROP = 4.0
"""A smaller fall is within what holidays and a change of testers do."""
_BINS, _BINS_BEFORE, _BINS_AFTER = 36, 3, 2
_FEWEST_BINS, _FEWEST_FAILURES = 6, 5
_STILL_COMING = 10
"""With so many failures since the drop, somebody is still testing. It changes only the words."""
_NEARLY_EMPTY = 0.2
"""Bins that expect fewer failures say little about the scatter."""


def find(data: FailureData, durations: Mapping[str, object]) -> Doubt | None:
    if data.origin.tested or (cliff := find_cliff(data)) is None:
        return None
    before = span(data, until=cliff)
    day, since = data.date_at(cliff), data.failures - before.failures
    when = wording.day(day) if day else wording.time(cliff, data, 3)
    if since >= _STILL_COMING:
        failures, testing = "fell sharply", "slackened"
    else:
        failures, testing = "all but stopped" if since else "stopped", "stopped"
    sign = f"Failures {failures} after {when}, faster than growth explains"
    if not data.origin.counts_calendar_time:
        message = f"{sign}: check that the tests did not change. --tested says that they did not."
        return Doubt("silence", message, "--tested", withholds=False)
    remedy = "add --tested if it went on as before"
    if day:
        remedy = f"give the hours with --effort, or {remedy}"
    message = f"{sign}, so testing may have {testing}: {remedy}."
    return Doubt("silence", message, "--tested", other_reading=before.with_origin(tested=True))


@quietly
def find_cliff(data: FailureData) -> float | None:
    """The test time of the drop, if there is one."""
    edges = bin_edges(data, _BINS)
    counts = np.diff(seen_by(data, edges))
    if len(counts) < _FEWEST_BINS or data.failures < _FEWEST_FAILURES:
        return None
    margin = _RELEASE_MARGIN if data.origin.history == "release" else 1.0
    exponential, hump = ((terms, margin * threshold) for terms, threshold in (_EXPONENTIAL, _HUMP))
    drop = _drop(edges, counts, *exponential)
    # A hump explains a silence only if the rate had begun to fall before it.
    if drop and _rate(edges, counts, drop - _BINS_BEFORE, drop) < _rate(edges, counts, 0, drop):
        drop = _drop(edges, counts, *hump)
    return data.start + float(edges[drop]) if drop else None


def _drop(edges: Array, counts: Array, terms: int, threshold: float) -> int | None:
    """The first bin after the drop, if a smooth rate of so many terms needs one."""
    smooth = smooth_terms(edges, terms)
    # The first design has no drop.
    firsts = np.append(len(counts), np.arange(_BINS_BEFORE, len(counts) - _BINS_AFTER + 1))
    drops = np.arange(len(counts)) >= firsts[:, None]
    designs = np.dstack([np.broadcast_to(smooth, (len(drops), *smooth.shape)), drops])
    coefficients, means = regress(designs, counts, edges)
    likelihoods = (counts * np.log(means) - means).sum(axis=1)
    is_steep = coefficients[:, -1] < -math.log(_LEAST_DROP)
    lasts = np.array([False, *(_stays_low(edges, counts, first) for first in firsts[1:])])
    gains = np.where(is_steep & lasts, 2 * (likelihoods - likelihoods[0]), 0.0)
    best = int(gains.argmax())
    variances = means[best] + _NEARLY_EMPTY
    freedom = max(np.sum(means[best] / variances) - designs.shape[2], 1)
    dispersion = max(np.sum((counts - means[best]) ** 2 / variances) / freedom, 1)
    return int(firsts[best]) if gains[best] > threshold * dispersion else None


def _stays_low(edges: Array, counts: Array, first: int) -> bool:
    """Whether the counts themselves fell at this bin, and have not come back in the latest ones.

    A smooth rate may need a drop where they merely stopped rising.
    """
    rate = partial(_rate, edges, counts)
    low = max(rate(0, first), rate(first - _BINS_BEFORE, first)) / _LEAST_DROP
    last = len(counts)
    most_lately = low * (edges[last] - edges[last - _BINS_AFTER])
    # Two standard deviations, so that one or two stray reports hide no stopped test.
    most_lately += 2 * math.sqrt(most_lately)
    return rate(first, last) <= low and counts[-_BINS_AFTER:].sum() <= most_lately


def _rate(edges: Array, counts: Array, start: int, end: int) -> float:
    return counts[start:end].sum() / (edges[end] - edges[start])
