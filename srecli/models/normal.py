"""The truncated normal and log-normal models."""

import numpy as np
from scipy.special import erfcx

from srecli.data.failures import Array
from srecli.data.spans import Spans
from srecli.models.base import Axis
from srecli.models.humps import EXPONENTIAL, POWER_LAW, Hump
from srecli.models.nhpp import Shape
from srecli.models.numerics import product, saturating


class TruncatedNormal(Hump):
    """Density exp(slope x - bend x^2), which is exponential where it has no bend."""

    name = "truncated-normal"
    uses_running_sums = True
    axes = (Axis(0, 1e8, (0, 1, 10), at_low=EXPONENTIAL), Axis(-1e4, 1e4, (-1, 0, 1)))

    def log_density(self, x: Array, shape: Shape) -> Array:
        bend, slope = shape
        return x * (slope - bend * x)

    def mean_log_density(self, spans: Spans, shape: Shape) -> Array:
        bend, slope = shape
        mean, square = spans.mean_time - 1, spans.mean_square_time - 2 * spans.mean_time + 1
        if self.in_log_time:
            mean, square = spans.mean_log_time, spans.mean_square_log_time
        return slope * mean - bend * square

    def log_area(self, low: Array, high: Array, shape: Shape) -> Array:
        bend, slope = shape
        root, peak = np.sqrt(bend), slope / (2 * bend)

        def log_tail(x: Array) -> Array:
            """The area on the far side of x from the peak; exact however far away that is."""
            tail = self.log_density(x, shape) + np.log(erfcx(root * np.abs(x - peak)))
            return np.where(np.isinf(x), -np.inf, tail)

        tails, top = (log_tail(low), log_tail(high)), slope * peak / 2
        larger, smaller = np.maximum(*tails), np.minimum(*tails)
        across = (low < peak) & (peak < high)
        level = np.where(across, top, larger)
        rest = np.where(across, 2 - np.exp(larger - top), 1.0) - np.exp(smaller - level)
        curved = level + np.log(rest * np.sqrt(np.pi) / (2 * root))
        straight = np.maximum(product(slope, low), product(slope, high))
        return np.where(bend > 0, curved, straight + np.log(saturating(np.abs(slope), high - low)))

    def location_and_scale(self, shape: Shape) -> tuple[Array, Array]:
        bend, slope = shape
        return slope / (2 * bend), 1 / np.sqrt(2 * bend)


class LogNormal(TruncatedNormal):
    name = "log-normal"
    in_log_time = True
    axes = (
        Axis(0, 1e8, (0, 0.1, 0.5, 4), knee=0.1, at_low=POWER_LAW),
        Axis(-1e4, 1e4, (-0.3, 0.4, 1)),
    )
