"""Schneidewind's model, and its three treatments of the intervals before interval s."""

from abc import abstractmethod
from dataclasses import replace

import numpy as np
from scipy.special import gammaln, xlogy

from srecli.data.failures import Array
from srecli.data.spans import Spans
from srecli.models.base import Estimate, poisson_profile
from srecli.models.exponential import GoelOkumoto
from srecli.models.intervals import length_cells, log_exposures
from srecli.models.nhpp import Shape
from srecli.models.numerics import Value, saturating, slowing


class Schneidewind(GoelOkumoto):
    """Intensity alpha exp(-beta t), fitted to all intervals: treatment 1."""

    name = "schneidewind-1"
    kinds = ("counts",)
    same_fit_as: str | None = GoelOkumoto.name
    total_parameter = None

    def parameters(self, at: Estimate) -> dict[str, Array]:
        unit = self.unit(at)
        return {"alpha": np.exp(self.log_level(at)) / unit, "beta": at.shape[0] / unit}


class LateStart(Schneidewind):
    """The treatments in which only the intervals from s on count one by one."""

    same_fit_as = None
    sees_all_rows = False
    smooth_in_time = False
    axes = (replace(GoelOkumoto.axes[0], starts=(0, 1, 5, 50)),)

    def __init__(self, s: int | None = None) -> None:
        self.s = s

    @abstractmethod
    def dropped(self, spans: Spans) -> Value:
        """The failures before the model's clock starts."""

    def clock(self, spans: Spans) -> tuple[Value, Array]:
        return 0.0, spans.time / 2

    def failures_used(self, spans: Spans) -> Array:
        return spans.failures - self.dropped(spans)

    def cells(self, spans: Spans) -> int:
        return length_cells(spans)

    def profile(self, spans: Spans, shape: Shape) -> tuple[Array, Array]:
        timeline, (origin, unit) = spans.timeline, self.clock(spans)
        beta = shape[0] / unit

        def late(running: Array) -> Array:
            return running[spans.stop] - running[spans.first]

        waited = late(timeline.start_times) - origin * late(timeline.seen)
        log_shapes = log_exposures(spans, beta) - beta * waited - late(timeline.log_factorials)
        if (pooled := timeline.seen[spans.first] - self.dropped(spans)).any():
            early = saturating(beta, timeline.edges[spans.first] - origin)
            log_shapes += xlogy(pooled, early) - gammaln(pooled + 1)
        failures = self.failures_used(spans)
        log_shapes -= failures * np.log(saturating(beta, spans.time - origin))
        return poisson_profile(failures, 1.0, log_shapes)

    def fitted_cumulative(self, at: Estimate) -> Array:
        origin, ends = self.clock(at.spans)[0], at.spans.data.ends
        fitted = self.dropped(at.spans) + self.failures_between(at, origin, ends)
        return np.where(ends > origin, fitted, np.nan)

    def count_error(self, at: Estimate, every: int = 1) -> Array:
        """MSE_r: the mean squared error of the cumulative counts from s on.

        With `every`, the other rows are taken to have no error, which gives a lower bound.
        """
        _, scored, elapsed, observed = self._late_rows(at.spans, every)
        alpha, beta = (values[:, None] for values in self.parameters(at).values())
        errors = saturating(beta, elapsed)
        errors *= alpha
        errors -= observed
        np.copyto(errors, 0.0, where=~scored)
        return np.vecdot(errors, errors) / (at.spans.stop - at.spans.first)

    def time_error(self, at: Estimate) -> Array:
        """MSE_T: the mean squared error of the time to the next interval that has failures."""
        rows, scored, elapsed, observed = self._late_rows(at.spans)
        alpha, beta = (values[:, None] for values in self.parameters(at).values())
        failed = np.append(at.spans.timeline.failed_rows, at.spans.data.rows)
        following = failed[np.searchsorted(failed, rows, "right")]
        errors = slowing(-beta, observed / alpha) - elapsed
        errors = errors[:, np.minimum(following, rows[-1]) - rows[0]]
        scored &= (following < at.spans.stop[:, None]) & np.isfinite(errors)
        return np.sum(errors**2, axis=1, where=scored) / scored.sum(axis=1)

    def _late_rows(self, spans: Spans, every: int = 1) -> tuple[Array, Array, Array, Array]:
        """Rows, whether each is in each span from s on, and the time and count by its end."""
        rows = np.arange(spans.first.min(), spans.width, every)
        scored = (rows >= spans.first[:, None]) & (rows < spans.stop[:, None])
        origin, dropped = (
            np.reshape(v, (-1, 1)) for v in (self.clock(spans)[0], self.dropped(spans))
        )
        elapsed = spans.timeline.edges[rows + 1] - origin
        return rows, scored, elapsed, spans.timeline.seen[rows + 1] - dropped


class DropEarly(LateStart):
    """Treatment 2: the clock starts at interval s."""

    name = "schneidewind-2"

    def clock(self, spans: Spans) -> tuple[Value, Array]:
        origin = spans.timeline.edges[spans.first]
        return origin, (spans.time - origin) / 2

    def dropped(self, spans: Spans) -> Value:
        return spans.timeline.seen[spans.first]


class PoolEarly(LateStart):
    """Treatment 3: the intervals before s count as one."""

    name = "schneidewind-3"

    def dropped(self, spans: Spans) -> Value:
        return 0.0
