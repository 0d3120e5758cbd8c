"""The candidate explanations of a history: each is a growth curve, and a drift about it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import gammaln

from srecli.data.failures import Array, FailureData
from srecli.forecast.curves import Curves, shapes, share_between
from srecli.forecast.stretches import Stretches

DRIFTS = np.array([0.1, 0.55, 1.3])
"""The standard deviation by which the log of the rate leaves its curve, for each unit of age. A
grid from hardly any drift to a rate that forgets its curve."""
HALF_LIVES = np.concatenate([np.arange(-1.2, 1.21, 0.12), np.arange(1.45, 4.3, 0.25)])
"""As logs of multiples of the mean time of failure. A grid: fine where data can tell half-lives
apart, and reaching to where a curve is a plain power of time."""
FUTURE_BURSTS = 0.5
"""The share of the past's excess dispersion that the future gets as bursts. The rest is put down to
drift. The histories cannot tell the two apart, so it is an even split."""
_VAGUE_LEVEL = 0.3
"""The rate of the level's exponential prior, for each failure seen: its mean is about three times
the failures, so that it hardly matters."""
_MOMENT = 1e-3
"""The share of the history over which the present rate is taken: too short for a curve to bend."""


@dataclass(frozen=True, eq=False)
class Levels:
    """The gamma distribution of the factor that multiplies each curve now, with a row a drift."""

    shape: Array
    mean: Array
    log_evidence: Array


@dataclass(frozen=True, eq=False)
class Candidates:
    """Every candidate for one history, with its likelihood and its present level.

    An array over the candidates runs over the drifts, then the shapes, then the half-lives. Its
    last element is the one further candidate, a constant rate.
    """

    stretches: Stretches

    @classmethod
    def of(cls, data: FailureData) -> "Candidates":
        return cls(Stretches(data))

    @property
    def data(self) -> FailureData:
        return self.stretches.data

    @cached_property
    def growth_curves(self) -> Curves:
        half_lives = np.log(self.stretches.centre) + HALF_LIVES
        count = len(shapes())
        return Curves(np.repeat(np.arange(count), len(half_lives)), np.tile(half_lives, count))

    @cached_property
    def curves(self) -> Curves:
        return self.growth_curves + Curves.steady(self.data.total_time)

    @cached_property
    def curve_of(self) -> Array:
        """For each candidate, its place in `curves`."""
        count = len(self.growth_curves.shape)
        return np.append(np.tile(np.arange(count), len(DRIFTS)), count)

    @cached_property
    def drift_of(self) -> Array:
        """For each candidate, its place in `DRIFTS`; one past their end for the constant rate."""
        return np.arange(len(self.curve_of)) // len(self.growth_curves.shape)

    @cached_property
    def totals(self) -> Array:
        """The failures that each candidate's curve holds in all, at its present level."""
        return np.append(self.levels.mean, self.steady.mean)

    @cached_property
    def present_rates(self) -> Array:
        """Each candidate's failure rate now, with the length of the history as the unit."""
        now = self.data.total_time
        shares = self.curves.share_between(now, now * (1 + _MOMENT))[:, 0]
        return self.totals * shares[self.curve_of] / _MOMENT

    @property
    def variances(self) -> Array:
        """The present rate's squared coefficient of variation, for each value of `drift_of`."""
        return 1 / np.append(self.levels.shape, self.steady.shape)

    @property
    def bursts(self) -> float:
        """By how much the variance of future counts exceeds their mean, as a share of it."""
        return FUTURE_BURSTS * (self.stretches.dispersion - 1)

    @cached_property
    def levels(self) -> Levels:
        return self._filtered(self.growth_curves, DRIFTS)

    @cached_property
    def steady(self) -> Levels:
        """The level of the constant rate. With no failures it gives the textbook bound."""
        data, curve = self.data, Curves.steady(self.data.total_time)
        return Levels(
            np.full((1, 1), 1 + data.failures / self.stretches.dispersion),
            (1 + data.failures) / curve.share_between(0.0, data.total_time),
            self._filtered(curve, np.zeros(1)).log_evidence,
        )

    def _filtered(self, curves: Curves, drifts: Array) -> Levels:
        """A gamma-Poisson filter: each stretch updates the level, and drift then loosens it."""
        stretches, drift = self.stretches, drifts[:, None] ** 2
        odds, dispersion = curves.log_odds(stretches.edges).T, stretches.dispersion
        shares = share_between(odds[:-1], odds[1:])
        so_far = shares.sum(axis=0)
        counts = stretches.counts / dispersion
        ageing = np.diff(stretches.age(stretches.edges))
        shape = np.ones_like(drift)
        rate = np.full((len(drift), len(so_far)), _VAGUE_LEVEL / (counts.sum() + 1))
        evidence = np.zeros_like(rate)
        for count, share, aged in zip(counts, shares / so_far + 1e-300, ageing, strict=True):
            kept = 1 / (1 + shape * drift * aged)
            shape, rate = shape * kept, rate * kept
            evidence += gammaln(shape + count) - gammaln(shape) + count * np.log(share)
            evidence += shape * np.log(rate)
            shape, rate = shape + count, rate + share
            evidence -= shape * np.log(rate)
        return Levels(shape, dispersion * shape / rate / so_far, evidence)
