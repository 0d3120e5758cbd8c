"""Courses that the failure rate may take from now on, and the failures that each expects."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from srecli.data.failures import Array
from srecli.forecast.candidates import Candidates
from srecli.forecast.curves import Curves
from srecli.forecast.scenarios import SCENARIOS, Departures


@dataclass(frozen=True, eq=False)
class Paths:
    """Future courses of the failure rate. Each keeps to a growth curve, or departs from it."""

    now: float
    curves: Curves
    curve_of: Array
    """For each path, its place in `curves`."""
    totals: Array
    """What multiplies each path's curve."""
    departures: Departures

    @classmethod
    def of(
        cls, candidates: Candidates, chosen: Array, scenario_of: Array, factors: Array | float = 1.0
    ) -> "Paths":
        """The chosen candidates, each continued in a scenario and multiplied by a factor."""
        data = candidates.data
        used, curve_of = np.unique(candidates.curve_of[chosen], return_inverse=True)
        keeps_curve = np.array([scenario.keeps_curve for scenario in SCENARIOS])[scenario_of]
        present, mean = (
            factors * candidates.present_rates[chosen],
            np.multiply(factors, data.failures),
        )
        return cls(
            data.total_time,
            candidates.curves[used],
            curve_of,
            np.where(keeps_curve, factors * candidates.totals[chosen], 0.0),
            Departures.of(scenario_of, present, mean, data.origin.history),
        )

    def expected(self, span: ArrayLike, after: ArrayLike = 0.0) -> Array:
        """The failures in a span that follows further testing: a row a path, a column a time."""
        span, after = np.asarray(span), np.asarray(after)
        shares = self.curves.share_between(self.now + after, self.now + after + span)
        departed = self.departures.expected(span / self.now, after / self.now)
        return self.totals[:, None] * shares[self.curve_of] + departed


def factor_variances(candidates: Candidates) -> Array:
    """The variance of a path's factor, for each scenario (a row) and drift (a column)."""
    return np.array([[scenario.variance] for scenario in SCENARIOS]) + candidates.variances
