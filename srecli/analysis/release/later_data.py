"""What the data after a cut shows, and a prediction's error against it."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srecli.data.cuts import ROUNDING, severity_totals, span
from srecli.data.failures import Array, FailureData
from srecli.data.faults import NO_SEVERITY

_SLACK = 1e-9
_MOST_POINTS = 100


@dataclass(frozen=True, eq=False)
class LaterData:
    """Times are from the cut. A count's failures are known only at the end of its interval."""

    data: FailureData
    early: FailureData

    @cached_property
    def _rows(self) -> tuple[Array, Array]:
        """The end of each later row, and the failures by then."""
        later = self.data.ends > self.early.total_time + ROUNDING * self.data.total_time
        return self.data.ends[later] - self.early.total_time, self.data.cumulative[later]

    @property
    def later_failures(self) -> float:
        return self.data.failures - self.early.failures

    def failures_in(self, time: float, levels: Collection[int] | None = None) -> float:
        """Those without a severity count toward any `levels`."""
        then, now = span(self.data, until=min(self.early.end + time, self.data.end)), self.early
        if levels is None:
            return then.failures - now.failures
        later, before = severity_totals(then), severity_totals(now)
        return sum(later.get(n, 0.0) - before.get(n, 0.0) for n in {NO_SEVERITY, *levels})

    @property
    def time_to_next_failure(self) -> float:
        """inf if none came."""
        times, found = self._rows
        return float(np.min(times[found >= self.early.failures + 1 - _SLACK], initial=math.inf))

    def time_until_fewer_than(self, limit: float) -> float:
        """Failures after the end of the data are unknown, so the true time is no shorter."""
        if self.later_failures < limit - _SLACK:
            return 0.0
        times, found = self._rows
        left = self.data.failures - found
        return float(np.min(times[(left < limit - _SLACK) | (left <= 0)]))

    def relative_error(self, expected: Callable[[Array], Array]) -> float:
        """The mean of |predicted - actual| / actual for the failures so far, over later rows."""
        times, found = self._rows
        rows = np.flatnonzero(found > 0)
        if not len(rows):
            return math.nan
        rows = rows[np.linspace(0, len(rows) - 1, min(len(rows), _MOST_POINTS)).round().astype(int)]
        predicted = self.early.failures + expected(times[rows])
        return float(np.mean(np.abs(predicted / found[rows] - 1)))
