"""The power law of Duane and Crow."""

import numpy as np

from srecli.data.failures import Array
from srecli.data.spans import Spans
from srecli.models.base import Axis, Estimate
from srecli.models.nhpp import Nhpp, Shape
from srecli.models.numerics import Value, saturating


class CrowAmsaa(Nhpp):
    """Mean a t^c."""

    name = "crow-amsaa"
    finite = False
    total_parameter = None
    regular_at_zero = False
    uses_running_sums = True
    axes = (Axis(1e-9, 1e4, (0.2, 1, 5), knee=0.1),)

    def log_rate(self, t: Array, shape: Shape) -> Array:
        return (shape[0] - 1) * np.log(t)

    def mean_log_rate(self, spans: Spans, shape: Shape) -> Array:
        return (shape[0] - 1) * spans.mean_log_time

    def log_mass(self, start: Value, end: Value, shape: Shape) -> Array:
        return log_power_mass(start, end, shape[0])

    def parameters(self, at: Estimate) -> dict[str, Array]:
        (c,) = at.shape
        return {"a": at.scale / at.spans.time**c, "c": c}


def log_power_mass(start: Value, end: Value, power: Array) -> Array:
    """The log of the integral of t^(power - 1)."""
    return power * np.log(end) + np.log(saturating(power, np.log(end) - np.log(start)))
