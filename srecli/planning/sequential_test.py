"""Wald's sequential test of a failure rate, which Musa draws as the demonstration chart.

Time is normalized: it is counted in target MTBFs.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainc, gammaln, xlogy

from srecli.data.failures import Array

_MOST_STATES = 600


@dataclass(frozen=True)
class Risks:
    """The chances of accepting poor software, and of rejecting software that is on target."""

    consumer: float
    supplier: float


@dataclass(frozen=True)
class SequentialTest:
    discrimination: float = 2.0
    """How many times the target's failure rate counts as clearly too bad."""
    consumer_risk: float = 0.1
    """The chance of accepting software that is that bad."""
    supplier_risk: float = 0.1
    """The chance of rejecting software that just meets the target."""

    @property
    def time_per_failure(self) -> float:
        """The time by which each failure moves both boundaries."""
        return math.log(self.discrimination) / (self.discrimination - 1)

    def accept_time(self, failures: ArrayLike) -> Array:
        """When a test with this many failures is accepted."""
        lead = math.log1p(-self.supplier_risk) - math.log(self.consumer_risk)
        return np.multiply(failures, self.time_per_failure) + lead / (self.discrimination - 1)

    def reject_time(self, failures: ArrayLike) -> Array:
        """A test that has this many failures by then is rejected. Negative if too few."""
        lag = math.log1p(-self.consumer_risk) - math.log(self.supplier_risk)
        return np.multiply(failures, self.time_per_failure) - lag / (self.discrimination - 1)

    def failures_between(self, time: ArrayLike) -> tuple[Array, Array]:
        """The most failures that are accepted at a time, and the fewest that are rejected."""
        return (
            (time - self.accept_time(0)) / self.time_per_failure,
            (time - self.reject_time(0)) / self.time_per_failure,
        )

    def region(self, failures: ArrayLike, time: ArrayLike) -> Array:
        crossed = [time >= self.accept_time(failures), time <= self.reject_time(failures)]
        return np.select(crossed, ["ACCEPT", "REJECT"], "CONTINUE")

    def true_risks(self, *, watched: bool = True) -> Risks:
        """Exact for a test that is `watched` at every moment, and else Wald's upper limits."""
        if watched and (poor := self.odds(self.discrimination)) and (good := self.odds(1.0)):
            return Risks(poor[0], 1 - good[0])
        consumer, supplier = self.consumer_risk, self.supplier_risk
        return Risks(consumer / (1 - supplier), supplier / (1 - consumer))

    def odds(self, rate: float) -> tuple[float, float] | None:
        """The exact chance of ACCEPT and the mean length of the test, at a true failure rate.

        The chart repeats itself, one failure higher, after each `time_per_failure`. So the
        failures less the periods gone by are a Markov chain. None if that is too large to solve.
        """
        period = self.time_per_failure
        low, high = map(float, self.failures_between(0.0))
        if high - low > _MOST_STATES:
            return None
        states = np.arange(math.ceil(low), math.floor(high) + 2)
        accepts_at, widens_at = self.accept_time(states[0]), self.reject_time(states[-1])
        size = len(states)
        moves, accepted, spent = np.eye(size), np.zeros(size), np.zeros(size)
        for begin, end in pairwise(sorted([0.0, float(accepts_at), float(widens_at), period])):
            kept = size if begin >= widens_at else size - 1
            step, time_in_play = _stretch(rate, end - begin, kept, size)
            spent += moves @ time_in_play
            moves = moves @ step
            if end >= accepts_at:
                accepted += moves[:, 0]
                moves[:, 0] = 0
        next_period = np.roll(moves, -1, axis=1)
        totals = np.linalg.solve(np.eye(size) - next_period, np.column_stack([accepted, spent]))
        chance, length = totals[-states[0]]
        return min(float(chance), 1.0), float(length)


def _stretch(rate: float, length: float, kept: int, size: int) -> tuple[Array, Array]:
    """The moves among the lowest `kept` states in this time, and how long each stays among them."""
    states, mean = np.arange(size), rate * max(length, 0.0)
    chances = np.exp(xlogy(states, mean) - mean - gammaln(states + 1))
    gained = states - states[:, None]
    moves = np.where((gained >= 0) & (states < kept), chances[gained], 0.0)
    stays = np.cumsum(gammainc(states[:kept] + 1, mean))[::-1] / rate
    return moves, np.pad(stays, (0, size - kept))
