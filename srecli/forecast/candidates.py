"""Every account of a history that the forecast weighs: a growth curve, and a drift about it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import gammaln

from srecli.data.failures import Array, FailureData
from srecli.forecast.curves import Curves, shapes, share_between
from srecli.forecast.stretches import Stretches

DRIFTS = np.array([0.1, 0.55, 1.3])
"""How far the log of the rate wanders from its curve while the software's age grows e-fold. With
whole projects left out, 0.4 and 0.9 forecast worse, and 0.7 and 1.8 no better."""
HALF_LIVES = np.concatenate([np.arange(-1.2, 1.21, 0.12), np.arange(1.45, 4.3, 0.25)])
"""As logs of multiples of the mean time of failure. A grid: fine where data can tell half-lives
apart, and reaching to where a curve is a plain power of time."""
FUTURE_BURSTS = 0.5
"""The share of the past's excess dispersion that is taken for bursts, and not drift. An even split:
1 forecast the histories no better."""
_VAGUE_LEVEL = 0.3
"""The rate of the level's exponential prior, for each failure seen: its mean is about three times
the failures, so that it hardly matters."""
_MOMENT = 1e-3
"""The share of the history over which the present rate is taken: too short for a curve to bend."""


@dataclass(frozen=True, eq=False)
class Levels:
    """What multiplies each curve at present: gamma distributed, one row for each drift."""

    shape: Array
    mean: Array
    log_evidence: Array


@dataclass(frozen=True, eq=False)
class Candidates:
    """Flat arrays run over the drifts, then the shapes and half-lives. Last is a constant rate."""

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
        """What multiplies each candidate's curve."""
        return np.append(self.levels.mean, self.steady.mean)

    @cached_property
    def present_rates(self) -> Array:
        """In failures for each span as long as the history so far."""
        now = self.data.total_time
        shares = self.curves.share_between(now, now * (1 + _MOMENT))[:, 0]
        return self.totals * shares[self.curve_of] / _MOMENT

    @property
    def variances(self) -> Array:
        """Of the present rate, as a share of its square, for each place in `drift_of`."""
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
        """With no failures this is the textbook bound for a constant rate."""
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
