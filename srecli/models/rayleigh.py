"""The Rayleigh curve of defects over the phases of development. Only `early rayleigh` uses it."""

import numpy as np

from srecli.data.failures import Array
from srecli.models.base import ALL_AT_THE_START, NO_GROWTH, Axis, Estimate
from srecli.models.nhpp import Nhpp, Shape
from srecli.models.numerics import Value, saturating


class Rayleigh(Nhpp):
    """Mean K(1 - exp(-(t/c)^2))."""

    name = "rayleigh"
    total_parameter = "K"
    regular_at_zero = False
    axes = (Axis(0, 1e12, (0, 0.4, 0.8), at_low=NO_GROWTH, at_high=ALL_AT_THE_START),)

    def log_rate(self, t: Array, shape: Shape) -> Array:
        return np.log(2 * t) - shape[0] * t**2

    def log_mass(self, start: Value, end: Value, shape: Shape) -> Array:
        return np.log(saturating(shape[0], end**2 - start**2)) - shape[0] * start**2

    def parameters(self, at: Estimate) -> dict[str, Array]:
        return {"K": self.total(at), "c": self.unit(at) / np.sqrt(at.shape[0])}
