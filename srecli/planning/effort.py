"""The result of `effort`: which activities find faults, and what a plan of them will find."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.special import betainc, chdtrc

from srecli import wording
from srecli.data.failures import Array, FailureCounts
from srecli.data.result import Result, internal
from srecli.errors import InputError, blaming
from srecli.formats.plans.effort import EffortLog
from srecli.models.base import FAR_TOTAL, LARGEST_REMAINDER
from srecli.models.numerics import quietly
from srecli.options import require_between
from srecli.planning.activities import Activities, Plan
from srecli.planning.effort_model import STRONGEST_EFFECT, Design, EffortFit, fit_effort
from srecli.progress import tracked
from srecli.ranking.goodness import SIGNIFICANCE

_NONE_LEFT = 1e-3
_ROWS_FOR_A_PARAMETER = 5
_BURSTY = 2
"""The dispersion above which the failures are said to come in bursts."""
_CLOSE_AIC = 2
_PROBABLE = 0.157
"""The p-value at which AIC starts to prefer the model with one more parameter."""

Subset = tuple[str, ...]


@dataclass(frozen=True)
class SubsetModel:
    """The model with some of the activities."""

    activities: Subset
    status: str
    reason: str | None
    log_likelihood: float
    aic: float
    weight: float
    """Its Akaike weight: its share of the support for all the models."""
    total_failures: float
    remaining_failures: float
    intercept: float | None
    coefficients: Mapping[str, float]
    expected_failures: float


@dataclass(frozen=True)
class ActivityEffect:
    activity: str
    finding: str
    """`finds`, `probably`, `fewer` or `unclear`; `overlaps` if the others explain its effect."""
    effect: float
    """The factor on the rate of finding faults, from the least effort seen to the most."""
    p_value: float
    least: float
    most: float


@dataclass(frozen=True)
class CountRange:
    low: int
    median: int
    high: int


@dataclass(frozen=True)
class FittedInterval:
    time: float
    failures: float
    fitted: float
    fitted_without_effort: float


@dataclass(frozen=True, kw_only=True)
class Effort(Result):
    log: EffortLog = internal()
    expected_failures: float
    """The failures in the planned intervals, by the best model."""
    level: float
    range: CountRange
    plan: tuple[Plan, ...]
    dispersion: float
    activities: tuple[ActivityEffect, ...]
    models: tuple[SubsetModel, ...]
    points: tuple[FittedInterval, ...]
    planned: bool = internal()
    caveats: tuple[str, ...]


@quietly
def explain_by_effort(log: EffortLog, plans: Sequence[str] = (), *, level: float = 0.9) -> Effort:
    """Each of `plans` is one further interval, as in ``A=3,B=10``."""
    require_between("--level", level, 0, 1)
    data = log.data
    with blaming(data.origin.source):
        activities = Activities.of(log.effort)
        _require_enough(data, len(activities.names))
    planned = tuple(map(activities.plan, plans)) or (activities.plan(None),)
    lengths = data.lengths / data.total_time
    fits = _fit_subsets(activities, lengths, data.counts)
    aic = {names: 2 * (fit.parameter_count - fit.log_likelihood) for names, fit in fits.items()}
    best, *_ = order = sorted(fits, key=aic.__getitem__)
    support = np.exp([(aic[best] - aic[names]) / 2 for names in order])
    weights = support / support.sum()
    planned_effort = {name: np.array([plan[name] for plan in planned]) for name in activities.names}
    usual_lengths = np.full(len(planned), np.median(lengths))
    ahead = {
        names: fit.ahead(Design(usual_lengths, activities.columns(names, planned_effort)))
        for names, fit in fits.items()
    }
    models = []
    for names, weight in zip(order, weights.tolist(), strict=True):
        fit = fits[names]
        total, reason = _total(fit)
        intercept, coefficients = activities.in_own_units(names, fit.theta)
        models.append(
            SubsetModel(
                activities=names,
                status="boundary" if reason else "ok",
                reason=reason,
                log_likelihood=fit.log_likelihood,
                aic=aic[names],
                weight=weight,
                total_failures=total,
                remaining_failures=total - data.failures,
                intercept=intercept - math.log(data.total_time) if total < math.inf else None,
                coefficients=coefficients,
                expected_failures=float(ahead[names][0].sum()),
            )
        )
    means = np.array([model.expected_failures for model in models])
    variances = np.array([ahead[names][1] for names in order])
    series = data.test_times, data.counts, fits[best].means, fits[()].means
    return Effort(
        log=log,
        data=data,
        warnings=(*data.origin.warnings, *activities.warnings),
        expected_failures=models[0].expected_failures,
        level=level,
        range=_count_range(means, variances, weights, level),
        plan=planned,
        dispersion=fits[best].dispersion,
        activities=tuple(_judged(name, activities, fits, best) for name in activities.names),
        models=tuple(models),
        points=tuple(map(FittedInterval, *(values.tolist() for values in series))),
        planned=bool(plans),
        caveats=tuple(_caveats(fits[best], models)),
    )


def _require_enough(data: FailureCounts, activities: int) -> None:
    if data.rows < activities + 4:
        raise InputError(
            f"{data.rows} intervals are too few, since these activities need {activities + 4}",
            "Add intervals, or name fewer with --activities" if activities > 1 else "Add intervals",
        )
    if np.count_nonzero(data.counts) < 3:
        raise InputError(
            "fewer than three intervals have a failure, which shows nothing about effort",
            "Come back when there are more",
        )


def _fit_subsets(activities: Activities, lengths: Array, counts: Array) -> dict[Subset, EffortFit]:
    """Smaller subsets come first, so that each fit can start from the best one inside it."""
    every = activities.names
    subsets = [names for size in range(len(every) + 1) for names in combinations(every, size)]
    fits: dict[Subset, EffortFit] = {}
    for names in tracked(subsets, "Fitting"):
        inside = [(fits[names[:at] + names[at + 1 :]], at) for at in range(len(names))]
        inside.sort(key=lambda pair: -pair[0].log_likelihood)
        nearby = [np.insert(fit.theta, at + 1, 0.0) for fit, at in inside[:1]]
        fits[names] = fit_effort(Design(lengths, activities.columns(names)), counts, nearby)
    return fits


def _total(fit: EffortFit) -> tuple[float, str | None]:
    """The total failures, and the limit of the family that the fit is, if it is one."""
    seen = fit.counts.sum()
    if fit.total - seen > LARGEST_REMAINDER * seen:
        return math.inf, FAR_TOTAL
    if np.any(np.abs(fit.theta[1:]) >= STRONGEST_EFFECT):
        return fit.total, "the data puts no bound on the effect of an activity"
    if fit.total - seen < _NONE_LEFT:
        return fit.total, "the best fit has no fault left, which is the least that the data allows"
    return fit.total, None


def _judged(
    name: str, activities: Activities, fits: Mapping[Subset, EffortFit], best: Subset
) -> ActivityEffect:
    """An activity's effect, by a likelihood-ratio test beside the best model's other activities."""

    def chance_of_gain(names: Subset) -> float:
        fit, without = fits[names], fits[tuple(other for other in names if other != name)]
        gain = max(fit.log_likelihood - without.log_likelihood, 0.0)
        return float(chdtrc(1, 2 * gain / fit.dispersion))

    names = tuple(other for other in activities.names if other in (*best, name))
    coefficient = activities.in_own_units(names, fits[names].theta)[1][name]
    p_value, seen = chance_of_gain(names), activities.effort[name]
    if p_value < SIGNIFICANCE:
        finding = "finds" if coefficient > 0 else "fewer"
    elif p_value < _PROBABLE and coefficient > 0:
        finding = "probably"
    else:
        finding = "overlaps" if chance_of_gain((name,)) < SIGNIFICANCE else "unclear"
    effect = float(np.exp(coefficient * np.ptp(seen)))
    return ActivityEffect(name, finding, effect, p_value, float(seen.min()), float(seen.max()))


def _count_range(means: Array, variances: Array, weights: Array, level: float) -> CountRange:
    """The range of the failures to come, from a mixture of each model's negative binomial."""
    means = np.maximum(means, 1e-100)
    sizes = means / np.clip(np.nan_to_num(variances / means) - 1, 1e-6, 1e6)

    def quantile(chance: float) -> int:
        low, high = -1, int(means.max() / (1 - chance)) + 1
        while high - low > 1:
            middle = (low + high) // 2
            enough = weights @ betainc(sizes, middle + 1.0, sizes / (sizes + means)) >= chance
            low, high = (low, middle) if enough else (middle, high)
        return high

    return CountRange(*map(quantile, ((1 - level) / 2, 0.5, (1 + level) / 2)))


def _caveats(fit: EffortFit, models: Sequence[SubsetModel]) -> Iterator[str]:
    rivals = [m.expected_failures for m in models if m.aic < models[0].aic + _CLOSE_AIC]
    if max(rivals) > max(2 * min(rivals), 1):
        span = wording.rough_between(min(rivals), max(rivals))
        yield f"Models that fit about as well expect {span} failures. The range allows for that."
    if len(fit.counts) < (wanted := _ROWS_FOR_A_PARAMETER * fit.parameter_count):
        yield f"{len(fit.counts)} intervals are few: the best model should have about {wanted}."
    if fit.dispersion > _BURSTY:
        yield (
            "The failures come in bursts that effort does not explain. The findings and the range "
            "allow for that, but the ranking then favours too many activities."
        )
