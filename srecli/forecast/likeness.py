"""A prior from a product's earlier releases, which count as far as they predict one another."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import softmax

from srecli.data.failures import Array, FailureData
from srecli.forecast.candidates import HALF_LIVES, Candidates
from srecli.forecast.posterior import Likeness, PosteriorPaths, posterior_among
from srecli.forecast.prior import Prior
from srecli.forecast.scenarios import FOLLOWS

SPREADS = np.array([0.15, 0.3, 0.6])
"""By how much the log of the half-life may differ from one release to the next."""
OWN_SHAPE = 0.1
"""The chance that a release keeps the pace of an earlier one, but not its shape or drift."""
_WEIGHTS = np.linspace(0.025, 0.975, 20)


@dataclass(frozen=True, eq=False)
class _Release:
    """Arrays run over the drifts and shapes, and then the half-lives."""

    half_lives: Array
    usual: Array
    """The prior without earlier releases."""
    likelihood: Array

    @classmethod
    def of(cls, candidates: Candidates, prior: Prior, present: FailureData) -> "_Release":
        """On the present release's clock, and with the prior that goes with its age."""
        unit = candidates.data.unit
        scale = unit.seconds / present.unit.seconds if unit and present.unit else 1.0
        age = present.total_time / scale
        evidence = candidates.levels.log_evidence.reshape(-1, len(HALF_LIVES))
        usual = prior.curve_chances(candidates, age).reshape(evidence.shape)
        half_lives = np.log(candidates.stretches.centre * scale) + HALF_LIVES
        return cls(half_lives, usual, np.exp(evidence - evidence.max()))

    def taught_to(self, other: "_Release") -> Array:
        """What this one's course makes of another's prior, for each spread."""
        learned = self.usual * self.likelihood
        learned /= learned.sum()
        any_shape = self.usual.sum(axis=1, keepdims=True) * learned.sum(axis=0)
        spacing = np.gradient(HALF_LIVES)
        widths = np.hypot(SPREADS[:, None, None], spacing / 2)
        gaps = (other.half_lives - self.half_lives[:, None]) / widths
        nearness = np.exp(-(gaps**2) / 2) * spacing / widths / np.sqrt(2 * np.pi)
        return ((1 - OWN_SHAPE) * learned + OWN_SHAPE * any_shape) @ nearness

    def gain_from(self, taught: Array) -> Array:
        """How many times likelier its failures are under each such prior than under the usual."""
        return (taught * self.likelihood).sum(axis=(1, 2)) / (self.usual * self.likelihood).sum()


def posterior_like(
    present: Candidates, earlier: Sequence[Candidates], prior: Prior
) -> PosteriorPaths:
    own, *releases = (_Release.of(each, prior, present.data) for each in (present, *earlier))
    log_fit = np.zeros((len(_WEIGHTS), len(SPREADS)))
    for release in releases if len(releases) > 1 else ():
        others = [other.taught_to(release) for other in releases if other is not release]
        gain = release.gain_from(np.mean(others, axis=0))
        log_fit += np.log(1 + _WEIGHTS[:, None] * (gain - 1))
    trusted = _WEIGHTS @ softmax(log_fit)
    taught = np.mean([release.taught_to(own) for release in releases], axis=0)
    agreement, earned = float(trusted.sum()), float(trusted @ own.gain_from(taught))
    chances = (1 - agreement) * prior.chances(present)
    # The earlier releases show the rest of the course, so their share keeps to its curve.
    chances[FOLLOWS] += np.tensordot(trusted, taught, 1).reshape(chances.shape[1:])
    likeness = Likeness(len(earlier), agreement, earned / (earned + 1 - agreement))
    return replace(posterior_among(present, chances), likeness=likeness)
