"""The four extreme-value models: Gumbel's law of maxima or minima, in time or in log time."""

import numpy as np

from srecli.data.failures import Array
from srecli.models.base import NO_GROWTH, Axis, Estimate
from srecli.models.humps import EXPONENTIAL, POWER_LAW, Hump
from srecli.models.nhpp import Shape
from srecli.models.numerics import product, saturating

_STARTS = (0, 0.4, 1, 3)


class Maxima(Hump):
    """Density exp(g(1 - exp(-bx)) / b - bx), which is exponential where b or g is 0."""

    def log_density(self, x: Array, shape: Shape) -> Array:
        b, g = shape
        return g * saturating(b, x) - b * x

    def log_area(self, low: Array, high: Array, shape: Shape) -> Array:
        b, g = shape
        width = np.exp(-product(b, low)) * saturating(b, high - low)
        return product(g, saturating(b, high)) + np.log(saturating(g, width))

    def location_and_scale(self, shape: Shape) -> tuple[Array, Array]:
        b, g = shape
        return np.log(g / b) / b, 1 / b


class Minima(Maxima):
    """The density of `Maxima` at -x."""

    def log_density(self, x: Array, shape: Shape) -> Array:
        return super().log_density(-x, shape)

    def log_area(self, low: Array, high: Array, shape: Shape) -> Array:
        return super().log_area(-high, -low, shape)

    def location_and_scale(self, shape: Shape) -> tuple[Array, Array]:
        location, scale = super().location_and_scale(shape)
        return -location, scale


class Gompertz(Maxima):
    name = "gompertz"
    axes = (Axis(0, 500, _STARTS, at_low=NO_GROWTH), Axis(0, 1e4, _STARTS, at_low=EXPONENTIAL))


class TruncatedExtremeMin(Minima):
    name = "truncated-extreme-min"
    axes = (Axis(0, 500, _STARTS, at_low=EXPONENTIAL), Axis(0, 1e4, _STARTS, at_low=NO_GROWTH))


class LogExtremeMax(Maxima):
    """Frechet's distribution."""

    name = "log-extreme-max"
    in_log_time = True
    axes = (
        Axis(0, 500, (0, 0.2, 1), knee=0.1, at_low=POWER_LAW),
        Axis(1e-6, 1e4, (0.3, 0.6, 1.2), knee=0.1),
    )


class Weibull(Minima):
    """Mean a(1 - exp(-b t^c))."""

    name = "weibull"
    in_log_time = True
    axes = (Axis(1e-4, 500, (0.5, 1, 2.5), knee=0.1), Axis(0, 1e4, _STARTS, at_low=POWER_LAW))

    def parameters(self, at: Estimate) -> dict[str, Array]:
        c, g = at.shape
        return {"a": self.total(at), "b": g / c / self.unit(at) ** c, "c": c}
