"""Littlewood and Verrall's model, with a linear or a quadratic trend."""

import numpy as np

from srecli.data.failures import Array
from srecli.data.spans import Spans
from srecli.models.base import NO_GROWTH, Axis, Estimate, Model, poisson_profile
from srecli.models.numerics import (
    FOLDED,
    Value,
    padded,
    saturating,
    slowing,
    sum_of_log1ps,
    sum_of_logs,
)

_EXPONENTIAL = "alpha has no upper bound: the gaps are exponential around their trend"
_FROM_ZERO = "the best trend starts from gaps of zero"
_NEWTON_STEPS = 60
# It stands in for a spread of 0, where the likelihood is 0/0, and gives the same digits.
_LEAST_SPREAD = 1e-50


class LittlewoodVerrall(Model):
    """Gap i has the Pareto density alpha psi^alpha / (x + psi)^(alpha + 1), psi = b0 + b1 i^power.

    The hazard is written as scale / (trend(i) + spread x). The trend is 1 at the last failure and
    `rise` + 1 times smaller at the first; at spread 0 the gaps are exponential.
    """

    kinds = ("times",)
    finite = False
    axes = (
        Axis(0, 1e9, (0, 3, 30), at_low=NO_GROWTH, at_high=_FROM_ZERO),
        # Zero gaps put a false peak at infinite spread: these starts stay well short of it.
        Axis(0, 1e9, (0, 0.2, 2), knee=0.1, at_low=_EXPONENTIAL),
    )

    def __init__(self, name: str, power: int) -> None:
        self.name = name
        self.power = power

    def profile(self, spans: Spans, shape: tuple[Array, ...]) -> tuple[Array, Array]:
        spread = _spread(spans, (shape[0], np.maximum(shape[1], _LEAST_SPREAD)))
        base, slope = self._trend_line(spans, shape[0])
        failures, data = spans.failures, spans.data
        gaps = padded(spans.matrix(data.lengths * data.counts), FOLDED)
        # Past a span's last failure the trend stays 1 and the gaps are 0, which adds nothing.
        steps = np.arange(1, gaps.shape[1] + 1.0) ** self.power - 1
        trend = slope[..., None] * np.minimum(steps, failures[:, None] ** self.power - 1)
        trend += base[..., None]
        waits = gaps / trend
        waits *= spread[..., None]
        log_waits = sum_of_log1ps(waits)
        tail = spans.time - spans.timeline.edges[failures.astype(int)]
        log_tail = np.log1p(spread * tail / (base + slope * ((failures + 1) ** self.power - 1)))
        exposure = (log_waits + log_tail) / spread
        return poisson_profile(failures, exposure, -sum_of_logs(trend) - log_waits)

    def parameters(self, at: Estimate) -> dict[str, Array]:
        base, slope = self._trend_line(at.spans, at.shape[0])
        spread = _spread(at.spans, at.shape)
        return {
            "alpha": at.scale / spread,
            "beta0": (base - slope) / spread,
            "beta1": np.where(slope > 0, slope / spread, 0.0),
        }

    def cumulative_hazard(self, at: Estimate, rows: Array, gaps: Array) -> Array:
        return at.scale * slowing(_spread(at.spans, at.shape), gaps / self._trend(at, rows))

    def log_hazard(self, at: Estimate, rows: Array, gaps: Array) -> Array:
        return np.log(at.scale / (self._trend(at, rows) + _spread(at.spans, at.shape) * gaps))

    def fitted_cumulative(self, at: Estimate) -> Array:
        return self._failures_in(at, at.spans.data.ends, 0.0, self._trend(at, 0.0))

    def expected_failures(self, at: Estimate, horizon: Value, after: Value = 0.0) -> Array:
        return self._failures_in(at, horizon, *self._state(at, after))

    def intensity(self, at: Estimate, after: Value = 0.0) -> Array:
        return 1 / (_typical_gap(at) * self._state(at, after)[1])

    def reliability(self, at: Estimate, horizon: Value) -> Array:
        waiting = horizon / self._state(at, 0.0)[1]
        return np.exp(-at.scale * slowing(_spread(at.spans, at.shape), waiting))

    def gaps_have_no_mean(self, at: Estimate) -> bool:
        return bool(np.any(at.scale <= _spread(at.spans, at.shape)))

    def _trend_line(self, spans: Spans, rise: Array) -> tuple[Array, Array]:
        base = 1 / (1 + rise)
        return base, base * rise / (spans.failures**self.power - 1)

    def _trend(self, at: Estimate, found: Value) -> Array:
        base, slope = self._trend_line(at.spans, at.shape[0])
        return base + slope * ((found + 1.0) ** self.power - 1)

    def _state(self, at: Estimate, after: Value) -> tuple[Array, Array]:
        """The failures found, and the trend of the next gap, raised by any wait so far."""
        spans = at.spans
        waited = spans.time - spans.timeline.edges[spans.failures.astype(int)]
        next_trend = self._trend(at, spans.failures) + _spread(spans, at.shape) * waited
        if not np.any(after):
            return spans.failures, next_trend + after
        found = spans.failures + self._failures_in(at, after, spans.failures, next_trend)
        return found, np.where(found < spans.failures + 1, next_trend, self._trend(at, found))

    def _failures_in(self, at: Estimate, time: Value, found: Value, next_trend: Array) -> Array:
        """How many typical gaps, from failure `found` on, add up to `time`."""
        first_gaps = time / _typical_gap(at) / next_trend
        # After the first gap, k more add up to the cubic k (linear + k (square + k cube)).
        rest = np.maximum(first_gaps - 1, 0) * next_trend
        slope = self._trend_line(at.spans, at.shape[0])[1]
        linear, square, cube = self._trend(at, found) + slope / 2, slope / 2, 0 * slope
        if self.power == 2:
            linear = self._trend(at, found) + slope * (found + 7 / 6)
            square, cube = slope * (found + 1.5), slope / 3
        more = np.fmin(rest / linear, np.fmin(np.sqrt(rest / square), np.cbrt(rest / cube)))
        for _ in range(_NEWTON_STEPS):
            excess = more * (linear + more * (square + more * cube)) - rest
            if not np.any(excess > 1e-13 * rest):
                break
            more = more - excess / (linear + more * (2 * square + 3 * more * cube))
        return np.minimum(first_gaps, 1) + more


def _typical_gap(at: Estimate) -> Array:
    """The mean gap at trend 1, or the median where there is no mean."""
    spread = _spread(at.spans, at.shape)
    median = saturating(-spread, np.log(2) / at.scale)
    return np.where(at.scale > spread, 1 / (at.scale - spread), median)


def _spread(spans: Spans, shape: tuple[Array, ...]) -> Array:
    """The second axis in the data's unit: it is given per mean gap."""
    return shape[1] * spans.failures / spans.time
