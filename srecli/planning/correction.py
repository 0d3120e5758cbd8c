"""The result of `correction`: Schneidewind's model of faults found, and fixed after a delay."""

import datetime
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from srecli.analysis.result import Result
from srecli.analysis.study import Study
from srecli.data.failures import Array, FailureCounts, FailureData
from srecli.data.units import parse_duration
from srecli.errors import InputError
from srecli.fitting.fit import NoFit
from srecli.models.numerics import Value, first_time, quietly, saturating
from srecli.models.schneidewind import DropEarly
from srecli.options import Duration, require_between, require_choice
from srecli.planning.delay import estimated_delay

_NEAR_ZERO = 0.01
"""The share of the first detection rate at which the correction rate counts as near zero."""
_MOST_FUTURE_POINTS = 200


@dataclass(frozen=True)
class Curves:
    """Faults against the time since interval s began. `backlog` were open at that time."""

    alpha: float
    beta: float
    delay: float
    exponential: bool
    found_before: float
    backlog: float

    def detected(self, time: Value) -> Array:
        return self.found_before + self.alpha * saturating(self.beta, time)

    def uncorrected(self, time: Value) -> Array:
        if self.exponential:
            return self.alpha * self._lag(time) + self.backlog * np.exp(-time / self.delay)
        waited = np.minimum(time, self.delay)
        recent = self.alpha * np.exp(-self.beta * (time - waited)) * saturating(self.beta, waited)
        return recent + self.backlog * np.where(time < self.delay, 1 - waited / self.delay, 0.0)

    def corrected(self, time: Value) -> Array:
        return np.maximum(self.detected(time) - self.uncorrected(time), 0)

    def remaining(self, time: Value) -> Array:
        """The faults that are not yet corrected, whether or not they have been found."""
        return self.alpha * np.exp(-self.beta * time) / np.float64(self.beta) + self.uncorrected(
            time
        )

    def rate(self, time: Value) -> Array:
        if self.exponential:
            return self.uncorrected(time) / self.delay
        late = self.alpha * np.exp(-self.beta * (time - self.delay))
        return np.where(time < self.delay, np.divide(self.backlog, self.delay), late)

    @property
    def peak(self) -> float:
        """From this time on, neither the uncorrected faults nor the rate rise."""
        if not self.exponential:
            return self.delay
        ratio = np.float64(self.beta * self.delay)
        return float(self.delay * (1 if ratio == 1 else np.log(ratio) / (ratio - 1)))

    def _lag(self, time: Value) -> Array:
        """(exp(-beta t) - exp(-mu t)) / (mu - beta), which stays exact where mu is beta."""
        slow, fast = sorted((self.beta, 1 / self.delay))
        return np.exp(-slow * time) * saturating(fast - slow, time)


@dataclass(frozen=True)
class Point:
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
class Milestone:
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
    now: Point
    workload: float
    """The faults open now, and those that as much testing again would find."""
    milestones: dict[str, Milestone]
    """When few faults are `uncorrected` or `remaining`, the `rate` is low, N are `corrected`."""
    points: tuple[Point, ...]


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
        estimated_delay(data, delay_model)
        if delay is None
        else parse_duration(delay, data.unit, "--delay", zero_allowed=True)
    )
    first = (fit.s or 1) - 1
    alpha, beta = (float(value[0]) for value in fit.model.parameters(fit.estimate).values())
    found = float(data.counts[:first].sum())
    backlog = 0.0 if data.corrected is None else max(found - data.corrected[:first].sum(), 0.0)
    curves = Curves(alpha, beta, wait, delay_model == "exponential" and wait > 0, found, backlog)
    origin = float(data.lengths[:first].sum())
    now = data.total_time - origin

    def milestone(limit: float, met: Callable[[Array], Array], since: float) -> Milestone:
        time = since + float(first_time(lambda more: met(since + more), data.total_time)[0])
        total = data.start + origin + time
        reason = "it is never reached" if math.isinf(time) else None
        return Milestone(limit, total, max(time - now, 0.0), data.date_at(total), reason)

    slow, settled = target_rate or _NEAR_ZERO * alpha, max(now, curves.peak if beta else now)
    milestones = {
        "remaining": milestone(rc, lambda time: curves.remaining(time) <= rc, now),
        "uncorrected": milestone(rc, lambda time: curves.uncorrected(time) <= rc, settled),
        "rate": milestone(slow, lambda time: curves.rate(time) <= slow, settled),
    }
    if (target := target_corrected) is not None:
        milestones["corrected"] = milestone(target, lambda t: curves.corrected(t) >= target, 0.0)
    points = _points(data, curves, first, _future(data, list(milestones.values())))
    return Correction(
        data=data,
        warnings=data.origin.warnings,
        delay=wait,
        delay_model=delay_model,
        delay_is_estimated=delay is None,
        s=fit.s,
        alpha=alpha,
        beta=beta,
        total_faults=float(curves.detected(np.inf)),
        reason=fit.reason,
        now=points[data.rows - 1],
        workload=float(curves.detected(now + data.total_time) - curves.corrected(now)),
        milestones=milestones,
        points=points,
    )


def _future(data: FailureCounts, milestones: list[Milestone]) -> Array:
    """Further test times, in whole intervals of the usual length, to the last milestone."""
    times = [m.additional_test_time for m in milestones if m.reason is None]
    reach = np.clip(max(times, default=0.0), data.total_time / 2, 20 * data.total_time)
    usual = float(np.median(data.lengths))
    step = usual * math.ceil(reach / usual / _MOST_FUTURE_POINTS)
    return step * np.arange(1, math.ceil(reach / step) + 1)


def _points(data: FailureCounts, curves: Curves, first: int, future: Array) -> tuple[Point, ...]:
    """Before interval s, the points are what was observed."""
    times = np.append(data.ends, data.total_time + future)
    elapsed, early = times - data.lengths[:first].sum(), np.arange(len(times)) < first
    unknown = np.full(len(future), np.nan)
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
    return tuple(map(Point, *(column.tolist() for column in columns)))
