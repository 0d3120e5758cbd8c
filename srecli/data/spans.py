"""Many leading parts of one data set at once: the unit of work of every fit."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln

from srecli.data.failures import Array, FailureData


def running_sum(values: Array) -> Array:
    """Element i is the sum of the values before row i; the last is the sum of all."""
    return np.append(0.0, np.cumsum(values))


class Timeline:
    """Running sums over a data set, so that a sum over any span is one look-up."""

    def __init__(self, data: FailureData) -> None:
        self.data = data
        self.edges = np.append(0.0, data.ends)
        self.seen = running_sum(data.counts)
        self.failed_rows = np.flatnonzero(data.counts)

    @cached_property
    def log_factorials(self) -> Array:
        return running_sum(gammaln(self.data.counts + 1))

    @cached_property
    def start_times(self) -> Array:
        """The sum, over failures, of the time at which their row began."""
        return running_sum(self.data.counts * self.edges[:-1])

    @cached_property
    def time_sums(self) -> Array:
        """The sum, over failures, of the time at which their row ended."""
        return running_sum(self.data.counts * self.data.ends)

    @cached_property
    def log_time_sums(self) -> Array:
        return running_sum(self.data.counts * np.log(self.data.ends))

    @cached_property
    def equal_rows(self) -> int:
        """How many leading rows have the same length."""
        same = np.isclose(self.data.lengths, self.data.lengths[0], rtol=1e-6, atol=0)
        return self.data.rows if same.all() else int(same.argmin())

    def spans(self, stop: ArrayLike | None = None, first: ArrayLike = 0) -> "Spans":
        """The spans that end before these rows; by default the one span of all the data."""
        stops = np.atleast_1d(self.data.rows if stop is None else stop)
        return Spans(self, stops, np.broadcast_to(first, stops.shape))


@dataclass(frozen=True, eq=False)
class Spans:
    """Rows 0 to `stop` of a timeline, for each `stop`. Rows from `stop` on never show."""

    timeline: Timeline
    stop: Array
    first: Array
    """The first row that counts by itself. Only Schneidewind's treatments move it from 0."""

    def __len__(self) -> int:
        return len(self.stop)

    def __getitem__(self, index: Array | slice) -> "Spans":
        return Spans(self.timeline, self.stop[index], self.first[index])

    @property
    def data(self) -> FailureData:
        return self.timeline.data

    @cached_property
    def time(self) -> Array:
        return self.timeline.edges[self.stop]

    @cached_property
    def failures(self) -> Array:
        return self.timeline.seen[self.stop]

    @cached_property
    def width(self) -> int:
        return int(self.stop.max())

    @cached_property
    def inside(self) -> Array:
        """Whether each row, up to the widest span, lies in each span."""
        return np.arange(self.width) < self.stop[:, None]

    def matrix(self, values: Array, outside: float = 0.0) -> Array:
        """A value for each row of the data, as spans by rows."""
        return np.where(self.inside, values[: self.width], outside)

    @cached_property
    def failed(self) -> tuple[Array, Array, Array]:
        """Count, start and end of the rows with failures, on a clock that ends at 1."""
        rows = self.timeline.failed_rows
        rows = rows[: np.searchsorted(rows, self.width)]
        inside = rows < self.stop[:, None]
        edges, time = self.timeline.edges, self.time[:, None]
        return (
            np.where(inside, self.data.counts[rows], 0.0),
            np.where(inside, edges[rows] / time, 0.0),
            np.where(inside, edges[rows + 1] / time, 1.0),
        )

    @property
    def mean_time(self) -> Array:
        """The mean failure time, on a clock that ends at 1."""
        return self.timeline.time_sums[self.stop] / self.failures / self.time

    @property
    def mean_log_time(self) -> Array:
        return self.timeline.log_time_sums[self.stop] / self.failures - np.log(self.time)
