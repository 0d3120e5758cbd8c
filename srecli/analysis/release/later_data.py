"""What the data after a cut shows, and a prediction's error against it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srecli.data.cuts import ROUNDING
from srecli.data.failures import Array, FailureData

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
