"""The ship date: the day on which `decide` will say RELEASE, with the fixing included."""

import datetime
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srecli import wording
from srecli.analysis.release.gate_opening import GateOpening
from srecli.analysis.release.verdict import Judgement
from srecli.data.failures import Array
from srecli.data.result import internal
from srecli.forecast.backlog import PATHS, BacklogForecast, WhatIf
from srecli.forecast.figures import IN_SIGHT, Range

FINDING, FIXING, EVIDENCE = "finding", "fixing", "evidence"


@dataclass(frozen=True, kw_only=True)
class Ship(Range):
    """The further test time until the gate opens. Its median is the likely date."""

    plan: float
    """The time by which it opens with the chance that a release needs."""
    low_date: datetime.date | None
    median_date: datetime.date | None
    plan_date: datetime.date | None
    high_date: datetime.date | None
    held_up_by: str | None
    """`finding` the failures, `fixing` them, or the `evidence` that few are left."""
    fixing_keeps_up: bool
    """Whether that was assumed, since the data does not say how long fixes take."""
    recent_fix_rate: float | None
    """The fixes for each unit of test time, over the last eight weeks."""
    fix_rate: float | None
    pace: float
    forecast: "ShipForecast" = internal()


@dataclass(frozen=True, eq=False)
class ShipForecast:
    judgement: Judgement
    what_if: WhatIf

    @cached_property
    def backlog(self) -> BacklogForecast:
        return BacklogForecast.of(self.judgement.posterior)

    @cached_property
    def _gate(self) -> GateOpening:
        return GateOpening(self.judgement, self.backlog)

    def times_if(self, what_if: WhatIf) -> Array:
        """On each path. A RELEASE ships now, and a doubt is settled by the user and not by time."""
        if self.judgement.if_undoubted == "RELEASE":
            return np.full(PATHS, math.inf if self.judgement.is_withheld_by_a_doubt else 0.0)
        return self._gate.further_times(what_if)

    @cached_property
    def times(self) -> Array:
        return self.times_if(self.what_if)

    def chance_by(self, time: float, what_if: WhatIf | None = None) -> float:
        return float(np.mean((self.times if what_if is None else self.times_if(what_if)) <= time))

    def ship(self, *, explained: bool = True) -> Ship:
        """It takes a second pass to say what holds it up, which an earlier look need not."""
        judgement, data = self.judgement, self.judgement.data
        level, needed = judgement.criteria.level, judgement.criteria.needed_chance
        chances = (1 - level) / 2, 0.5, needed, (1 + level) / 2
        times = np.quantile(self.times, chances, method="inverted_cdf").tolist()
        low, median, plan, high = times
        days = [data.date_at(data.end + time) for time in times]
        reason = Range.of(low, median, high).reason
        if judgement.is_withheld_by_a_doubt:
            kinds = wording.listed([doubt.kind for doubt in judgement.doubts.standing])
            reason = f"a doubt stands in the way: {kinds}"
        waits = judgement.if_undoubted != "RELEASE"
        return Ship(
            low=low,
            median=median,
            high=high,
            reason=reason,
            plan=plan,
            low_date=days[0],
            median_date=days[1],
            plan_date=days[2],
            high_date=days[3],
            held_up_by=self._held_up_by(median) if explained and waits else None,
            fixing_keeps_up=not self.backlog.has_fix_times and self.what_if.fix_rate is None,
            recent_fix_rate=self.backlog.recent_fix_rate,
            fix_rate=self.what_if.fix_rate,
            pace=self.what_if.pace,
            forecast=self,
        )

    def _held_up_by(self, median: float) -> str:
        """The longest part of the wait: until it is ready, that shows, or all is fixed."""
        judgement, far = self.judgement, IN_SIGHT * self.judgement.data.total_time
        if judgement.thin and judgement.done.needs_history:
            return EVIDENCE
        shown = float(np.median(self._gate.further_times(self.what_if, fixed_at_once=True)))
        ready = judgement.readiness.time_for(0.5) / self.what_if.pace
        if ready > far:
            return FINDING
        shown = min(shown, median)
        # What lies out of sight is no part of the wait that can be weighed.
        fixing = median - shown if shown <= far else 0.0
        parts = {FINDING: ready, EVIDENCE: min(shown, far) - ready, FIXING: fixing}
        return max(parts, key=parts.__getitem__)
