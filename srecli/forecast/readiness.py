"""The chance that some conditions truly hold, now and after further testing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from srecli.data.failures import Array
from srecli.forecast.counts import chance_of_fewer
from srecli.forecast.posterior import PosteriorPaths

_FURTHER_SHARES = np.append(0.0, np.logspace(-3, 3, 73))
"""The further test times that are tried, in lengths of the test so far: a grid."""


class Condition(Protocol):
    def chances(self, posterior: PosteriorPaths, after: Array) -> Array:
        """On each path (a row) after each further test time (a column)."""


@dataclass(frozen=True)
class FewerThan:
    limit: float
    life: float = math.inf

    def chances(self, posterior: PosteriorPaths, after: Array) -> Array:
        return chance_of_fewer(self.limit, posterior.expected(self.life, after), posterior.bursts)


@dataclass(frozen=True)
class Outlasts:
    """Less than one failure is expected in the mission."""

    mission: float

    def chances(self, posterior: PosteriorPaths, after: Array) -> Array:
        return posterior.expected(self.mission, after) < 1


@dataclass(frozen=True)
class Reliable:
    mission: float
    reliability: float

    def chances(self, posterior: PosteriorPaths, after: Array) -> Array:
        return posterior.reliability(self.mission, after) >= self.reliability


@dataclass(frozen=True)
class RateAtMost:
    intensity: float

    def chances(self, posterior: PosteriorPaths, after: Array) -> Array:
        return posterior.intensity(after) <= self.intensity


@dataclass(frozen=True)
class ShareFound:
    quality: float

    def chances(self, posterior: PosteriorPaths, after: Array) -> Array:
        total = posterior.data.failures + posterior.expected(math.inf)
        return posterior.expected(math.inf, after) < (1 - self.quality) * total


def chance_now(posterior: PosteriorPaths, conditions: Sequence[Condition]) -> float:
    return float(_chances(posterior, conditions, np.zeros(1))[0])


@dataclass(frozen=True, eq=False)
class Readiness:
    """The distribution of the further test time until the conditions hold."""

    posterior: PosteriorPaths
    conditions: Sequence[Condition]

    @cached_property
    def times(self) -> Array:
        return self.posterior.data.total_time * _FURTHER_SHARES

    @cached_property
    def chances(self) -> Array:
        return np.maximum.accumulate(_chances(self.posterior, self.conditions, self.times))

    def chance_by(self, time: float) -> float:
        return float(np.interp(time, self.times, self.chances))

    def time_for(self, chance: float) -> float:
        """inf if a thousand times the testing so far would not do."""
        return time_to_chance(chance, self.times, self.chances)


def time_to_chance(chance: float, times: Array, chances: Array) -> float:
    """When a curve from time 0 first reaches the chance; inf if it never does."""
    reached = np.flatnonzero(chances >= chance)
    if not len(reached) or reached[0] == 0:
        return 0.0 if len(reached) else math.inf
    step = slice(reached[0] - 1, reached[0] + 1)
    return float(np.interp(chance, chances[step], times[step]))


def _chances(posterior: PosteriorPaths, conditions: Sequence[Condition], after: Array) -> Array:
    """NaN without a condition, since nothing was asked."""
    if not conditions:
        return np.full(len(after), np.nan)
    return np.mean(math.prod(each.chances(posterior, after) for each in conditions), axis=0)
