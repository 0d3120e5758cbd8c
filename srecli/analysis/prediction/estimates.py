"""The result of `fit`: each model's parameters, totals, intervals and goodness of fit."""

import math
from dataclasses import dataclass, field

import numpy as np

from srecli.data.failures import Array
from srecli.data.result import Result, internal
from srecli.fitting.fit import Fit, NoFit
from srecli.fitting.region import value_range
from srecli.models.base import ALL_AT_THE_START, Estimate, Model
from srecli.models.numerics import quietly
from srecli.options import require_between
from srecli.progress import tracked
from srecli.ranking.goodness import FitTest, goodness_of_fit
from srecli.ranking.study import Study

_FARTHEST = 1e8
"""An interval's end at more than this many times the estimate is taken to be unbounded."""


@dataclass(frozen=True)
class Interval:
    estimate: float
    low: float
    high: float
    reason: str | None = None

    @classmethod
    def over(cls, estimate: Array, values: Array, least: float = -math.inf) -> "Interval":
        """A quantity's estimate, and its range over a likelihood region."""
        best, (low, high) = float(estimate[0]), value_range(values)
        low, high = max(min(low, best), min(least, best)), max(high, best)
        # A region that runs out to a stand-in for infinity must not print that stand-in.
        far = _FARTHEST * (abs(best) or math.inf)
        low, high = -math.inf if low < -far else low, math.inf if high > far else high
        unbounded = not (math.isfinite(low) and math.isfinite(high))
        return cls(best, low, high, "the data does not bound it" if unbounded else None)


@dataclass(frozen=True)
class StartOption:
    """Schneidewind's model from one starting interval."""

    s: int
    alpha: float
    beta: float
    remaining_failures: float
    mse_r: float
    mse_t: float
    reason: str | None


@dataclass(frozen=True, kw_only=True)
class ModelFit:
    model: str
    status: str
    reason: str | None
    parameters: dict[str, Interval] = field(default_factory=dict)
    log_likelihood: float | None = None
    aic: float | None = None
    total_failures: float | None = None
    remaining_failures: float | None = None
    intervals: dict[str, Interval] = field(default_factory=dict)
    fit: FitTest | None = None
    s: int | None = None
    s_table: tuple[StartOption, ...] | None = None
    cumulative: Array | None = internal()


@dataclass(frozen=True, kw_only=True)
class Fits(Result):
    level: float
    models: tuple[ModelFit, ...]
    """By AIC, then those without one, then those that could not be fitted."""


@quietly
def estimate_models(study: Study, level: float = 0.9, *, s_table: bool = False) -> Fits:
    require_between("--level", level, 0, 1)
    fits = tracked(study.fitted.values(), "Finding intervals")
    fitted = [_described(study, fit, level, s_table) for fit in fits if isinstance(fit, Fit)]
    fitted.sort(key=lambda fit: math.inf if fit.aic is None else round(fit.aic, 5))
    return Fits(
        data=study.data,
        warnings=study.data.origin.warnings,
        level=level,
        models=(*fitted, *map(_unfitted, study.unfitted)),
    )


def _unfitted(fit: NoFit) -> ModelFit:
    return ModelFit(model=fit.name, status=fit.status, reason=fit.reason, cumulative=None)


def _described(study: Study, fit: Fit, level: float, s_table: bool) -> ModelFit:
    model, at, seen = fit.model, fit.estimate, study.data.failures
    region = study.region(fit, level)
    ranges = _parameters(model, region)
    parameters = {
        name: Interval.over(
            best, ranges[name], seen if name == model.total_parameter else -math.inf
        )
        for name, best in _parameters(model, at).items()
    }
    if fit.reason == ALL_AT_THE_START:
        parameters = {
            name: parameters[name] for name in parameters if name == model.total_parameter
        }
    best, values = model.remaining(at), model.remaining(region)
    remaining, total = Interval.over(best, values), Interval.over(seen + best, seen + values)
    return ModelFit(
        model=model.name,
        status=fit.status,
        reason=fit.reason or _missing_figures(fit),
        parameters=parameters,
        log_likelihood=fit.log_likelihood,
        aic=fit.aic if model.sees_all_rows else None,
        total_failures=total.estimate,
        remaining_failures=remaining.estimate,
        intervals={"total_failures": total, "remaining_failures": remaining},
        fit=goodness_of_fit(fit),
        s=fit.s,
        s_table=_start_options(fit) if s_table else None,
        cumulative=model.fitted_cumulative(at),
    )


def _parameters(model: Model, at: Estimate) -> dict[str, Array]:
    parameters = model.parameters(at)
    if total := model.total_parameter:
        parameters[total] = np.where(np.isinf(model.remaining(at)), np.inf, parameters[total])
    return parameters


def _missing_figures(fit: Fit) -> str | None:
    if not fit.model.finite:
        return "this model has no finite total"
    return None if fit.model.sees_all_rows else "no AIC: it sees other data than the other models"


def _start_options(fit: Fit) -> tuple[StartOption, ...] | None:
    if fit.search is None:
        return None
    at = fit.search.estimate
    columns = (
        at.spans.first + 1,
        *fit.model.parameters(at).values(),
        fit.model.remaining(at),
        fit.search.errors(),
        fit.search.errors(of_time=True),
    )
    reasons = [
        None if converged else "no growth from here on" for converged in fit.search.converged
    ]
    return tuple(map(StartOption, *(column.tolist() for column in columns), reasons))
