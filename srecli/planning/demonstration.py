"""The results of `demonstrate`: whether a test shows a target MTBF, and the plan for one."""

import datetime
import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv

from srecli import wording
from srecli.analysis.release.doubts import weigh_doubts
from srecli.data.doubts import Doubt
from srecli.data.durations import length_of
from srecli.data.failures import Array, FailureCounts, FailureData
from srecli.data.result import Result, internal
from srecli.data.units import Unit, parse_duration, parse_unit, split_duration
from srecli.errors import InputError
from srecli.models.numerics import quietly
from srecli.options import Duration, require_between
from srecli.planning.sequential_test import Risks, SequentialTest

# Keeps the highest passing target on the passing side of rounding error.
_JUST_UNDER = 1 - 1e-12
_PLANNED_FAILURES, _MOST_PLANNED_FAILURES = 15, 1000


@dataclass(frozen=True)
class MtbfTarget:
    mtbf: float
    intensity: float
    poor_mtbf: float
    """The MTBF that the consumer's risk is about."""


@dataclass(frozen=True)
class ChartPoint:
    """A point of the test on the chart. `normalized` is its time in target MTBFs."""

    failure: float
    """The failures so far."""
    time: float
    normalized: float
    region: str


@dataclass(frozen=True)
class MtbfEstimate:
    """The observed MTBF, and its one-sided `lower` bound at `level`."""

    estimate: float
    lower: float
    level: float
    highest_accepted: float
    """The highest target that would have got an ACCEPT."""
    highest_now: float
    """The highest for which the end of the data lies in the accept region."""
    reason: str | None


@dataclass(frozen=True, eq=False)
class ChartLines:
    """The lines of the chart: failures against test time."""

    times: Array
    accepted: Array
    rejected: Array
    path: tuple[Array, Array] | None = None


@dataclass(frozen=True, kw_only=True)
class Demonstration(Result):
    verdict: str
    reason: str | None
    """Why an ACCEPT is withheld."""
    doubts: tuple[Doubt, ...]
    accept_after: float | None
    accept_date: datetime.date | None
    failure_cost: float
    """The test time that each failure adds to what an ACCEPT needs."""
    failures_to_reject: int | None
    """The further failures that would mean REJECT, if they came at once."""
    crossing: ChartPoint | None
    """Where a boundary was first crossed."""
    now: ChartPoint
    mtbf: MtbfEstimate
    target: MtbfTarget
    test: SequentialTest
    true_risks: Risks
    points: tuple[ChartPoint, ...]
    outline: ChartLines = internal()


@dataclass(frozen=True)
class PlanRow:
    """With this many failures, the test is accepted at one time, or rejected up to another."""

    failures: int
    accept_time: float
    reject_time: float | None


@dataclass(frozen=True)
class OperatingPoint:
    """How the test would go, if the software had this MTBF."""

    true_mtbf: float
    accept_chance: float
    expected_time: float


@dataclass(frozen=True, kw_only=True)
class DemonstrationPlan:
    accept_after: float
    unit: Unit | None = internal()
    target: MtbfTarget
    test: SequentialTest
    true_risks: Risks
    plan: tuple[PlanRow, ...]
    odds: tuple[OperatingPoint, ...]
    outline: ChartLines = internal()


def chosen_test(
    discrimination: float, consumer_risk: float, supplier_risk: float
) -> SequentialTest:
    require_between("--discrimination", discrimination, 1, 1000)
    require_between("--consumer-risk", consumer_risk, 0, 1)
    require_between("--supplier-risk", supplier_risk, 0, 1)
    if consumer_risk + supplier_risk >= 1:
        raise InputError(
            "--consumer-risk and --supplier-risk add up to 1 or more, which needs no test",
            "Give small chances, such as 0.1",
        )
    return SequentialTest(discrimination, consumer_risk, supplier_risk)


@quietly
def demonstrate(
    data: FailureData,
    test: SequentialTest,
    *,
    mtbf: Duration | None = None,
    intensity: float | None = None,
    level: float = 0.9,
) -> Demonstration:
    require_between("--level", level, 0, 1)
    target = _target(None if mtbf is None else length_of(mtbf, data, "--mtbf"), intensity, test)
    failures, times = data.cumulative, data.ends / target.mtbf
    rows = zip(
        failures.tolist(),
        data.test_times.tolist(),
        times.tolist(),
        test.region(failures, times).tolist(),
        strict=True,
    )
    ends = [ChartPoint(*row) for row in rows]
    now, crossing = ends[-1], _first_crossing(data, test, target)
    verdict = _verdict(crossing, now)

    def changes_nothing(other: FailureData) -> bool:
        return demonstrate(other, test, mtbf=mtbf, intensity=intensity).verdict == verdict

    doubts = weigh_doubts(data, {"--mtbf": mtbf}, changes_nothing)
    further = {"ACCEPT": 0.0, "REJECT": None}.get(verdict)
    to_reject = reason = None
    if crossing is None:
        further = float(test.accept_time(now.failure) - now.normalized) * target.mtbf
        to_reject = math.ceil(test.failures_between(now.normalized)[1] - now.failure)
    elif verdict == "ACCEPT" and doubts.standing:
        verdict, further = "CONTINUE", None
        reason = "the record is in doubt, so its ACCEPT is withheld"
    return Demonstration(
        data=data,
        warnings=(*doubts.among(data.origin.warnings), *_warnings(data, crossing, now)),
        verdict=verdict,
        reason=reason,
        doubts=doubts.standing,
        accept_after=further,
        accept_date=data.date_at(data.end + further) if further else None,
        failure_cost=test.time_per_failure * target.mtbf,
        failures_to_reject=to_reject,
        crossing=crossing,
        now=now,
        mtbf=_mtbf(data, test, level),
        target=target,
        test=test,
        true_risks=test.true_risks(watched=data.kind == "times"),
        points=tuple(ends[row] for row in np.flatnonzero(data.counts)),
        outline=_outline(test, target, data.total_time + (further or 0.0), data),
    )


def plan_demonstration(
    test: SequentialTest,
    *,
    mtbf: Duration | None = None,
    intensity: float | None = None,
    unit: str | None = None,
) -> DemonstrationPlan:
    """Times are in `unit`, or else in that of the target's suffix."""
    clock = None if unit is None else parse_unit(unit)
    if mtbf is not None:
        clock = clock or split_duration(mtbf, "--mtbf")[1]
        mtbf = parse_duration(mtbf, clock, "--mtbf")
    target = _target(mtbf, intensity, test)
    most = np.clip(2 * test.failures_between(0.0)[1], _PLANNED_FAILURES, _MOST_PLANNED_FAILURES)
    failures = np.arange(int(most) + 1)
    accept = (test.accept_time(failures) * target.mtbf).tolist()
    reject = [t if t >= 0 else None for t in (test.reject_time(failures) * target.mtbf).tolist()]
    rates = (test.discrimination**power for power in (-1, 0, 0.5, 1, 2))
    return DemonstrationPlan(
        accept_after=accept[0],
        unit=clock,
        target=target,
        test=test,
        true_risks=test.true_risks(),
        plan=tuple(map(PlanRow, failures.tolist(), accept, reject)),
        odds=tuple(
            OperatingPoint(target.mtbf / rate, odds[0], odds[1] * target.mtbf)
            for rate in rates
            if (odds := test.odds(rate))
        ),
        outline=_outline(test, target, accept[-1]),
    )


def _target(mtbf: float | None, intensity: float | None, test: SequentialTest) -> MtbfTarget:
    require_between("--intensity", intensity, 1e-100)
    if mtbf and not intensity:
        return MtbfTarget(mtbf, 1 / mtbf, mtbf / test.discrimination)
    if intensity and not mtbf:
        return MtbfTarget(1 / intensity, intensity, 1 / intensity / test.discrimination)
    raise InputError(
        "a demonstration needs one target",
        "Give --mtbf, as in 400h, or --intensity in failures for each unit of time",
    )


def _verdict(crossing: ChartPoint | None, now: ChartPoint) -> str:
    """The region that was reached first, but never ACCEPT if the test now stands in rejection."""
    if crossing is None:
        return "CONTINUE"
    return "REJECT" if now.region == "REJECT" else crossing.region


def _failures_during(data: FailureData) -> Array:
    """The most failures that each row can have had before its end."""
    return data.cumulative if data.kind == "counts" else data.cumulative - data.counts


def _first_crossing(
    data: FailureData, test: SequentialTest, target: MtbfTarget
) -> ChartPoint | None:
    """The first point on a boundary.

    An interval's failures are put at its start for an ACCEPT and at its end for a REJECT, so that
    neither risk is exceeded.
    """
    times, during = data.ends / target.mtbf, _failures_during(data)
    accepted = times >= test.accept_time(during)
    crossed = accepted | (times <= test.reject_time(data.cumulative))
    if not crossed.any():
        return None
    row = int(crossed.argmax())
    if not accepted[row]:
        return ChartPoint(float(data.cumulative[row]), data.test_times[row], times[row], "REJECT")
    counted = data.kind == "counts" and data.counts[row] > 0
    time = float(times[row] if counted else test.accept_time(during[row]))
    return ChartPoint(float(during[row]), data.start + time * target.mtbf, time, "ACCEPT")


def _mtbf(data: FailureData, test: SequentialTest, level: float) -> MtbfEstimate:
    accepted_up_to = data.ends / test.accept_time(_failures_during(data))
    limits = test.reject_time(data.cumulative)
    rejected_from = np.where(limits >= 0, np.nan_to_num(data.ends / limits), np.inf)
    not_yet_rejected = np.minimum.accumulate(np.append(np.inf, rejected_from[:-1]))
    first_accepted = np.minimum(accepted_up_to, not_yet_rejected).max()
    return MtbfEstimate(
        estimate=data.total_time / data.failures if data.failures else math.inf,
        lower=float(data.total_time / gammaincinv(data.failures + 1, level)),
        level=level,
        highest_accepted=float(min(first_accepted, rejected_from[-1])) * _JUST_UNDER,
        highest_now=float(data.total_time / test.accept_time(data.failures)) * _JUST_UNDER,
        reason=None if data.failures else "without a failure the MTBF has only a lower bound",
    )


def _warnings(data: FailureData, crossing: ChartPoint | None, now: ChartPoint) -> list[str]:
    warnings = []
    if crossing and crossing.region != _verdict(crossing, now):
        warnings.append(
            "The test reached the ACCEPT region, but went on and now stands in the REJECT region. "
            "Find the cause of the later failures."
        )
    elif crossing and crossing.region != now.region:
        advice = (
            "Find the cause of the later failures before you rely on it."
            if crossing.region == "ACCEPT"
            else "If faults were fixed, judge only the time since then, with --after."
        )
        warnings.append(
            f"The verdict is that of the first boundary crossed, {crossing.region}, but the data "
            f"ends in the {now.region} region. {advice}"
        )
    if isinstance(data, FailureCounts) and data.corrected is not None and data.corrected.any():
        warnings.append(
            f"The file records {wording.counted(data.corrected.sum(), 'fault')} fixed, but a "
            "demonstration assumes that nothing changes. Start it at the last change with "
            "--after, or use `srecli decide`."
        )
    return warnings


def _outline(
    test: SequentialTest, target: MtbfTarget, reach: float, data: FailureData | None = None
) -> ChartLines:
    first_accept = float(test.accept_time(0))
    times = np.array([0.0, first_accept, 1.1 * max(reach / target.mtbf, first_accept)])
    accepted, rejected = test.failures_between(times)
    start = data.start if data else 0.0
    path = _path(data) if data else None
    return ChartLines(start + times * target.mtbf, np.maximum(accepted, 0), rejected, path)


def _path(data: FailureData) -> tuple[Array, Array]:
    """A failure is a step up. A count is a slope, since it is judged only at its interval's end."""
    times, failures = np.append(data.start, data.test_times), np.append(0.0, data.cumulative)
    if data.kind == "counts":
        return times, failures
    return np.repeat(times, 2)[1:], np.repeat(failures, 2)[:-1]
