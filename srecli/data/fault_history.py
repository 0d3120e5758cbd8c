"""Faults as they stood on an earlier day: a report may have been reopened, or regraded."""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from srecli.data.failures import FailureData, FailureTimes
from srecli.data.faults import FaultLog

_ROUNDING = 1e-9


class State(NamedTuple):
    """A report's standing from this test time on."""

    since: float
    fixed: float
    """The test time from which it had been closed without a break; inf if it was open."""
    level: int
    status: str


@dataclass(frozen=True, eq=False)
class FaultHistory:
    states: Mapping[str, Sequence[State]]
    """Each report's states by its id, oldest first. The first holds from the time found."""
    shown: float = math.inf
    """The test time whose states the log has. It only goes back, as a log's knowledge does."""

    def as_of(self, faults: FaultLog, test_time: float) -> FaultLog:
        if test_time >= self.shown or faults.ids is None:
            return faults
        fixed, levels = np.array(faults.fixed), np.array(faults.levels)
        statuses = None if faults.statuses is None else np.array(faults.statuses[:], object)
        reached = test_time * (1 + _ROUNDING)
        for row, report in enumerate(faults.ids.tolist()):
            if states := self.states.get(report):
                state = states[bisect_right(states, reached, lo=1, key=lambda s: s.since) - 1]
                fixed[row], levels[row] = max(state.fixed, faults.found[row]), state.level
                if statuses is not None:
                    statuses[row] = state.status
        history = replace(self, shown=test_time)
        return replace(faults, fixed=fixed, levels=levels, statuses=statuses, history=history)


def graded_as_then(data: FailureData) -> FailureData:
    """`data` with each failure at the severity that its report had at the end of the data."""
    faults, scale = data.faults, data.origin.severity_scale
    if faults is None or faults.history is None or data.severities is None:
        return data
    if scale and scale.kept:
        return data  # --severity chose these failures by what they are today.
    slack = _ROUNDING * data.total_time
    counted = faults.has_happened(faults.found)
    counted &= faults.found > data.start + slack if data.start else faults.found >= 0
    found, levels = faults.found[counted], faults.levels[counted]
    if len(found) != data.failures:
        return data
    if isinstance(data, FailureTimes):
        return replace(data, severities=levels[np.argsort(found, kind="stable")])
    # Reports fill the intervals in the order in which they were found.
    intervals = np.repeat(np.arange(data.rows), data.counts.astype(int))
    levels = levels[np.argsort(found, kind="stable")]
    split = {
        level: np.bincount(intervals[levels == level], minlength=data.rows)
        for level in np.unique(levels).tolist()
    }
    return replace(data, severities=split or data.severities)
