"""Non-homogeneous Poisson processes: all that follows from a failure rate and its integral."""

from abc import abstractmethod

import numpy as np

from srecli.data.failures import Array
from srecli.data.spans import Spans
from srecli.models.base import Estimate, Model, poisson_profile
from srecli.models.numerics import Value

Shape = tuple[Array, ...]


class Nhpp(Model):
    """A model whose intensity is proportional to a rate curve. The scale is the failures expected.

    The curve's clock reads 1 at the mean failure time, which keeps every shape near 1 on any data.
    The curve need not integrate to 1, so it stays defined where the total becomes unbounded.
    """

    kinds: tuple[str, ...] = ("times", "counts")
    total_parameter: str | None = "a"
    smooth_in_time = True
    uses_running_sums = False
    """Whether `mean_log_rate` costs the same however many failures there are."""

    @abstractmethod
    def log_rate(self, t: Array, shape: Shape) -> Array: ...

    @abstractmethod
    def log_mass(self, start: Value, end: Value, shape: Shape) -> Array:
        """The log of the rate's integral from `start` to `end`, which may be inf."""

    def mean_log_rate(self, spans: Spans, shape: Shape) -> Array:
        """The mean of `log_rate` over the failure times."""
        return spans.mean_over_failures(self.log_rate(spans.failed_ends, per_row(shape)))

    def cells(self, spans: Spans) -> int:
        if spans.data.kind == "times" and self.uses_running_sums:
            return 1
        return len(spans.failed_rows)

    def profile(self, spans: Spans, shape: Shape) -> tuple[Array, Array]:
        if spans.data.kind == "times":
            log_shapes = spans.failures * (self.mean_log_rate(spans, shape) - np.log(spans.centre))
        else:
            log_masses = self.log_mass(spans.failed_starts, spans.failed_ends, per_row(shape))
            log_shapes = spans.failures * spans.mean_over_failures(log_masses)
            log_shapes -= spans.timeline.log_factorials[spans.stop]
        log_shapes -= spans.failures * self.log_mass(0.0, spans.time / spans.centre, shape)
        return poisson_profile(spans.failures, 1.0, log_shapes)

    def clock(self, spans: Spans) -> tuple[Value, Array]:
        """The test time at which the model's clock reads 0, and the length of its unit."""
        return 0.0, spans.centre

    def unit(self, at: Estimate) -> Array:
        return self.clock(at.spans)[1]

    def log_level(self, at: Estimate) -> Array:
        """The log of the factor that turns the rate curve into failures."""
        origin, unit = self.clock(at.spans)
        return np.log(at.scale) - self.log_mass(0.0, (at.spans.time - origin) / unit, at.shape)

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


def per_row(shape: Shape) -> Shape:
    """The shape with a last axis of length 1, to broadcast against the rows of each span."""
    return tuple(values[..., None] for values in shape)
