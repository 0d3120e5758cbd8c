"""The result of `predict`: the forecast, what each model expects, and the testing for a target."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from srecli.analysis.growth.trend import direction, laplace_factor
from srecli.analysis.prediction.cost import (
    CheapestRelease,
    Costs,
    cheapest_by_forecast,
    cheapest_by_model,
)
from srecli.analysis.prediction.curves import (
    FutureCurve,
    Operation,
    curve_by_forecast,
    curve_by_model,
)
from srecli.analysis.prediction.estimates import Interval
from srecli.analysis.prediction.field import Field, field_of
from srecli.analysis.prediction.fixing import fixing_notes, open_after, what_if_of
from srecli.analysis.prediction.model_prediction import ModelPrediction, future_times, prediction_of
from srecli.analysis.prediction.targets import Targets
from srecli.data.durations import time_ahead
from srecli.data.failures import Array, FailureData
from srecli.data.releases import with_earlier
from srecli.data.result import Result, internal
from srecli.fitting.fit import Fit
from srecli.forecast.backlog import BacklogForecast
from srecli.forecast.caveats import caveats
from srecli.forecast.figures import (
    Forecast,
    Range,
    Ready,
    far_horizon_warnings,
    forecast_of,
    in_sight,
    ready_of,
    remaining_range,
)
from srecli.forecast.forecaster import Forecaster
from srecli.forecast.posterior import Likeness
from srecli.models.numerics import quietly
from srecli.progress import tracked
from srecli.questions import PredictionOptions, WhatIfOptions
from srecli.ranking.blend import Blend
from srecli.ranking.order import ModelRank, rank_models
from srecli.ranking.study import Study

DEFAULT_HORIZON = 0.25
"""The share of the test time so far that is looked ahead, unless the user says otherwise."""


@dataclass(frozen=True, kw_only=True)
class ModelFigures:
    model: str
    rank: int | None
    status: str
    reason: str | None
    total_failures: float | None = None
    remaining_failures: float | None = None
    fraction_remaining: float | None = None
    operational_quality: float | None = None
    intensity: float | None = None
    mttf: float | None = None
    time_to_next_failure: float | None = None
    time_is_median: bool = False
    expected_failures: float | None = None
    reliability: float | None = None
    total_test_time: float | None = None
    """When every target is met, counted from the start of test."""
    additional_test_time: float | None = None
    target_date: datetime.date | None = None
    target_test_times: dict[str, float] = field(default_factory=dict)
    cheapest_release: CheapestRelease | None = None
    intervals: dict[str, Interval] = field(default_factory=dict)
    curve: FutureCurve | None = internal()


@dataclass(frozen=True, kw_only=True)
class Predictions(Result):
    """The figures beside `forecast` are from the same distribution; `models` has each one's own."""

    level: float
    horizon: float
    next_failures: float
    compression: float
    targets: dict[str, float]
    costs: Costs | None
    forecast: Forecast
    remaining: Range
    backlog: Range | None
    """The open faults after the horizon; None if nothing says how fast they are fixed."""
    fix_rate: float | None
    pace: float
    """This and `fix_rate` bear on the backlog alone."""
    intensity: Range
    time_to_next_failure: Range
    ready: Ready
    """The further test time until every target is met, with `open_faults` left open."""
    open_faults: float
    """The faults found and not yet fixed that count toward the target."""
    ready_once_fixed: Ready
    history: str
    cheapest_release: CheapestRelease | None
    like: Likeness | None
    field: Field | None
    models: tuple[ModelFigures, ...]
    """Best-ranked first."""
    is_about_the_field: bool = internal()
    """Whether nothing else was asked, so that the screen can leave the test's forecast out."""
    operation: Operation = internal()
    further_times: Array = internal()

    @property
    def curve(self) -> FutureCurve:
        """The forecast's. It is worked out only for those who ask."""
        return curve_by_forecast(self.forecast.posterior, self.further_times, self.operation)


@dataclass(frozen=True)
class _Asked:
    """The options, with their times on the data's clock."""

    horizon: float
    next_failures: float
    targets: Targets
    compression: float
    level: float
    costs: Costs | None
    operation: Operation


@quietly
def predict(
    study: Study,
    asked: PredictionOptions,
    like: Sequence[FailureData] = (),
    scenario: WhatIfOptions | None = None,
) -> Predictions:
    data, compression, level = with_earlier(study.data, like), asked.compression, asked.level
    in_the_field, scenario = field_of(data, asked.field, level), scenario or WhatIfOptions()
    costs = Costs.given(asked.test_cost, asked.fix_cost, asked.field_cost)
    horizon = DEFAULT_HORIZON * data.total_time * compression
    if asked.horizon is not None:
        horizon = time_ahead(asked.horizon, data, "--horizon", zero_allowed=False)
    targets = Targets.of(asked, data, horizon)
    posterior = Forecaster.helped_by(data.origin.earlier, data).posterior_of(data)
    ranking = rank_models(study)
    use = Operation.up_to(horizon, posterior, compression)
    question = _Asked(horizon, asked.next_failures, targets, compression, level, costs, use)
    ready = once_fixed = ready_of(targets.readiness_in(posterior), level)
    if targets.open_faults:
        once_fixed = ready_of(replace(targets, open_faults=0.0).readiness_in(posterior), level)
    backlog, what_if = BacklogForecast.of(posterior), what_if_of(scenario, data)
    rising = direction(laplace_factor(data)) == "decay"
    nothing_else = PredictionOptions(field=asked.field, level=level, ignore_open=asked.ignore_open)
    is_about_the_field = bool(in_the_field) and (asked, scenario) == (nothing_else, WhatIfOptions())
    warnings = data.origin.warnings
    if not is_about_the_field:
        for_ever = asked.target_remaining is not None
        warnings = (
            *ranking.warnings,
            *fixing_notes(backlog, what_if),
            *far_horizon_warnings(data, horizon / compression, "horizon"),
            *caveats(data, for_ever=for_ever, mission=True, rising=rising, hopeful=rising),
        )
    return Predictions(
        data=data,
        warnings=warnings + (in_the_field.warnings if in_the_field else ()),
        level=level,
        horizon=horizon,
        next_failures=asked.next_failures,
        compression=compression,
        targets=targets.values,
        costs=costs,
        forecast=forecast_of(posterior, horizon, level, compression=compression),
        remaining=remaining_range(posterior, level),
        backlog=open_after(backlog, horizon / compression, what_if, level),
        fix_rate=what_if.fix_rate,
        pace=what_if.pace,
        intensity=Range.over(posterior.intensity() / compression, level),
        time_to_next_failure=Range.over(
            posterior.time_to_failures(asked.next_failures) * compression, level
        ),
        ready=ready,
        open_faults=targets.open_faults,
        ready_once_fixed=once_fixed,
        history=data.origin.history,
        cheapest_release=cheapest_by_forecast(posterior, costs) if costs else None,
        like=posterior.likeness,
        field=in_the_field,
        is_about_the_field=is_about_the_field,
        models=tuple(
            _predicted(study, entry, question) for entry in tracked(ranking.models, "Predicting")
        ),
        operation=use,
        further_times=future_times(
            study, ready.median if in_sight(ready.median, data) else math.inf
        ),
    )


def _figures(prediction: ModelPrediction, seen: float, question: _Asked) -> dict[str, Array]:
    remaining, intensity = prediction.remaining(), prediction.intensity()
    fraction = remaining / (seen + remaining)
    return {
        "total_failures": seen + remaining,
        "remaining_failures": remaining,
        "fraction_remaining": fraction,
        "operational_quality": 1 - fraction,
        "intensity": intensity,
        "mttf": 1 / intensity,
        "time_to_next_failure": prediction.time_to_failures(question.next_failures),
        "expected_failures": prediction.failures_ahead(question.horizon),
        "reliability": prediction.reliability(question.horizon),
    }


def _predicted(study: Study, entry: ModelRank, question: _Asked) -> ModelFigures:
    if entry.rank is None:
        return ModelFigures(
            model=entry.model, rank=None, status=entry.status, reason=entry.reason, curve=None
        )
    data, fit = study.data, study.fitted[entry.model]
    prediction = prediction_of(study, entry.model, question.compression)
    best = _figures(prediction, data.failures, question)
    region = prediction_of(study, entry.model, question.compression, question.level)
    ranges = _figures(region, data.failures, question)
    intervals = {name: Interval.over(best[name], ranges[name]) for name in best}
    figures = {name: interval.estimate for name, interval in intervals.items()}
    further = question.targets.testing_by_model(prediction, figures["total_failures"])
    needed, now = max(further.values()), data.end
    return ModelFigures(
        model=entry.model,
        rank=entry.rank,
        status=entry.status,
        reason=fit.reason or _missing_figures(figures, needed) or _second_start(fit),
        **figures,
        time_is_median=prediction.uses_medians,
        total_test_time=now + needed,
        additional_test_time=needed,
        target_date=data.date_at(now + needed),
        target_test_times={name: now + time for name, time in further.items()},
        cheapest_release=cheapest_by_model(data, prediction, question.costs)
        if question.costs
        else None,
        intervals={name: intervals[name] for name in best if not math.isnan(figures[name])},
        curve=curve_by_model(study, prediction, needed, question.operation),
    )


def _missing_figures(figures: dict[str, float], needed: float) -> str | None:
    reasons = []
    if math.isinf(figures["total_failures"]):
        reasons.append("this model has no finite total")
    elif math.isinf(figures["time_to_next_failure"]):
        reasons.append("it expects fewer further failures than were asked about")
    if math.isinf(needed):
        reasons.append("it never reaches the target")
    return "; ".join(reasons) or None


def _second_start(fit: Fit | Blend) -> str | None:
    if isinstance(fit, Blend) or fit.timing.s == fit.s:
        return None
    return (
        f"its time to the next failure is fitted with s = {fit.timing.s}, and its other figures "
        f"with s = {fit.s}"
    )
