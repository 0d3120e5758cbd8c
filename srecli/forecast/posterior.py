"""The predictive distribution: equally likely paths that the failure rate may take from now on."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaincinv, ndtr, ndtri

from srecli.data.failures import Array, FailureData
from srecli.forecast.candidates import DRIFTS, Candidates
from srecli.forecast.counts import Counts, spells
from srecli.forecast.curves import Curves

PATHS = 2048
_GOLDEN = (math.sqrt(5) - 1) / 2
_SCORES = np.linspace(-4, 4, 41)
_FEW_FAILURES = 4.0
_WAITS = np.logspace(-10, 3, 131)


@dataclass(frozen=True)
class Likeness:
    """What a product's earlier releases did for the forecast."""

    releases: int
    agreement: float
    """The weight that they earned by predicting one another."""
    weight: float
    """Their share of the forecast, once this release's own failures have had their say."""


@dataclass(frozen=True, eq=False)
class PosteriorPaths:
    """All times are test time: `after` is further testing, and `span` a stretch that follows it."""

    data: FailureData
    curves: Curves
    curve_of: Array
    """For each path, its place in `curves`."""
    levels: Array
    bursts: float
    dispersion: float
    drift: float
    likeness: Likeness | None = None

    def expected(self, span: ArrayLike, after: ArrayLike = 0.0) -> Array:
        """The failures that each path expects: a row a path, and a column for each time."""
        start = self.data.total_time + np.asarray(after)
        shares = self.curves.share_between(start, start + span)
        return self.levels[:, None] * shares[self.curve_of]

    def failures_in(self, span: float, after: float = 0.0) -> Counts:
        return Counts.over(self.expected(span, after)[:, 0], self.bursts)

    def reliability(self, span: ArrayLike, after: ArrayLike = 0.0) -> Array:
        """Each path's chance of no failure."""
        return np.exp(-spells(self.bursts) * self.expected(span, after))

    def chance_of_none(self, span: float, after: float = 0.0) -> float:
        return float(self.reliability(span, after).mean())

    def time_until_chance_of_none(self, chances: ArrayLike) -> Array:
        """How long a stretch from now has each chance of no failure; inf if none has so little."""
        spans = self.data.total_time * _WAITS
        hazard = -np.log(self.reliability(spans).mean(axis=0).clip(1e-300, 1 - 1e-16))
        wanted = np.log(-np.log(chances))
        return np.exp(np.interp(wanted, np.log(hazard), np.log(spans), right=np.inf))

    def intensity(self, after: ArrayLike = 0.0) -> Array:
        moment = 1e-4 * (self.data.total_time + np.asarray(after))
        return self.expected(moment, after) / moment

    def time_to_failures(self, count: float = 1.0) -> Array:
        """When each path expects this many more; inf if it expects fewer in all."""
        now = self.data.total_time
        found = self.curves[self.curve_of].time_to_find(count / self.levels, now)
        return np.maximum(found - now, 0.0)


def posterior_among(candidates: Candidates, log_prior: Array, trust: float) -> PosteriorPaths:
    """The paths lie on a lattice over the candidates and their levels: no random numbers."""
    data, growing, steady = candidates.data, candidates.levels, candidates.steady
    # The curves were learned from long histories, and a few failures show no growth to go by.
    odds_of_growth = 2 * math.log(max(data.failures / _FEW_FAILURES, 1e-100))
    logs = np.append(
        odds_of_growth + log_prior + trust * growing.log_evidence, trust * steady.log_evidence
    )
    weights, count = np.exp(logs - logs.max()), len(candidates.curves.shape)
    curves = candidates.curves + Curves.steady(data.total_time)
    curve_of = np.append(np.tile(np.arange(count), len(DRIFTS)), count)
    drift_of = np.arange(len(weights)) // count
    means = np.append(growing.mean, steady.mean)
    left = curves.share_between(data.total_time, np.inf)[:, 0]
    order = np.argsort(means * left[curve_of], kind="stable")
    steps = np.arange(PATHS) + 0.5
    drawn = order[np.searchsorted(np.cumsum(weights[order]), steps / PATHS * weights.sum())]
    scores = ndtri((np.argsort(np.argsort(steps * _GOLDEN % 1)) + 0.5) / PATHS)
    levels = means[drawn]
    for drift, shape in enumerate(np.append(growing.shape, steady.shape)):
        chosen, ladder = drift_of[drawn] == drift, gammaincinv(shape, ndtr(_SCORES)) / shape
        levels[chosen] *= np.exp(np.interp(scores[chosen], _SCORES, np.log(ladder + 1e-100)))
    used, places = np.unique(curve_of[drawn], return_inverse=True)
    return PosteriorPaths(
        data,
        curves[used],
        places,
        levels,
        candidates.bursts,
        candidates.stretches.dispersion,
        float(np.append(DRIFTS, 0)[drift_of[drawn]].mean()),
    )
