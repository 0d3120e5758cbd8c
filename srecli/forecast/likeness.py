"""Weights from a product's earlier releases, which count as far as they predict one another."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import softmax

from srecli.data.failures import Array, FailureData
from srecli.forecast.candidates import DRIFTS, HALF_LIVES, Candidates
from srecli.forecast.paths import Paths
from srecli.forecast.posterior import Likeness, PosteriorPaths, posterior_among
from srecli.forecast.scenarios import FOLLOWS, SCENARIOS
from srecli.forecast.weights import LearnedWeights

SPREADS = np.array([0.15, 0.3, 0.6])
"""By how much the log of the half-life may differ from one release to the next. A grid, on
which the earlier releases choose."""
OWN_SHAPE = 0.1
"""The chance that a release keeps the pace of an earlier one, but not its shape or drift. A
round guess."""
KEEPS_TO_CURVE = 0.5
"""The chance that a release keeps to a curve that the earlier ones show, whatever the usual odds of
the scenarios. An even split."""
_WEIGHTS = np.linspace(0.025, 0.975, 20)
"""The weights that the earlier releases may earn, each as likely beforehand."""
SIZE_AT = 3.0
"""The releases' numbers of failures are compared at so many times the present age."""
USUAL_SIZE_SPREAD = 0.7
"""The standard deviation of the logs of those numbers, until the earlier releases show theirs."""
SIZE_BANDWIDTH = 0.6
"""The width of the kernel about each release's number, as a share of that deviation."""
ANY_SIZE = 0.05
"""The density that is left for a number unlike them all. These four are round figures."""


@dataclass(frozen=True, eq=False)
class _Release:
    """Arrays run over the drifts and shapes, and then the half-lives."""

    half_lives: Array
    usual: Array
    """The learned weights, without earlier releases."""
    likelihood: Array

    @classmethod
    def of(
        cls, candidates: Candidates, weights: LearnedWeights, present: FailureData
    ) -> "_Release":
        """On the present release's clock, and with the weights that go with its age."""
        scale = _time_scale(candidates.data, present)
        age = present.total_time / scale
        evidence = candidates.levels.log_evidence.reshape(-1, len(HALF_LIVES))
        usual = weights.curve_chances(candidates, age).reshape(evidence.shape)
        half_lives = np.log(candidates.stretches.centre * scale) + HALF_LIVES
        return cls(half_lives, usual, np.exp(evidence - evidence.max()))

    def taught_to(self, other: "_Release") -> Array:
        """This release's posterior, blurred by each spread, as weights for another's curves."""
        learned = self.usual * self.likelihood
        learned /= learned.sum()
        any_shape = self.usual.sum(axis=1, keepdims=True) * learned.sum(axis=0)
        spacing = np.gradient(HALF_LIVES)
        widths = np.hypot(SPREADS[:, None, None], spacing / 2)
        gaps = (other.half_lives - self.half_lives[:, None]) / widths
        nearness = np.exp(-(gaps**2) / 2) * spacing / widths / np.sqrt(2 * np.pi)
        return ((1 - OWN_SHAPE) * learned + OWN_SHAPE * any_shape) @ nearness

    def gain_from(self, taught: Array) -> Array:
        """How many times likelier its failures are under those weights than under the usual."""
        return (taught * self.likelihood).sum(axis=(1, 2)) / (self.usual * self.likelihood).sum()


def posterior_like(
    present: Candidates, earlier: Sequence[Candidates], weights: LearnedWeights
) -> PosteriorPaths:
    own, *releases = (_Release.of(each, weights, present.data) for each in (present, *earlier))
    log_fit = np.zeros((len(_WEIGHTS), len(SPREADS)))
    for release in releases if len(releases) > 1 else ():
        others = [other.taught_to(release) for other in releases if other is not release]
        gain = release.gain_from(np.mean(others, axis=0))
        log_fit += np.log(1 + _WEIGHTS[:, None] * (gain - 1))
    trusted = _WEIGHTS @ softmax(log_fit)
    taught = np.mean([release.taught_to(own) for release in releases], axis=0)
    agreement, earned = float(trusted.sum()), float(trusted @ own.gain_from(taught))
    curves = np.tensordot(trusted, taught, 1).reshape(len(DRIFTS), -1, len(HALF_LIVES))
    scenarios = (1 - KEEPS_TO_CURVE) * weights.scenario_chances(present)
    scenarios[FOLLOWS] += KEEPS_TO_CURVE
    chances = (1 - agreement) * weights.chances(present) + scenarios[:, :, None, None] * curves
    if sizes := _log_sizes(earlier, present.data):
        chances = _weighed_by_size(chances, present, np.array(sizes))
    likeness = Likeness(len(earlier), agreement, earned / (earned + 1 - agreement))
    return replace(posterior_among(present, chances), likeness=likeness)


def _time_scale(release: FailureData, present: FailureData) -> float:
    """What turns an earlier release's times into the present one's unit."""
    return release.unit.seconds / present.unit.seconds if release.unit and present.unit else 1.0


def _log_sizes(earlier: Sequence[Candidates], present: FailureData) -> list[float]:
    """ln(1 + failures) at `SIZE_AT` times the present age, of the releases that got so old."""
    return [
        math.log1p(np.interp(age, np.append(0, data.ends), np.append(0, data.cumulative)))
        for data in (release.data for release in earlier)
        if (age := SIZE_AT * present.total_time / _time_scale(data, present)) <= data.total_time
    ]


def _weighed_by_size(chances: Array, present: Candidates, sizes: Array) -> Array:
    """Favour the paths that reach the earlier releases' sizes, as far as those agree."""
    data, count = present.data, len(sizes)
    scenario_of, chosen = np.indices((len(SCENARIOS), chances[0].size)).reshape(2, -1)
    more = Paths.of(present, chosen, scenario_of).expected((SIZE_AT - 1) * data.total_time)
    # The usual spread counts as two more releases.
    variance = (count * sizes.var() + 2 * USUAL_SIZE_SPREAD**2) / count
    width = SIZE_BANDWIDTH * math.sqrt(variance)
    nearness = np.exp(-(((np.log1p(data.failures + more) - sizes) / width) ** 2) / 2)
    density = nearness.mean(axis=1) / (width * math.sqrt(2 * math.pi))
    weighed = chances * (density + ANY_SIZE).reshape(chances.shape)
    return weighed / weighed.sum()
