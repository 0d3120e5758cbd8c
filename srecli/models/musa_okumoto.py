"""Musa and Okumoto's logarithmic Poisson model."""

import numpy as np

from srecli.data.failures import Array
from srecli.models.base import NO_GROWTH, Axis, Estimate
from srecli.models.nhpp import Nhpp, Shape
from srecli.models.numerics import Value, slowing


class MusaOkumoto(Nhpp):
    """Mean ln(1 + lambda0 theta t) / theta."""

    name = "musa-okumoto"
    finite = False
    total_parameter = None
    axes = (Axis(0, 1e15, (0, 1, 5, 50, 1e4), at_low=NO_GROWTH),)

    def log_rate(self, t: Array, shape: Shape) -> Array:
        return -np.log1p(shape[0] * t)

    def log_mass(self, start: Value, end: Value, shape: Shape) -> Array:
        (b,) = shape
        return np.log(slowing(b, (end - start) / (1 + b * start)))

    def parameters(self, at: Estimate) -> dict[str, Array]:
        level = np.exp(self.log_level(at))
        return {"lambda0": level / self.unit(at), "theta": at.shape[0] / level}
