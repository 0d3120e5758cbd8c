"""Non-homogeneous Poisson processes: all that follows from a failure rate and its integral."""

from abc import abstractmethod

import numpy as np

from srecli.data.failures import Array, FailureData
from srecli.data.spans import Spans
from srecli.models.base import Estimate, Model, poisson_profile
from srecli.models.numerics import Value

Shape = tuple[Array, ...]


class Nhpp(Model):
    """A model whose intensity is `scale` times a rate curve, on a clock that ends the span at 1.

    The curve need not integrate to 1, so it stays defined where the total becomes unbounded.
    """

    kinds: tuple[str, ...] = ("times", "counts")
    total_parameter: str | None = "a"
    regular_at_zero = True
    """Whether the rate at time 0 is finite and positive for every shape."""

    @abstractmethod
    def log_rate(self, t: Array, shape: Shape) -> Array: ...

    @abstractmethod
    def log_mass(self, start: Value, end: Value, shape: Shape) -> Array:
        """The log of the rate's integral from `start` to `end`, which may be inf."""

    def mean_log_rate(self, spans: Spans, shape: Shape) -> Array:
        """The mean of `log_rate` over the failure times. Override it if running sums suffice."""
        counts, _, times = spans.failed
        return np.vecdot(self.log_rate(times, _per_row(shape)), counts) / spans.failures

    def objection(self, data: FailureData) -> str | None:
        if data.kind == "times" and data.lengths[0] == 0 and not self.regular_at_zero:
            return "cannot explain a failure at time zero"
        return super().objection(data)

    def cells(self, spans: Spans) -> int:
        if spans.data.kind == "times" and type(self).mean_log_rate is not Nhpp.mean_log_rate:
            return 1
        return int(np.searchsorted(spans.timeline.failed_rows, spans.width))

    def profile(self, spans: Spans, shape: Shape) -> tuple[Array, Array]:
        if spans.data.kind == "times":
            log_shapes = spans.failures * (self.mean_log_rate(spans, shape) - np.log(spans.time))
        else:
            counts, starts, ends = spans.failed
            log_shapes = np.vecdot(self.log_mass(starts, ends, _per_row(shape)), counts)
            log_shapes -= spans.timeline.log_factorials[spans.stop]
        log_shapes -= spans.failures * self.log_mass(0.0, 1.0, shape)
        return poisson_profile(spans.failures, np.ones_like(log_shapes), log_shapes)

    def clock(self, spans: Spans) -> tuple[Value, Array]:
        """The test time at which the model's clock reads 0, and the length of its unit."""
        return 0.0, spans.time

    def log_level(self, at: Estimate) -> Array:
        """The log of the factor that turns the rate curve into failures."""
        return np.log(at.scale) - self.log_mass(0.0, 1.0, at.shape)

    def failures_between(self, at: Estimate, start: Value, end: Value) -> Array:
        origin, unit = self.clock(at.spans)
        log_mass = self.log_mass((start - origin) / unit, (end - origin) / unit, at.shape)
        return np.where(end > start, np.exp(self.log_level(at) + log_mass), 0.0)

    def total(self, at: Estimate) -> Array:
        """The textbook's `a`: the failures expected from the model's time 0 on."""
        return np.exp(self.log_level(at) + self.log_mass(0.0, np.inf, at.shape))

    def log_intensity(self, at: Estimate, time: Value) -> Array:
        origin, unit = self.clock(at.spans)
        return self.log_level(at) + self.log_rate((time - origin) / unit, at.shape) - np.log(unit)

    def cumulative_hazard(self, at: Estimate, rows: Array, gaps: Array) -> Array:
        start = at.spans.timeline.edges[rows]
        return self.failures_between(at, start, start + gaps)

    def log_hazard(self, at: Estimate, rows: Array, gaps: Array) -> Array:
        return self.log_intensity(at, at.spans.timeline.edges[rows] + gaps)

    def expected_count(self, at: Estimate, rows: Array) -> Array:
        edges = at.spans.timeline.edges
        return self.failures_between(at, edges[rows], edges[rows + 1])

    def expected_failures(self, at: Estimate, horizon: Value, after: Value = 0.0) -> Array:
        start = at.spans.time + after
        return self.failures_between(at, start, start + horizon)

    def intensity(self, at: Estimate, after: Value = 0.0) -> Array:
        return np.exp(self.log_intensity(at, at.spans.time + after))


def _per_row(shape: Shape) -> Shape:
    return tuple(values[..., None] for values in shape)
