"""The forecast for some severities alone: that of all failures, thinned by their share.

The shares are uncertain and may drift, so they follow a Dirichlet distribution about those seen.
A rare severity thus needs no history of its own, and a part never exceeds the whole.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from srecli.data.cuts import severity_totals
from srecli.data.failures import Array, FailureData
from srecli.data.faults import NO_SEVERITY
from srecli.forecast.counts import Counts, chance_of_fewer
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.readiness import Condition

STEADINESS = 40.0
"""However long the history, it tells the shares to come no better than this many failures would.

benchmarks/severity.py measures it on real trackers."""
_UNSEEN = 0.5
"""Jeffreys' prior: what each severity counts for before any failure is seen."""
_DRAWS, _SEED = 2048, 1
_TOTALS = np.unique(np.append(np.arange(40), np.geomspace(40, 1e7, 130).round())).astype(int)
"""The numbers of further failures that are tried: each small one, and then steps of a tenth."""

Levels = tuple[int, ...] | None
"""Some severities, or None for all."""


@dataclass(frozen=True, eq=False)
class SeverityShares:
    """The ways in which further failures may fall into the severities."""

    weights: Mapping[int, float]
    """The parameters of the Dirichlet distribution."""

    @classmethod
    def of(cls, data: FailureData, steadiness: float = STEADINESS) -> "SeverityShares":
        scale, seen = data.origin.severity_scale, severity_totals(data)
        possible = scale.levels if scale else ()
        weights = {level: seen.get(level, 0.0) + _UNSEEN for level in sorted({*seen, *possible})}
        total = sum(weights.values())
        shrunk = steadiness / (steadiness + total)
        return cls({level: weight * shrunk for level, weight in weights.items()} or {0: 1.0})

    def _columns(self, levels: Collection[int]) -> list[bool]:
        """A failure without a severity counts toward every limit."""
        return [level in levels or level == NO_SEVERITY for level in self.weights]

    def mean(self, levels: Levels) -> float:
        weights = np.array(list(self.weights.values()))
        return 1.0 if levels is None else float(weights @ self._columns(levels) / weights.sum())

    def _among(self, levels: Levels) -> Array:
        if levels is None:
            return np.broadcast_to(_TOTALS, (_DRAWS, len(_TOTALS)))
        return _drawn(tuple(self.weights.values()))[..., self._columns(levels)].sum(axis=-1)

    def quantiles(self, levels: Levels, whole: Counts, chances: Sequence[float]) -> list[float]:
        """Of the failures of these severities, given the distribution of all."""
        of_each_total = np.diff(whole.at_most(_TOTALS), prepend=0) / _DRAWS
        parts, places = np.unique(self._among(levels), return_inverse=True)
        at_most = np.bincount(places.ravel(), np.tile(of_each_total, _DRAWS)).cumsum()
        found = np.append(parts, np.inf)[np.searchsorted(at_most, chances)]
        return np.minimum(found, whole.quantiles(chances)).tolist()

    def breaking_totals(self, limits: Sequence[tuple[Levels, float]]) -> tuple[Array, Array]:
        """The numbers of further failures at which the first limit may break, and their chances."""
        totals = np.full(_DRAWS, np.inf)
        for levels, limit in limits:
            own: Array | float = limit
            if levels is not None:
                # The least total that could be the one, so that the steps err toward caution.
                unbroken = (self._among(levels) < limit - 1e-9).sum(axis=1)
                own = np.append(0, _TOTALS + 1)[unbroken]
            totals = np.minimum(totals, own)
        values, draws = np.unique(totals, return_counts=True)
        return values, draws / _DRAWS


@lru_cache(maxsize=2)  # The gate is asked about the same failures many times.
def _drawn(weights: tuple[float, ...]) -> Array:
    """For each draw and each of _TOTALS, the failures of each severity among so many."""
    random = np.random.default_rng(_SEED)
    shares = random.dirichlet(weights, _DRAWS)
    more = random.multinomial(np.diff(_TOTALS, prepend=0), shares[:, None])
    return more.cumsum(axis=1, dtype=np.int32)


@dataclass(frozen=True)
class FewerOfEach:
    """Fewer failures than each limit will come in `life`. One stream of failures meets them all."""

    limits: tuple[tuple[Levels, float], ...]
    shares: SeverityShares
    life: float = math.inf

    def chances(self, posterior: PosteriorPaths, after: Array) -> Array:
        totals, weights = self.shares.breaking_totals(self.limits)
        expected = posterior.expected(self.life, after)
        return chance_of_fewer(totals, expected, posterior.bursts, weights)


def joined(conditions: Sequence[Condition]) -> list[Condition]:
    """Conditions of one kind that have `limits` are on the same failures, and so become one."""
    merged: dict[type, Any] = {}
    for each in conditions:
        if limits := getattr(each, "limits", None):
            first = merged.get(type(each))
            merged[type(each)] = replace(first, limits=first.limits + limits) if first else each
    return [*merged.values(), *(each for each in conditions if type(each) not in merged)]
