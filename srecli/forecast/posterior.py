"""The predictive distribution: equally likely paths that the failure rate may take from now on."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaincinv, ndtr, ndtri

from srecli.data.failures import Array, FailureData
from srecli.forecast.candidates import DRIFTS, Candidates
from srecli.forecast.counts import Counts, spells
from srecli.forecast.paths import Paths, factor_variances
from srecli.forecast.scenarios import FOLLOWS, SCENARIOS
from srecli.forecast.weights import FEWEST_LEARNED

PATHS = 2048
"""Enough that a chance is steady to a few tenths of a percent."""
_GOLDEN = (math.sqrt(5) - 1) / 2
_SCORES = np.linspace(-4, 4, 41)
"""The normal scores at which a gamma distribution's quantiles are tabled."""
_WAITS = np.logspace(-10, 5, 151)
"""The spans at which a wait is looked for, as multiples of the history so far."""
_STEADY_ODDS = 3.0
"""Sets the odds on a constant rate at 12 to 1 after one failure, and about even after four. A
cautious choice, since no history is scored before its fifth failure."""
_NEGLIGIBLE = 1e-5
"""Candidates with less than this share of the best one's weight are left out, to save time."""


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
    """The forecast for one history, as equally likely paths of its future failure rate.

    All times are test time. `after` is further testing, and `span` is a stretch that follows it.
    """

    data: FailureData
    paths: Paths
    bursts: float
    dispersion: float
    drift: float
    likeness: Likeness | None = None

    def expected(self, span: ArrayLike, after: ArrayLike = 0.0) -> Array:
        """The failures that each path expects: a row a path, and a column for each time."""
        return self.paths.expected(span, after)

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
        spans = self.data.total_time * _WAITS
        expected = self.expected(spans)
        first = (expected < count).sum(axis=1, keepdims=True).clip(1, len(spans) - 1)
        below, above = np.log(np.take_along_axis(expected, first + np.array([-1, 0]), 1) + 1e-300).T
        part = (math.log(count) - below) / np.maximum(above - below, 1e-300)
        waits = spans[first[:, 0] - 1] * (spans[1] / spans[0]) ** np.minimum(part, 1)
        return np.where(expected[:, -1] < count, np.inf, waits)


def posterior_among(candidates: Candidates, learned: Array) -> PosteriorPaths:
    """The paths lie on a lattice over scenarios, candidates and factors: no random numbers.

    `learned` holds the learned weights, over the scenarios, drifts, shapes and half-lives.
    """
    weights = _posterior_weights(candidates, learned)
    scenario_of, chosen = np.nonzero(weights > _NEGLIGIBLE * weights.max())
    remaining = Paths.of(candidates, chosen, scenario_of).expected(math.inf)[:, 0]
    order = np.argsort(remaining)
    reached = np.cumsum(weights[scenario_of, chosen][order])
    steps = np.arange(PATHS) + 0.5
    drawn = order[np.searchsorted(reached, steps / PATHS * reached[-1])]
    scenario_of, chosen = scenario_of[drawn], chosen[drawn]
    drift_of = candidates.drift_of[chosen]
    factors = _gamma_factors(factor_variances(candidates)[scenario_of, drift_of])
    return PosteriorPaths(
        candidates.data,
        Paths.of(candidates, chosen, scenario_of, factors),
        candidates.bursts,
        candidates.stretches.dispersion,
        float(np.append(DRIFTS, 0)[drift_of].mean()),
    )


def _posterior_weights(candidates: Candidates, learned: Array) -> Array:
    """For each scenario (a row) and candidate (a column), up to a common factor."""
    logs = np.full((len(SCENARIOS), len(candidates.curve_of)), -np.inf)
    logs[:, :-1] = np.log(learned + 1e-300).reshape(len(SCENARIOS), -1)
    logs[:, :-1] += candidates.levels.log_evidence.ravel()
    # A few failures show no growth to go by, so a constant rate rules until the weights apply.
    if (failures := candidates.data.failures) < FEWEST_LEARNED:
        odds = _STEADY_ODDS * (FEWEST_LEARNED / max(failures, 1e-100) - 1)
        logs[FOLLOWS, -1] = math.log(odds) + candidates.steady.log_evidence.item()
    return np.exp(logs - logs.max())


def _gamma_factors(variances: Array) -> Array:
    """A factor with mean 1 for each path, at quantiles that are spread evenly along the paths."""
    ranks = np.argsort(np.argsort((np.arange(PATHS) + 0.5) * _GOLDEN % 1))
    scores, factors = ndtri((ranks + 0.5) / PATHS), np.empty(PATHS)
    for variance in np.unique(variances):
        chosen, ladder = variances == variance, gammaincinv(1 / variance, ndtr(_SCORES)) * variance
        factors[chosen] = np.exp(np.interp(scores[chosen], _SCORES, np.log(ladder + 1e-100)))
    return factors
