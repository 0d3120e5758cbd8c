"""The result of `correction`: Schneidewind's model of faults found, and fixed after a delay."""

import datetime
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from srecli.analysis.prediction.fixing import fixing_notes
from srecli.data.durations import length_of
from srecli.data.failures import Array, FailureCounts, FailureData
from srecli.data.result import Result, internal
from srecli.errors import InputError
from srecli.fitting.refusals import NoFit
from srecli.forecast.backlog import MOST_STEPS, BacklogForecast, WhatIf
from srecli.forecast.figures import Range, in_sight, remaining_range
from srecli.forecast.forecaster import Forecaster
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.readiness import Readiness
from srecli.models.numerics import first_time, quietly
from srecli.models.schneidewind import DropEarly
from srecli.options import Duration, require_between, require_choice
from srecli.planning.correction_model import CorrectionCurves, estimated_delay
from srecli.ranking.study import Study

_NEAR_ZERO = 0.01
"""The share of the first detection rate at which the correction rate counts as near zero."""
_MOST_FUTURE_POINTS = 200


@dataclass(frozen=True)
class CorrectionPoint:
    """The model's faults at one test time, beside those that were observed by then."""

    time: float
    detected: float
    corrected: float
    uncorrected: float
    proportion_corrected: float
    correction_rate: float
    remaining: float
    observed_detected: float
    observed_corrected: float


@dataclass(frozen=True)
class FaultCounts:
    """The faults found and fixed by each time: as recorded so far, and then by the model."""

    times: Array
    found: Array
    fixed: Array


@dataclass(frozen=True)
class OpenFaultsRange:
    """The forecast's 90% range for the open faults at a later test time."""

    time: float
    low: float
    median: float
    high: float


@dataclass(frozen=True)
class Milestone:
    """When a limit is reached, and from then on kept."""

    limit: float
    total_test_time: float
    additional_test_time: float
    target_date: datetime.date | None
    reason: str | None


@dataclass(frozen=True, kw_only=True)
class Correction(Result):
    delay: float
    delay_model: str
    delay_is_estimated: bool
    s: int | None
    alpha: float
    beta: float
    total_faults: float
    reason: str | None
    now: CorrectionPoint
    open_faults: float
    """Found but not fixed: the data's own figure, or the model's where it records no fixes."""
    unfound_faults: float
    """The forecast's median, as `decide` has it."""
    unfound: Range
    model_unfound_faults: float
    workload: float
    """The faults open now, and those that as much testing again would find."""
    milestones: dict[str, Milestone]
    """By name. `remaining` is when the forecast leaves few faults. The others are by the model:
    when few are left (`model_remaining`), few wait for a fix (`uncorrected`), fixes come slowly
    (`rate`), and the target number has been fixed (`corrected`)."""
    points: tuple[CorrectionPoint, ...]
    backlog: tuple[OpenFaultsRange, ...]
    """The forecast of the open faults at the later times of `course`, where fixes are timed."""
    history: str
    course: FaultCounts = internal()


@quietly
def model_correction(
    data: FailureData,
    *,
    delay: Duration | None = None,
    delay_model: str = "constant",
    s: int | str = "auto",
    rc: float = 1.0,
    target_corrected: float | None = None,
    target_rate: float | None = None,
) -> Correction:
    require_choice("--delay-model", delay_model, ("constant", "exponential"))
    require_between("--rc", rc, 0)
    require_between("--target-corrected", target_corrected, 0)
    require_between("--target-rate", target_rate, 0)
    fit = Study(data, DropEarly.name, s=s).fit(DropEarly.name)
    if isinstance(fit, NoFit) or not isinstance(data, FailureCounts):
        raise InputError(
            f"Schneidewind's model cannot be fitted ({fit.reason})",
            "Give failure counts over several intervals",
            source=data.origin.source,
        )
    wait = (
        _delay_in(data, delay_model)
        if delay is None
        else length_of(delay, data, "--delay", zero_allowed=True)
    )
    first = (fit.s or 1) - 1
    alpha, beta = (float(value[0]) for value in fit.model.parameters(fit.estimate).values())
    found = float(data.counts[:first].sum())
    backlog = 0.0 if data.corrected is None else max(found - data.corrected[:first].sum(), 0.0)
    curves = CorrectionCurves(
        alpha, beta, wait, delay_model == "exponential" and wait > 0, found, backlog
    )
    ahead, now = curves, float(data.lengths[first:].sum())
    if data.open_faults is not None:
        # What is open today is known, and a stop must not be called on the model's guess of it.
        ahead, now = curves.restarted(now, data.failures, data.open_faults), 0.0

    def milestone(limit: float, met: Callable[[Array], Array], since: float) -> Milestone:
        return reached(limit, _met_for_good(met, since, ahead, data.total_time) - now)

    def reached(limit: float, more: float) -> Milestone:
        reason = "it is never reached" if math.isinf(more) else None
        total = data.end + more
        return Milestone(limit, total, max(more, 0.0), data.date_at(total), reason)

    slow = target_rate or _NEAR_ZERO * alpha
    posterior, open_faults = Forecaster().posterior_of(data), float(ahead.uncorrected(now))
    known = replace(ahead.restarted(now, data.failures, open_faults), alpha=0.0)
    fixing = BacklogForecast.of(posterior)
    # A delay that the user gives is a plan, and overrules the record of fixes.
    few_left = _FewAreOpenOrUnfound(fixing, rc) if delay is None else _FewAreLeft(known, rc)
    milestones = {
        "remaining": reached(rc, Readiness(posterior, [few_left]).time_for(0.5)),
        "uncorrected": milestone(rc, lambda time: ahead.uncorrected(time) <= rc, now),
        "rate": milestone(slow, lambda time: ahead.rate(time) <= slow, now),
    }
    if (target := target_corrected) is not None:
        milestones["corrected"] = milestone(target, lambda t: ahead.corrected(t) >= target, 0.0)
    milestones["model_remaining"] = milestone(rc, lambda time: ahead.remaining(time) <= rc, now)
    unfound = remaining_range(posterior, 0.9)
    further = _future(data, list(milestones.values()), least=data.total_time / 2)
    points = _points(data, curves, first, further)
    course = _course(data, points, ahead, now, milestones)
    return Correction(
        data=data,
        warnings=(*data.origin.warnings, *fixing_notes(fixing, WhatIf())),
        delay=wait,
        delay_model=delay_model,
        delay_is_estimated=delay is None,
        s=fit.s,
        alpha=alpha,
        beta=beta,
        total_faults=float(curves.detected(np.inf)),
        reason=fit.reason,
        now=points[data.rows - 1],
        open_faults=open_faults,
        unfound_faults=unfound.median,
        unfound=unfound,
        model_unfound_faults=float(ahead.unfound(now)),
        workload=open_faults + float(np.median(posterior.expected(data.total_time))),
        milestones=milestones,
        points=points,
        backlog=_open_ahead(fixing, course.times[data.rows :]),
        history=data.origin.history,
        course=course,
    )


def _delay_in(data: FailureCounts, delay_model: str) -> float:
    timed = data.faults is not None and data.faults.has_fix_times
    if data.corrected is None or not (timed and data.corrected.any()):
        has = "no fix yet" if timed else "no corrected counts or resolution dates"
        raise InputError(
            f"the delay of a fix cannot be estimated: the data has {has}",
            "Give it, as in --delay 5d",
            source=data.origin.source,
        )
    return estimated_delay(data, exponential=delay_model == "exponential")


def _open_ahead(fixing: BacklogForecast, times: Array) -> tuple[OpenFaultsRange, ...]:
    if not fixing.has_fix_times:
        return ()
    further = times - fixing.data.end
    course = fixing.course(float(further[-1]), WhatIf(), min(len(times), MOST_STEPS - 1))
    ranges = np.quantile(course.open, [0.05, 0.5, 0.95], axis=0, method="inverted_cdf")
    ends = (np.rint(np.interp(further, course.times, end)).tolist() for end in ranges)
    return tuple(map(OpenFaultsRange, times.tolist(), *ends))


def _met_for_good(
    met: Callable[[Array], Array], since: float, curves: CorrectionCurves, typical: float
) -> float:
    """The time from which a limit stays met. Until the peak, a curve may rise above it again."""
    rising = np.linspace(since, max(min(curves.peak, 20 * curves.delay), since), 65)
    start = float(np.max(rising[~met(rising)], initial=since))
    return start + float(first_time(lambda more: met(start + more), typical)[0])


@dataclass(frozen=True)
class _FewAreLeft:
    """Whether few faults are left, if each fix takes the delay that the user gave.

    Left are the open faults not yet worked off, and all that were unfound one delay before.
    """

    backlog: CorrectionCurves
    limit: float

    def chances(self, posterior: PosteriorPaths, after: Array) -> Array:
        unfixed = posterior.expected(math.inf, np.maximum(after - self.backlog.delay, 0))
        return unfixed + self.backlog.uncorrected(after) <= self.limit


@dataclass(frozen=True)
class _FewAreOpenOrUnfound:
    """Whether few faults are left: those open by the backlog forecast, and those not yet found."""

    fixing: BacklogForecast
    limit: float

    def chances(self, posterior: PosteriorPaths, after: Array) -> Array:
        unfixed = self.fixing.open_faults(after, self.fixing.arrivals(after), WhatIf())
        unfound = posterior.expected(math.inf, after)[self.fixing.chosen_paths]
        return unfixed + unfound <= self.limit


def _future(data: FailureCounts, milestones: list[Milestone], least: float) -> Array:
    """Further test times, in whole intervals of the usual length, to the last milestone."""
    times = [m.additional_test_time for m in milestones if m.reason is None]
    reach = np.clip(max(times, default=0.0), least, 20 * data.total_time)
    usual = float(np.median(data.lengths))
    step = usual * math.ceil(reach / usual / _MOST_FUTURE_POINTS)
    return step * np.arange(1, math.ceil(reach / step) + 1)


def _course(
    data: FailureCounts,
    points: tuple[CorrectionPoint, ...],
    ahead: CorrectionCurves,
    now: float,
    milestones: dict[str, Milestone],
) -> FaultCounts:
    past = points[: data.rows]
    found, fixed = np.array([(point.detected, point.corrected) for point in past]).T
    if data.corrected is not None:
        found, fixed = data.cumulative, np.minimum(data.corrected.cumsum(), data.cumulative)
    by_model = [
        milestone
        for name, milestone in milestones.items()
        if name != "remaining" and in_sight(milestone.additional_test_time, data)
    ]
    further = _future(data, by_model, least=data.total_time / 10)
    return FaultCounts(
        np.append(data.test_times, data.end + further),
        np.append(found, ahead.detected(now + further)),
        np.append(fixed, ahead.corrected(now + further)),
    )


def _points(
    data: FailureCounts, curves: CorrectionCurves, first: int, further: Array
) -> tuple[CorrectionPoint, ...]:
    """Before interval s, the points are what was observed."""
    times = np.append(data.ends, data.total_time + further)
    elapsed, early = times - data.lengths[:first].sum(), np.arange(len(times)) < first
    unknown = np.full(len(further), np.nan)
    found = np.append(data.cumulative, unknown)
    fixed = (
        found * np.nan if data.corrected is None else np.append(data.corrected.cumsum(), unknown)
    )
    detected = np.where(early, found, curves.detected(elapsed))
    corrected = np.where(
        early, found if data.corrected is None else fixed, curves.corrected(elapsed)
    )
    columns = (
        data.start + times,
        detected,
        corrected,
        detected - corrected,
        corrected / detected,
        np.where(early, np.nan, curves.rate(elapsed)),
        curves.detected(np.inf) - corrected,
        found,
        fixed,
    )
    return tuple(map(CorrectionPoint, *(column.tolist() for column in columns)))
