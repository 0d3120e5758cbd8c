"""The gamma model, of which Goel and Okumoto's and Yamada's are two cases."""

import numpy as np
from scipy.special import gammainc, gammaincc, gammaln, hyp1f1

from srecli.data.failures import Array
from srecli.data.spans import Spans
from srecli.models.base import Axis, Estimate
from srecli.models.crow_amsaa import log_power_mass
from srecli.models.humps import POWER_LAW
from srecli.models.nhpp import Nhpp, Shape
from srecli.models.numerics import Value

# Gauss-Legendre's three points on the interval from 0 to 1.
_NODES = (0.5, 0.5 - 0.15**0.5, 0.5 + 0.15**0.5)
_SHORT = 0.15
"""An interval is short if the log of the rate can change by less than this within it."""
_UPPER_TAIL = 0.999
_UNDERFLOW = 1e-250


class Gamma(Nhpp):
    """Rate t^(c - 1) exp(-bt)."""

    name = "gamma"
    regular_at_zero = False
    uses_running_sums = True
    axes = (Axis(0, 1e6, (0, 1, 4), at_low=POWER_LAW), Axis(1e-6, 1e6, (0.5, 1.2, 4), knee=0.1))

    def log_rate(self, t: Array, shape: Shape) -> Array:
        b, c = shape
        return (c - 1) * np.log(t) - b * t

    def mean_log_rate(self, spans: Spans, shape: Shape) -> Array:
        b, c = shape
        return (c - 1) * spans.mean_log_time - b * spans.mean_time

    def log_mass(self, start: Value, end: Value, shape: Shape) -> Array:
        start, end, b, c = np.broadcast_arrays(start, end, *shape)
        width = end - start
        # The incomplete gamma function is slow, and over a short interval three points are exact.
        middle, before, after = (self.log_rate(start + node * width, shape) for node in _NODES)
        mean = (8 + 5 * (np.exp(before - middle) + np.exp(after - middle))) / 18
        log_mass = np.asarray(middle + np.log(width * mean))
        long = ~(width * (b + (np.abs(c - 1) + 1) / start) < _SHORT)
        log_mass[long] = _log_long_mass(start[long], end[long], b[long], c[long])
        return log_mass

    def parameters(self, at: Estimate) -> dict[str, Array]:
        b, c = at.shape
        return {"a": self.total(at), "b": b / self.unit(at), "c": c}


def _log_long_mass(start: Array, end: Array, b: Array, c: Array) -> Array:
    low, high = b * start, b * end
    before, by_end = gammainc(c, low), gammainc(c, high)
    log_share = np.log(by_end - before)
    # Each tail has its own formula, in which the difference keeps its digits.
    late, early = before > _UPPER_TAIL, (by_end < _UNDERFLOW) & (high > 0)
    if late.any():
        log_share[late] = np.log(gammaincc(c[late], low[late]) - gammaincc(c[late], high[late]))
    if early.any():
        first, last = (_log_lower_tail(c[early], x[early]) for x in (low, high))
        log_share[early] = last + np.log(-np.expm1(first - last))
    decaying = log_share + gammaln(c) - c * np.log(b)
    return np.where(b == 0, log_power_mass(start, end, c), decaying)


def _log_lower_tail(power: Array, x: Array) -> Array:
    return power * np.log(x) - x - gammaln(power + 1) + np.log(hyp1f1(1, power + 1, x))
