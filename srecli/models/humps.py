"""Rates that are a bell-shaped density, either of time (cut off at 0) or of its logarithm."""

from abc import abstractmethod

import numpy as np

from srecli.data.failures import Array
from srecli.data.spans import Spans
from srecli.models.base import Estimate
from srecli.models.nhpp import Nhpp, Shape, per_row
from srecli.models.numerics import Value

EXPONENTIAL = "the best fit is this family's limit, the goel-okumoto model"
POWER_LAW = "the best fit is this family's limit, the crow-amsaa model, with no finite total"


class Hump(Nhpp):
    """The density is of x, which is 0 at the mean failure time: t - 1, or ln t in log time."""

    in_log_time = False

    @abstractmethod
    def log_density(self, x: Array, shape: Shape) -> Array: ...

    @abstractmethod
    def log_area(self, low: Array, high: Array, shape: Shape) -> Array:
        """The log of the density's integral. Either end may be infinite."""

    @abstractmethod
    def location_and_scale(self, shape: Shape) -> tuple[Array, Array]: ...

    @property
    def regular_at_zero(self) -> bool:  # type: ignore[override]
        return not self.in_log_time

    def log_rate(self, t: Array, shape: Shape) -> Array:
        x = self._x(t)
        return self.log_density(x, shape) - (x if self.in_log_time else 0.0)

    def mean_log_rate(self, spans: Spans, shape: Shape) -> Array:
        mean = self.mean_log_density(spans, shape)
        return mean - spans.mean_log_time if self.in_log_time else mean

    def mean_log_density(self, spans: Spans, shape: Shape) -> Array:
        return spans.mean_over_failures(
            self.log_density(self._x(spans.failed_ends), per_row(shape))
        )

    def log_mass(self, start: Value, end: Value, shape: Shape) -> Array:
        return self.log_area(self._x(start), self._x(end), shape)

    def parameters(self, at: Estimate) -> dict[str, Array]:
        """The distribution's location and scale: of time, or of its logarithm."""
        (location, scale), unit = self.location_and_scale(at.shape), self.unit(at)
        if self.in_log_time:
            return {"a": self.total(at), "mu": location + np.log(unit), "sigma": scale}
        return {"a": self.total(at), "mu": (location + 1) * unit, "sigma": scale * unit}

    def _x(self, t: Value) -> Array:
        return np.log(t) if self.in_log_time else np.asarray(t) - 1
