"""Seeded, simulated failure data."""

import numpy as np

from srecli.data.conversions import grouped
from srecli.data.failures import FailureCounts, FailureTimes


def from_times(times, end):
    times = np.sort(times[times < end])
    return FailureTimes(np.diff(times, prepend=0), end - times[-1])


def goel_okumoto(seed, total=100, decay=2.5, end=1.0):
    random = np.random.default_rng(seed)
    return from_times(random.exponential(1 / decay, random.poisson(total)), end)


def of_kind(kind, seed=1, heavy_tail=False):
    """A humped failure rate with heavy-tailed gaps: no model is at a limit of its family."""
    random = np.random.default_rng(seed)
    times = from_times(np.round(random.gamma(1.6, 22, 160), 0) + random.uniform(0, 0.2, 160), 100)
    if heavy_tail:
        times = from_times(15 * random.pareto(1.2, 250), 100)
    return times if kind == "times" else grouped(times, 4)


def counts(values, length=1.0):
    return FailureCounts(values, np.full(len(values), length))


def by_name(result):
    return {entry.model: entry for entry in result.models}
