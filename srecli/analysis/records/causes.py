"""The data as it stood at an earlier decision, and after each kind of change since then.

Judging these one after another splits the change in the chance among its causes.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from srecli.analysis.records.differences import levels_today
from srecli.analysis.records.snapshot import known_reports
from srecli.data.cuts import ROUNDING, span, with_quiet_time
from srecli.data.failures import Array, FailureData, FailureTimes
from srecli.data.faults import NO_SEVERITY, FaultLog
from srecli.formats.record import Snapshot

Step = tuple[str, FailureData]
"""A kind of change, and the data with it and with all those before it."""


def steps_since(then: Snapshot, now: Snapshot, data: FailureData, moment: float) -> Iterator[Step]:
    """The first is the data as it stood, and the last is `data` itself.

    `moment` is the time of the earlier decision on the clock of `data`.
    """
    if then.reports is None or now.reports is None:
        return _steps_of_counts(data, moment)
    return _steps_of_reports(_Reports.of(then, now, data, moment), data, moment)


def _steps_of_counts(data: FailureData, moment: float) -> Iterator[Step]:
    earlier = span(data, until=moment)
    yield "then", earlier
    yield "testing", with_quiet_time(earlier, data.end - earlier.end)
    if (faults := data.faults) is None:
        yield "new", data
        return
    # A fault that was both found and fixed since then is no change in the open ones.
    was_open = (faults.found <= earlier.end) & (faults.fixed > earlier.end)
    unfixed = replace(faults, fixed=np.where(was_open, np.inf, faults.fixed), history=None)
    yield "new", data.with_faults(unfixed)
    yield "fixed", data


@dataclass(frozen=True, eq=False)
class _State:
    """What is known of each report that either decision knew."""

    exists: Array
    fixed: Array
    """The test time of its fix; inf while it is open."""
    levels: Array
    accepted: Array


@dataclass(frozen=True, eq=False)
class _Reports:
    found: Array
    then: _State
    now: _State

    @classmethod
    def of(cls, then: Snapshot, now: Snapshot, data: FailureData, moment: float) -> "_Reports":
        """Today's reports, and after them those that have gone."""
        known = known_reports(data)
        assert known is not None
        log, rows = known
        earlier = {report.id: report for report in then.reports or ()}
        old = [earlier.pop(report.id, None) for report in now.reports or ()]
        old += earlier.values()
        gone = [min(report.time + moment - then.time, moment) for report in earlier.values()]

        def with_the_gone(column: Array, value: float) -> Array:
            return np.append(column[rows], np.full(len(gone), value, column.dtype))

        found = np.append(log.found[rows], gone)
        accepted = np.zeros(len(log.found), bool) if log.accepted is None else log.accepted
        today = _State(
            exists=np.arange(len(found)) < len(rows),
            fixed=with_the_gone(np.where(log.has_happened(log.fixed), log.fixed, np.inf), np.inf),
            levels=with_the_gone(log.levels, NO_SEVERITY),
            accepted=with_the_gone(accepted, False),
        )
        states = np.array([report.state if report else "" for report in old], str)
        renumbered = levels_today(then, now)
        levels = (report and renumbered.get(report.severity, report.severity) for report in old)
        before = _State(
            exists=states != "",
            fixed=np.where(states == "fixed", np.minimum(today.fixed, moment), np.inf),
            levels=np.array([level or NO_SEVERITY for level in levels], int),
            accepted=states == "accepted",
        )
        return cls(np.where(before.exists, np.minimum(found, moment), found), before, today)


def _steps_of_reports(reports: _Reports, data: FailureData, moment: float) -> Iterator[Step]:
    state, now, earlier = reports.then, reports.now, span(data, until=moment)
    yield "then", _rebuilt(earlier, moment, reports.found, state)
    state = replace(state, exists=state.exists & now.exists)
    yield "gone", _rebuilt(earlier, moment, reports.found, state)
    yield "testing", _rebuilt(data, data.end, reports.found, state)
    is_new = now.exists & ~state.exists
    state = _State(
        exists=now.exists,
        fixed=np.where(is_new, now.fixed, state.fixed),
        levels=np.where(is_new, now.levels, state.levels),
        accepted=np.where(is_new, now.accepted, state.accepted),
    )
    yield "new", _rebuilt(data, data.end, reports.found, state)
    state = replace(state, fixed=np.minimum(state.fixed, now.fixed))
    yield "fixed", _rebuilt(data, data.end, reports.found, state)
    state = replace(state, fixed=now.fixed)
    yield "reopened", _rebuilt(data, data.end, reports.found, state)
    state = replace(state, levels=now.levels)
    yield "regraded", _rebuilt(data, data.end, reports.found, state)
    yield "accepted", data


def _rebuilt(data: FailureData, end: float, found: Array, state: _State) -> FailureData:
    """Data on the same clock up to `end`, with these reports in place of its own."""
    rows = np.flatnonzero(state.exists)
    rows = rows[np.argsort(found[rows], kind="stable")]
    found, levels = found[rows], state.levels[rows]
    faults = data.faults and FaultLog(
        found=found,
        fixed=np.maximum(state.fixed[rows], found),
        weights=np.ones(len(rows)),
        levels=levels,
        timed=np.ones(len(rows), bool),
        accepted=state.accepted[rows],
    )
    slack = ROUNDING * data.total_time
    in_test = found > data.start + slack if data.start else found >= 0
    found, levels = found[in_test], levels[in_test]
    has_severities = data.severities is not None
    if isinstance(data, FailureTimes):
        data = replace(
            data,
            gaps=np.diff(found, prepend=data.start),
            tail=max(end - found.max(initial=data.start), 0.0),
            severities=levels if has_severities else None,
        )
        return data.with_faults(faults)
    ends = np.append(data.test_times[data.test_times < end - slack], end)
    intervals = np.searchsorted(ends[:-1], found - slack)
    split = {n: np.bincount(intervals[levels == n], minlength=len(ends)) for n in set(levels)}
    data = replace(
        data,
        counts=np.bincount(intervals, minlength=len(ends)),
        lengths=np.diff(ends, prepend=data.start),
        severities=split if has_severities else None,
        corrected=None,
        fraction=None,
    )
    return data.with_faults(faults)
