"""The ship date: the day on which `decide` will say RELEASE, with the fixing included.

The soonest date and that on the present trend come from the real gate. The likely date and the
date to plan on are a bet, from a stand-in for the gate on each path of the forecast. The same paths
give the chance of making a deadline.
"""

import datetime
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from srecli import wording
from srecli.analysis.on_demand import on_demand
from srecli.analysis.prediction.fixing import open_after
from srecli.analysis.release.futures import Future, is_thinning_out
from srecli.analysis.release.gate_opening import GateOpening
from srecli.analysis.release.verdict import Judgement
from srecli.data.durations import day_ahead, has_passed, time_ahead
from srecli.data.failures import Array
from srecli.data.result import internal
from srecli.forecast.backlog import PATHS, BacklogForecast, WhatIf
from srecli.forecast.figures import IN_SIGHT, Range, in_sight
from srecli.forecast.shipping_prior import DateRecord, learned_shipping_prior
from srecli.options import Moment

FINDING, FIXING, EVIDENCE = "finding", "fixing", "evidence"
_PRECISION = 0.01
_SHARES_OF_RECENT = tuple(4.0**power for power in range(-4, 3))
"""The paces of fixing that are tried, as multiples of the recent one."""
_PACES = (0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 5.0)
"""No team can test more than a few times as much as it does."""
_FIXES = tuple(4.0**power for power in range(-1, 11))
"""The numbers of fixes by the deadline that are tried."""


@dataclass(frozen=True, kw_only=True)
class Ship(Range):
    """The further test time until the gate opens. Its median is the likely date."""

    plan: float
    """The time by which it opens with the chance that a release needs."""
    low_date: datetime.date | None
    median_date: datetime.date | None
    plan_date: datetime.date | None
    high_date: datetime.date | None
    trusted: bool
    """Whether those odds have come true for this kind of history and gate."""
    held_up_by: str | None
    """`finding` the failures, `fixing` them, or the `evidence` that few are left."""
    fixing_keeps_up: bool
    """Whether that was assumed, since the data does not say how long fixes take."""
    recent_fix_rate: float | None
    """The fixes for each unit of test time, over the last eight weeks."""
    fix_rate: float | None
    pace: float
    forecast: "ShipForecast" = internal()

    @on_demand
    def soonest(self) -> float | None:
        """With no further failure, and fixing at its best. An earlier look has none."""
        return self.forecast.soonest if self.forecast.is_latest else None

    @on_demand
    def soonest_date(self) -> datetime.date | None:
        return self.forecast.date_after(self.soonest)

    @on_demand
    def on_trend(self) -> float:
        """If failures keep thinning out as they have, and fixing keeps its recent pace."""
        return self.forecast.on_trend

    @on_demand
    def on_trend_date(self) -> datetime.date | None:
        return self.forecast.date_after(self.on_trend)


@dataclass(frozen=True, eq=False)
class ShipForecast:
    """Its times are further test time at the usual pace, and inf where the gate stays shut."""

    judgement: Judgement
    what_if: WhatIf
    is_latest: bool = True
    """False for an earlier look, which is spared the explanations and the models' say on dates."""

    @on_demand
    def backlog(self) -> BacklogForecast:
        return BacklogForecast.of(self.judgement.posterior)

    def date_after(self, time: float | None) -> datetime.date | None:
        data = self.judgement.data
        return None if time is None else data.date_at(data.end + time)

    @property
    def obstacle(self) -> str | None:
        """What stands in the way of any date, and is not settled by time."""
        judgement = self.judgement
        if not judgement.has_rule:
            return "no rule was given"
        if judgement.is_withheld_by_a_doubt:
            kinds = wording.listed([doubt.kind for doubt in judgement.doubts.standing])
            return f"a doubt stands in the way: {kinds}"
        return judgement.why_no_date

    @property
    def waits(self) -> bool:
        """Whether the answer is a matter of time at all."""
        return self.judgement.verdict != "RELEASE" and not self.obstacle

    @property
    def _now_or_never(self) -> float:
        return math.inf if self.obstacle else 0.0

    @property
    def record(self) -> DateRecord | None:
        gates = [each.measured_as for each in self.judgement.done.required]
        return learned_shipping_prior().record_for(self.judgement.data, gates)

    @property
    def trusted(self) -> bool:
        return bool(self.record and self.record.bears_out)

    @on_demand
    def silence(self) -> Future:
        return Future.silent(self.judgement)

    @on_demand
    def trend(self) -> Future | None:
        """None without growth, unless it is only the fixes that the gate waits for."""
        now = self.judgement
        only_fixes = now.chance_once_fixed >= now.criteria.needed_chance
        return Future.on_trend(now) if only_fixes or is_thinning_out(now) else None

    @property
    def trend_fix_rate(self) -> float | None:
        """None where fixing is taken to keep up with new faults, and with no more."""
        if self.what_if.fix_rate is None and not self.judgement.done.waits_for_fixes:
            return None
        return self.what_if.fix_rate or self.backlog.recent_fix_rate

    @on_demand
    def soonest(self) -> float:
        if not self.waits:
            return self._now_or_never
        return self._opening(self.silence, self.what_if.fix_rate or self.backlog.best_fix_rate)

    @on_demand
    def on_trend(self) -> float:
        if not self.waits:
            return self._now_or_never
        if self.trend is None or self.judgement.lacks_history:
            return math.inf
        return self._opening(self.trend, self.trend_fix_rate, self.soonest if self.is_latest else 0)

    def _opening(self, future: Future, fix_rate: float | None, not_before: float = 0.0) -> float:
        """At twice the pace, a unit of testing takes half the days, and so holds half the fixes."""
        pace = self.what_if.pace
        tested = future.opening(
            fix_rate and fix_rate / pace,
            not_before=not_before * pace * (1 - 1e-9),
            ask_the_models=self.is_latest,
        )
        return tested / pace

    @on_demand
    def _gate(self) -> GateOpening:
        return GateOpening(self.judgement, self.backlog)

    def times_if(self, what_if: WhatIf) -> Array:
        """On each path."""
        if not self.waits:
            return np.full(PATHS, self._now_or_never)
        return self._gate.further_times(what_if)

    @on_demand
    def times(self) -> Array:
        return self.times_if(self.what_if)

    def chance_by(self, time: float, what_if: WhatIf | None = None) -> float:
        return float(np.mean((self.times if what_if is None else self.times_if(what_if)) <= time))

    @on_demand
    def ship(self) -> Ship:
        criteria = self.judgement.criteria
        chances = (1 - criteria.level) / 2, 0.5, criteria.needed_chance, (1 + criteria.level) / 2
        times = np.quantile(self.times, chances, method="inverted_cdf").tolist()
        low, median, plan, high = times
        low_date, median_date, plan_date, high_date = map(self.date_after, times)
        return Ship(
            low=low,
            median=median,
            high=high,
            reason=self.obstacle or Range.of(low, median, high).reason,
            plan=plan,
            low_date=low_date,
            median_date=median_date,
            plan_date=plan_date,
            high_date=high_date,
            trusted=self.trusted,
            held_up_by=self._held_up_by(median) if self.is_latest and self.waits else None,
            fixing_keeps_up=self.fixing_keeps_up,
            recent_fix_rate=self.backlog.recent_fix_rate,
            fix_rate=self.what_if.fix_rate,
            pace=self.what_if.pace,
            forecast=self,
        )

    @property
    def to_go(self) -> float:
        """The one time to name: the likely one, or that on the trend where odds are not trusted."""
        return self.time_named(self.trusted)

    def time_named(self, trusted: bool) -> float:
        return self.ship.median if trusted else self.on_trend

    @property
    def fixing_keeps_up(self) -> bool:
        return not self.backlog.has_fix_times and self.what_if.fix_rate is None

    @on_demand
    def likely_fix_rate(self) -> float | None:
        """The --fix-rate that gives the likely date, where fixing holds it up.

        It is often below the team's count of fixes, most of which go to new faults.
        """
        ship, recent = self.ship, self.backlog.recent_fix_rate
        if ship.held_up_by != FIXING or ship.fix_rate or not recent or math.isinf(ship.median):
            return None
        rates = [share * recent for share in _SHARES_OF_RECENT]

        def is_enough(rate: float) -> bool:
            return self.chance_by(ship.median, replace(self.what_if, fix_rate=rate)) >= 0.5

        return _least_enough(is_enough, rates)

    def _held_up_by(self, median: float) -> str:
        """The longest part of the wait: until it is ready, that shows, or all is fixed."""
        judgement, far = self.judgement, IN_SIGHT * self.judgement.data.total_time
        if judgement.lacks_history:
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


@dataclass(frozen=True, kw_only=True)
class Deadline:
    time: float
    """Further test time."""
    date: datetime.date | None
    chance: float
    """That the criteria truly hold by then, were every fault fixed at once."""
    remaining: Range
    """The failures that are not yet found by then."""
    mission_reliability: float | None
    passed: bool
    """Whether its day is over. The other figures are then those of now."""
    ship_chance: float
    """That the gate opens by then."""
    open: Range | None
    """The open faults on that day; None if nothing says how fast they are fixed."""
    fix_rate_needed: float | None = None
    """The least that would make it with the chance needed; None if none would."""
    pace_needed: float | None = None
    is_foreseeable: bool = internal()
    """False where the failures are too few to tell, or `ship_chance` rests on days not in sight."""
    best_by_fixing: float | None = internal()
    """The most that faster fixing could make of `ship_chance`, once that has been sought."""


def deadline_of(deadline: Moment, ship: ShipForecast) -> Deadline:
    posterior, done = ship.judgement.posterior, ship.judgement.done
    passed = has_passed(deadline, posterior.data, "--deadline")
    time = 0.0 if passed else time_ahead(deadline, posterior.data, "--deadline")
    tested, options = ship.what_if.pace * time, done.options
    is_planned = ship.chance_by(IN_SIGHT * posterior.data.total_time) >= options.needed_chance
    return Deadline(
        time=time,
        date=day_ahead(deadline, posterior.data, "--deadline"),
        chance=ship.judgement.readiness.chance_by(tested),
        remaining=done.remaining.by_forecast(posterior, options.level, tested),
        mission_reliability=done.tm
        and posterior.chance_of_none(done.tm / options.compression, tested),
        passed=passed,
        ship_chance=ship.chance_by(time),
        open=open_after(ship.backlog, time, ship.what_if, options.level),
        is_foreseeable=not (ship.judgement.lacks_history or ship.judgement.why_no_date)
        and (is_planned or in_sight(time, posterior.data)),
        best_by_fixing=None,
    )


def with_what_it_takes(deadline: Deadline, ship: ShipForecast) -> Deadline:
    """Each of the two is sought with the other left as it is."""
    judgement, time = ship.judgement, deadline.time
    if judgement.verdict == "RELEASE":
        return replace(deadline, fix_rate_needed=0.0, pace_needed=0.0)
    if ship.obstacle or not time:
        return deadline

    def chance_if(**change: float) -> float:
        return ship.chance_by(time, replace(ship.what_if, **change))

    needed, rates = judgement.criteria.needed_chance, [fixes / time for fixes in _FIXES]
    best = chance_if(fix_rate=rates[-1]) if judgement.data.faults else None
    rate = None
    if best and best >= needed:
        rate = _least_enough(lambda rate: chance_if(fix_rate=rate) >= needed, rates)
    pace = _least_enough(lambda pace: chance_if(pace=pace) >= needed, _PACES)
    return replace(deadline, fix_rate_needed=rate, pace_needed=pace, best_by_fixing=best)


def _least_enough(is_enough: Callable[[float], bool], ladder: Sequence[float]) -> float | None:
    """More testing also finds more to fix, so the ladder is climbed, and not bisected."""
    rung = next((rung for rung, value in enumerate(ladder) if is_enough(value)), None)
    if not rung:
        return None if rung is None else ladder[0]
    short, enough = ladder[rung - 1], ladder[rung]
    while enough > short * (1 + _PRECISION):
        middle = (short * enough) ** 0.5
        short, enough = (short, middle) if is_enough(middle) else (middle, enough)
    return enough
