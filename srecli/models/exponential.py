"""The exponential NHPP, in Goel and Okumoto's parameters and in Musa's."""

import numpy as np

from srecli.data.failures import Array
from srecli.data.spans import Spans
from srecli.models.base import ALL_AT_THE_START, NO_GROWTH, Axis, Estimate
from srecli.models.nhpp import Nhpp, Shape
from srecli.models.numerics import Value, saturating


class GoelOkumoto(Nhpp):
    """Mean a(1 - exp(-bt))."""

    name = "goel-okumoto"
    uses_running_sums = True
    axes = (Axis(0, 1e12, (0, 0.5, 1), at_low=NO_GROWTH, at_high=ALL_AT_THE_START),)

    def log_rate(self, t: Array, shape: Shape) -> Array:
        return -shape[0] * t

    def mean_log_rate(self, spans: Spans, shape: Shape) -> Array:
        return -shape[0] * spans.mean_time

    def log_mass(self, start: Value, end: Value, shape: Shape) -> Array:
        (b,) = shape
        return np.log(saturating(b, end - start)) - b * start

    def parameters(self, at: Estimate) -> dict[str, Array]:
        return {"a": self.total(at), "b": at.shape[0] / self.unit(at)}


class MusaBasic(GoelOkumoto):
    """Mean nu0(1 - exp(-lambda0 t / nu0))."""

    name = "musa-basic"
    kinds = ("times",)
    same_fit_as = GoelOkumoto.name
    total_parameter = "nu0"

    def parameters(self, at: Estimate) -> dict[str, Array]:
        return {"nu0": self.total(at), "lambda0": np.exp(self.log_intensity(at, 0.0))}
