"""Two futures that make no bet, and when the real gate opens in each.

In one no further failure comes. In the other the failures keep thinning out as they have.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from srecli.analysis.growth.trend import direction, later_part
from srecli.analysis.release.ladders import first_rung
from srecli.analysis.release.verdict import Judgement
from srecli.data.cuts import severity_totals, with_quiet_time
from srecli.data.failures import Array, FailureCounts, FailureData, FailureTimes
from srecli.data.faults import NO_SEVERITY, FaultLog
from srecli.forecast.figures import IN_SIGHT
from srecli.forecast.scenarios import FOLLOWS

_WAITS = np.geomspace(1 / 256, IN_SIGHT, 128)
"""The further test times that are tried, in lengths of the test so far: each 6% above the last."""
_COURSE = np.append(0.0, np.geomspace(1 / 100, 2 * IN_SIGHT, 32))
"""The same, for the times at which the failures to come are tabled."""


class Sort(NamedTuple):
    """What the gate tells open faults apart by."""

    level: int
    is_accepted: bool = False


Tally = dict[Sort, float]
"""The number of open faults of each sort."""


def tally_of(faults: FaultLog, rows: Array | None = None) -> Tally:
    """Of the chosen rows, or of every open fault."""
    rows = np.flatnonzero(faults.is_open(with_accepted=True)) if rows is None else rows
    sorts = map(Sort, faults.levels[rows].tolist(), (~faults.is_open()[rows]).tolist())
    tally: Counter[Sort] = Counter()
    for sort, weight in zip(sorts, faults.weights[rows].tolist(), strict=True):
        tally[sort] += weight
    return dict(tally)


def with_open_faults(data: FailureData, change: Callable[[Tally], Tally]) -> FailureData:
    """The same failures with another backlog, of which nothing is kept but the counts."""
    if data.faults is None:
        return data
    tally = change(tally_of(data.faults))
    faults = FaultLog(
        found=np.zeros(len(tally)),
        fixed=np.full(len(tally), np.inf),
        weights=np.maximum(np.array(list(tally.values()), float), 0),
        levels=np.array([sort.level for sort in tally], int),
        timed=np.ones(len(tally), bool),
        accepted=np.array([sort.is_accepted for sort in tally], bool),
    )
    return data.with_origin(faults=faults)


@dataclass(frozen=True, eq=False)
class Future:
    now: Judgement
    expected: Array
    """The further failures by each time of `_COURSE`."""
    _judged: dict[float, Judgement] = field(default_factory=dict, init=False)

    @classmethod
    def silent(cls, now: Judgement) -> "Future":
        return cls(now, np.zeros_like(_COURSE))

    @classmethod
    def on_trend(cls, now: Judgement) -> "Future | None":
        """The middle one of the forecast's paths that keep to their growth curve."""
        posterior = now.posterior
        follows = posterior.paths.departures.scenario_of == FOLLOWS
        if not follows.any():
            return None
        paths = posterior.expected(now.data.total_time * _COURSE)[follows]
        return cls(now, np.median(paths, axis=0))

    @cached_property
    def _times(self) -> Array:
        return self.now.data.total_time * _COURSE

    def after(self, time: float) -> Judgement:
        """After so much further testing, with the same faults open as now."""
        if time not in self._judged:
            self._judged[time] = self.now.continued(lambda data: self._continued(data, time))
        return self._judged[time]

    def opening(
        self,
        fix_rate: float | None = None,
        *,
        not_before: float = 0.0,
        ask_the_models: bool = True,
    ) -> float:
        """The further test time until the gate opens, doubts aside; inf if that is not in sight.

        `fix_rate` is in fixes for each unit of test time. Without it, the faults that are open
        stay so, and new ones are fixed at once.
        """

        def judged(time: float) -> Judgement:
            if fix_rate is None:
                return self.after(time)
            return self.after(time).with_other_faults(
                lambda data: with_open_faults(data, lambda now: self._left(now, fix_rate, time))
            )

        return first_opening(
            self.now.data, judged, not_before=not_before, ask_the_models=ask_the_models
        )

    def _continued(self, data: FailureData, time: float) -> FailureData:
        longer = with_quiet_time(data, time)
        coming = round(float(np.interp(time, self._times, self.expected)))
        if not coming:
            return longer
        # Each failure comes when it is half expected.
        times = np.interp(np.arange(coming) + 0.5, self.expected, self._times)
        return _with_failures(longer, data.total_time + times)

    def _left(self, tally: Tally, fix_rate: float, time: float) -> Tally:
        """The open faults by then, if the worst are fixed first. Known issues stay as they are."""
        times = np.append(self._times[self._times < time], time)
        arrivals, shares = np.interp(times, self._times, self.expected), _shares(self.now.data)
        left = {sort: count for sort, count in tally.items() if sort.is_accepted}
        work, worse = -fix_rate * times, 0.0
        for level in sorted({*shares, *(sort.level for sort in tally)}):
            work = work + tally.get(Sort(level), 0.0) + shares.get(level, 0.0) * arrivals
            # Capacity that finds nothing to fix is lost.
            queue = math.ceil(work[-1] - min(work.min(), 0.0) - 1e-9)
            left[Sort(level)], worse = queue - worse, queue
        return left


def first_opening(
    data: FailureData,
    judged_after: Callable[[float], Judgement],
    *,
    not_before: float = 0.0,
    not_after: float = math.inf,
    ask_the_models: bool = True,
) -> float:
    """The first further test time after which the verdict is a RELEASE, doubts aside."""
    waits = [wait for wait in _waits(data) if not_before <= wait <= not_after]
    judged = cache(lambda rung: judged_after(waits[rung]))
    rung = first_rung(
        range(len(waits)),
        lambda rung: judged(rung).is_likely_enough and not judged(rung).lacks_history,
        lambda rung: not ask_the_models or judged(rung).models_agree,
    )
    return math.inf if rung is None else waits[rung]


def is_thinning_out(now: Judgement) -> bool:
    """By the Laplace test: in the later half, or over the whole with no rise in the later half."""
    lately = direction(later_part(now.data, now.data.total_time / 2)[0])
    return lately == "growth" or (lately == "stable" and direction(now.laplace) == "growth")


def _waits(data: FailureData) -> list[float]:
    """For counts, whole intervals."""
    waits = data.total_time * _WAITS
    if data.kind == "counts":
        interval = float(np.median(data.lengths))
        waits = np.ceil(waits / interval - 1e-9) * interval
    return np.unique(waits).tolist()


def _shares(data: FailureData) -> dict[int, float]:
    totals = severity_totals(data)
    return {level: count / data.failures for level, count in totals.items()} or {NO_SEVERITY: 1.0}


def _with_failures(data: FailureData, times: Array) -> FailureData:
    """Failures in the quiet stretch at its end, with severities in their shares so far."""
    if isinstance(data, FailureTimes):
        past, severities = data.total_time - data.tail, data.severities
        if severities is not None:
            spread = np.linspace(0, len(severities), len(times), endpoint=False).astype(int)
            severities = np.append(severities, severities[spread])
        gaps = np.append(data.gaps, np.diff(times, prepend=past))
        tail = max(data.total_time - times[-1], 0.0)
        return replace(data, gaps=gaps, tail=tail, severities=severities)
    assert isinstance(data, FailureCounts)
    rows = np.searchsorted(data.ends, times).clip(max=data.rows - 1)
    more, shares = np.bincount(rows, minlength=data.rows), _shares(data)
    split = data.severities and {
        level: counts + shares.get(level, 0.0) * more for level, counts in data.severities.items()
    }
    corrected = None if data.corrected is None else data.corrected + more
    return replace(data, counts=data.counts + more, severities=split, corrected=corrected)
