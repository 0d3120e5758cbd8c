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
        b, c = shape
        power, low, high = np.broadcast_arrays(c, b * start, b * end)
        before, by_end = gammainc(power, low), gammainc(power, high)
        log_share = np.log(by_end - before)
        # Each tail has its own formula, in which the difference keeps its digits.
        late, early = before > _UPPER_TAIL, (by_end < _UNDERFLOW) & (high > 0)
        if late.any():
            log_share[late] = np.log(
                gammaincc(power[late], low[late]) - gammaincc(power[late], high[late])
            )
        if early.any():
            first, last = (_log_lower_tail(power[early], x[early]) for x in (low, high))
            log_share[early] = last + np.log(-np.expm1(first - last))
        decaying = log_share + gammaln(c) - c * np.log(b)
        return np.where(b == 0, log_power_mass(start, end, c), decaying)

    def parameters(self, at: Estimate) -> dict[str, Array]:
        b, c = at.shape
        return {"a": self.total(at), "b": b / self.unit(at), "c": c}


def _log_lower_tail(power: Array, x: Array) -> Array:
    return power * np.log(x) - x - gammaln(power + 1) + np.log(hyp1f1(1, power + 1, x))
