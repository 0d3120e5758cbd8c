"""The forecast behind a verdict as curves: over the mission's length, and as testing goes on."""

import math
from dataclasses import dataclass

import numpy as np

from srecli.analysis.release.decision import Decision
from srecli.data.failures import Array
from srecli.forecast.figures import IN_SIGHT, Range, has_a_date, in_sight
from srecli.models.numerics import quietly

MISSION_ODDS = (0.99, 0.9, 0.5)
_NEARLY_SURE, _HOPELESS = 0.99, 0.05
_POINTS = 40


@dataclass(frozen=True, eq=False)
class Fan:
    """A figure's range at each of some times."""

    times: Array
    low: Array
    median: Array
    high: Array

    @classmethod
    def of(cls, times: Array, ranges: list[Range]) -> "Fan":
        return cls(times, *np.array([(r.low, r.median, r.high) for r in ranges]).T)


@dataclass(frozen=True, eq=False)
class Missions:
    """The chance of no failure against the length of a mission, in operating time."""

    range: Fan
    now: Array
    by_deadline: Array | None
    longest: dict[float, float]
    """The longest mission that has each of `MISSION_ODDS`; inf if none in sight is too long."""


@quietly
def missions(decision: Decision) -> Missions:
    posterior, speed = decision.judgement.posterior, decision.compression
    tried = speed * posterior.data.total_time * np.geomspace(1e-9, IN_SIGHT, 400)
    odds = posterior.reliability(tried / speed).mean(axis=0)

    def longest(chance: float) -> float:
        return float(np.interp(-chance, -odds, tried, right=math.inf))

    ends = [min(longest(_NEARLY_SURE), tried[-1] / 1000), min(longest(_HOPELESS), tried[-1])]
    if tm := decision.judgement.done.tm:
        ends += [tm / 2, 2 * tm]
    lengths = np.geomspace(min(ends), max(ends), _POINTS)
    paths, deadline = posterior.reliability(lengths / speed), decision.deadline
    return Missions(
        Fan.of(lengths, [Range.over(each, decision.level) for each in paths.T]),
        paths.mean(axis=0),
        None if deadline is None else posterior.reliability(lengths / speed, deadline.time).mean(0),
        {chance: longest(chance) for chance in MISSION_ODDS},
    )


@quietly
def unfound(decision: Decision) -> Fan:
    """The failures that the criterion counts, but for the open faults."""
    judgement, further = decision.judgement, _further_testing(decision)
    measure, posterior = judgement.done.remaining, judgement.posterior
    ranges = [measure.by_forecast(posterior, decision.level, after) for after in further]
    return Fan.of(decision.data.end + further, ranges)


@quietly
def share_found(decision: Decision) -> Fan:
    """Operational quality: the share of all the failures that testing has found."""
    posterior, further = decision.judgement.posterior, _further_testing(decision)
    left = posterior.expected(math.inf, further)
    shares = np.nan_to_num(1 - left / (posterior.data.failures + left[:, :1]))
    return Fan.of(decision.data.end + further, [Range.over(s, decision.level) for s in shares.T])


def _further_testing(decision: Decision) -> Array:
    data, deadline = decision.data, decision.deadline
    marks = decision.ready.median, decision.additional_test_time, deadline and deadline.time
    seen = [time for time in marks if time and in_sight(time, data)]
    return np.linspace(0, 1.25 * max([data.total_time / 2, *seen]), _POINTS // 2)


@dataclass(frozen=True, eq=False)
class FoundAndFixed:
    """The faults so far and to come. Those from before the test count as found, and known
    issues as fixed."""

    times: Array
    found: Array
    fixed: Array
    found_ahead: Fan
    fixed_ahead: Fan


@quietly
def found_and_fixed(decision: Decision) -> FoundAndFixed | None:
    """None where nothing says how fast faults are fixed."""
    data, faults, forecast = decision.data, decision.data.faults, decision.shipping
    if faults is None or forecast.fixing_keeps_up:
        return None
    times = np.linspace(data.start, data.end, 2 * _POINTS)
    is_known_issue = faults.is_open(with_accepted=True) & ~faults.is_open()
    settled = np.where(is_known_issue, faults.found, faults.fixed)
    found, fixed = faults.count_by(faults.found, times), faults.count_by(settled, times)
    course = forecast.backlog.course(reach(decision), forecast.what_if, _POINTS // 2)

    def fan(paths: Array) -> Fan:
        ranges = [Range.over(each, decision.level) for each in paths.T]
        ends = np.array([(each.low, each.median, each.high) for each in ranges])
        return Fan(data.end + course.times, *np.maximum.accumulate(ends).T)

    ahead = found[-1] + course.found
    return FoundAndFixed(
        times, found, fixed, fan(ahead), fan(np.maximum(ahead - course.open, fixed[-1]))
    )


def reach(decision: Decision) -> float:
    """The further test time that a picture must show: past the ship date and the deadline."""
    data, deadline = decision.data, decision.deadline
    marks = (time for time in (decision.shipping.to_go, deadline and deadline.time) if time)
    return 1.15 * max([data.total_time / 3, *(time for time in marks if has_a_date(time, data))])
