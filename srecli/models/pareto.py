"""Littlewood's Pareto model, which runs from Goel and Okumoto's to Musa and Okumoto's."""

import numpy as np

from srecli.data.failures import Array
from srecli.models.base import NO_GROWTH, Axis, Estimate
from srecli.models.humps import EXPONENTIAL
from srecli.models.nhpp import Nhpp, Shape
from srecli.models.numerics import Value, saturating, slowing

_LOGARITHMIC = "the best fit is this family's limit, the musa-okumoto model, with no finite total"


class Pareto(Nhpp):
    """Mean a(1 - (1 + bt)^-c). The shape is the first decay rate b(1 + c), and 1 / (1 + c)."""

    name = "pareto"
    axes = (
        Axis(0, 1e15, (0.1, 1, 5, 100), at_low=NO_GROWTH),
        Axis(0, 1, (0, 0.5, 1), at_low=EXPONENTIAL, at_high=_LOGARITHMIC),
    )

    def log_rate(self, t: Array, shape: Shape) -> Array:
        decay, heaviness = shape
        return -decay * slowing(decay * heaviness, t)

    def log_mass(self, start: Value, end: Value, shape: Shape) -> Array:
        b, bc = shape[0] * shape[1], shape[0] * (1 - shape[1])
        width = slowing(b, (end - start) / (1 + b * start))
        return np.log(saturating(bc, width)) - bc * slowing(b, start)

    def parameters(self, at: Estimate) -> dict[str, Array]:
        decay, heaviness = at.shape
        return {"a": self.total(at), "b": decay * heaviness / self.unit(at), "c": 1 / heaviness - 1}
