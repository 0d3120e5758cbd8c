"""Will it ship by the deadline, what would it take, and what ships if it goes out anyway?"""

import datetime
from dataclasses import dataclass, replace

from srecli.analysis.prediction.fixing import open_after
from srecli.analysis.release.ship import ShipForecast, least_enough
from srecli.data.durations import Moment, day_ahead, has_passed, time_ahead
from srecli.data.result import internal
from srecli.forecast.figures import IN_SIGHT, Range, in_sight

_PACES = (0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 5.0)
"""No team can test more than a few times as much as it does."""
_FIXES = tuple(4.0**power for power in range(-1, 11))
"""The numbers of fixes by the deadline that are tried."""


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
        rate = least_enough(lambda rate: chance_if(fix_rate=rate) >= needed, rates)
    pace = least_enough(lambda pace: chance_if(pace=pace) >= needed, _PACES)
    return replace(deadline, fix_rate_needed=rate, pace_needed=pace, best_by_fixing=best)
