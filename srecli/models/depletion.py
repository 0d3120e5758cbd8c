"""What the models with a fixed stock of N faults have in common."""

from abc import abstractmethod

import numpy as np

from srecli.data.failures import Array
from srecli.models.base import NO_GROWTH, Axis, Estimate, Model
from srecli.models.numerics import Value, saturating

ALL_FOUND = "the best fit has no fault left: its total is the least that the data allows"
DEPLETION = Axis(0, 1, (0, 0.2, 0.5, 0.9), at_low=NO_GROWTH, at_high=ALL_FOUND)


def surplus(depletion: Array, least: Array) -> Array:
    """N less its least possible value: inf at depletion 0, and exactly 0 at depletion 1.

    Even steps in `depletion` are even ratios of the last failure rate to the first, which keeps
    the likelihood smooth near both ends however many failures there are.
    """
    log_range = np.log1p(least)
    return np.expm1((1 - depletion) * log_range) / np.abs(np.expm1(-depletion * log_range))


class Depleting(Model):
    """A model whose failure rate falls in proportion to the faults that are left."""

    total_parameter = "N"

    @abstractmethod
    def present(self, at: Estimate) -> tuple[Array, Array]:
        """The failure intensity at the end of the span, and the rate at which it decays."""

    def intensity(self, at: Estimate, after: Value = 0.0) -> Array:
        intensity, decay = self.present(at)
        return intensity * np.exp(-decay * after)

    def expected_failures(self, at: Estimate, horizon: Value, after: Value = 0.0) -> Array:
        intensity, decay = self.present(at)
        return intensity * np.exp(-decay * after) * saturating(decay, horizon)

    def reliability(self, at: Estimate, horizon: Value) -> Array:
        # No fault is removed while none shows, so the rate holds for the whole horizon.
        return np.exp(-self.intensity(at) * horizon)
