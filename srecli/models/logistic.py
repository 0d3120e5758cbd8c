"""Ohba's inflection S-shaped model, and the log-logistic model."""

import numpy as np

from srecli.data.failures import Array
from srecli.models.base import NO_GROWTH, Axis, Estimate
from srecli.models.humps import EXPONENTIAL, POWER_LAW, Hump
from srecli.models.nhpp import Shape
from srecli.models.numerics import product, saturating


class Logistic(Hump):
    """Density exp(bx) / (1 - p + p exp(bx))^2, p being the share of the whole curve below x = 0."""

    def log_density(self, x: Array, shape: Shape) -> Array:
        b, p = shape
        rise = b * x
        return rise - 2 * np.log(1 - p + np.exp(rise + np.log(p)))

    def log_area(self, low: Array, high: Array, shape: Shape) -> Array:
        b, p = shape
        before = 1 - p + product(p, np.exp(product(b, low)))
        after = p + product(1 - p, np.exp(-product(b, high)))
        return np.log(saturating(b, high - low) / (before * after))

    def location_and_scale(self, shape: Shape) -> tuple[Array, Array]:
        b, p = shape
        return np.log((1 - p) / p) / b, 1 / b


class InflectionS(Logistic):
    """Mean a(1 - exp(-bt)) / (1 + psi exp(-bt))."""

    name = "inflection-s"
    axes = (
        Axis(0, 1e4, (0.1, 1, 3), at_low=NO_GROWTH),
        Axis(0, 1, (0, 0.5, 1), at_low=NO_GROWTH, at_high=EXPONENTIAL),
    )

    def parameters(self, at: Estimate) -> dict[str, Array]:
        b, p = at.shape
        return {"a": self.total(at), "b": b / self.unit(at), "psi": np.exp(b) * (1 - p) / p}


class LogLogistic(Logistic):
    name = "log-logistic"
    in_log_time = True
    axes = (Axis(1e-4, 1e4, (0.6, 1.2, 3), knee=0.1), Axis(0, 1, (0, 0.3, 0.6), at_low=POWER_LAW))
