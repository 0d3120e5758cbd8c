"""Yamada's delayed S-shaped model."""

import numpy as np
from scipy.special import gammainc

from srecli.data.failures import Array
from srecli.data.spans import Spans
from srecli.models.base import ALL_AT_THE_START, NO_GROWTH, Axis, Estimate
from srecli.models.nhpp import Nhpp, Shape
from srecli.models.numerics import Value, saturating


class Yamada(Nhpp):
    """Mean a(1 - (1 + bt) exp(-bt))."""

    name = "yamada"
    regular_at_zero = False
    uses_running_sums = True
    axes = (Axis(0, 1e12, (0, 1, 2), at_low=NO_GROWTH, at_high=ALL_AT_THE_START),)

    def log_rate(self, t: Array, shape: Shape) -> Array:
        return np.log(t) - shape[0] * t

    def mean_log_rate(self, spans: Spans, shape: Shape) -> Array:
        return spans.mean_log_time - shape[0] * spans.mean_time

    def log_mass(self, start: Value, end: Value, shape: Shape) -> Array:
        (b,) = shape
        length = end - start
        ramp = gammainc(2, b * length) / b**2
        decaying = np.log(start * saturating(b, length) + ramp) - b * start
        return np.where(b == 0, np.log(length * (start + end) / 2), decaying)

    def parameters(self, at: Estimate) -> dict[str, Array]:
        return {"a": self.total(at), "b": at.shape[0] / self.unit(at)}
