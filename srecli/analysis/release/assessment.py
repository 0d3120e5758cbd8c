"""Each release criterion as the forecast and the ranked models see it, side by side."""

import datetime
import math
from dataclasses import dataclass

from srecli.analysis.on_demand import on_demand
from srecli.analysis.prediction.estimates import Interval
from srecli.analysis.prediction.model_prediction import prediction_of
from srecli.analysis.release.criteria.base import Criterion, ModelledCriterion
from srecli.analysis.release.verdict import Judgement
from srecli.data.faults import OpenFault
from srecli.data.result import internal
from srecli.forecast.figures import Range
from srecli.forecast.readiness import chance_now
from srecli.models.numerics import quietly


@dataclass(frozen=True, kw_only=True)
class CriterionForecast(Range):
    chance: float | None
    """That this criterion is truly met."""


@dataclass(frozen=True, kw_only=True)
class CriterionResult:
    """One required criterion, of any kind."""

    name: str
    severities: tuple[int, ...] | None
    limit: float
    met: bool
    """Whether it would pass by itself: its chance is high enough, and the models agree."""
    forecast: CriterionForecast
    open_faults: float
    """Those that `forecast` and `value` include."""
    criterion: Criterion = internal()
    judgement: Judgement = internal()

    @on_demand
    def model(self) -> str | None:
        """The one that gives the best models' median. None where no model speaks to it."""
        opinion = self.judgement.opinion(self.criterion)
        return opinion.model if opinion else None

    @on_demand
    def value(self) -> float | None:
        opinion = self.judgement.opinion(self.criterion)
        return opinion.value if opinion else None

    @on_demand
    def met_by_models(self) -> bool | None:
        opinion = self.judgement.opinion(self.criterion)
        return opinion.met if opinion else None


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """A criterion on all severities, with all that the models say of it."""

    model: str | None = None
    value: float | None = None
    """What was judged: the estimate or its bound under --confidence, and the open faults."""
    limit: float | None
    rcm: float | None = None
    region: str | None = None
    met: bool | None = None
    required: bool
    forecast: CriterionForecast
    open_faults: float
    """Those that `value` and `forecast` include. `interval` and `others` include none."""
    total_test_time: float | None = None
    additional_test_time: float | None = None
    target_date: datetime.date | None = None
    reason: str | None = None
    interval: Interval | None = None
    panel: tuple[str, ...] = ()
    others: dict[str, float] | None = None
    """The same figure from each of the other models."""


def results_of(judgement: Judgement) -> tuple[CriterionResult, ...]:
    return tuple(_result(criterion, judgement) for criterion in judgement.done.required)


def open_reports(judgement: Judgement) -> tuple[OpenFault, ...]:
    faults = judgement.data.faults
    return faults.open_reports() if faults else ()


def _result(criterion: Criterion, judgement: Judgement) -> CriterionResult:
    forecast = forecast_on(criterion, judgement)
    likely = (forecast.chance or 0.0) >= judgement.criteria.needed_chance
    shown = not (criterion.needs_history and judgement.thin)
    return CriterionResult(
        name=criterion.name,
        severities=criterion.severities,
        limit=criterion.limit,
        met=likely and shown and judgement.met_by_models(criterion),
        forecast=forecast,
        open_faults=criterion.open_faults,
        criterion=criterion,
        judgement=judgement,
    )


@quietly
def forecast_on(criterion: Criterion, judgement: Judgement) -> CriterionForecast:
    posterior, chance = judgement.posterior, None
    if not math.isnan(criterion.limit):
        chance = chance_now(posterior, [criterion.condition(criterion.open_faults)])
    figure = criterion.by_forecast(posterior, judgement.criteria.level)
    return CriterionForecast(**vars(figure.plus(criterion.open_faults)), chance=chance)


def assessment_of(criterion: ModelledCriterion, judgement: Judgement) -> Assessment:
    study, ranked, criteria = judgement.study, judgement.ranking.names, judgement.criteria
    limit = None if math.isnan(criterion.limit) else criterion.limit
    forecast, opinion = forecast_on(criterion, judgement), judgement.opinion(criterion)
    if opinion is None:
        return Assessment(
            limit=limit,
            required=criterion.required,
            forecast=forecast,
            open_faults=criterion.open_faults,
            reason="no model could be fitted",
        )
    estimates = {
        n: criterion.by_model(prediction_of(study, n, criterion.compression)) for n in ranked
    }
    region = prediction_of(study, opinion.model, criterion.compression, criteria.level)
    judged, rcm = opinion.prediction, criterion.risk(opinion.value)
    further = reached = None
    if limit is not None:
        further = judged.testing_until(lambda after: criterion.met_by_model(judged, after))
        reached = study.data.end + further
    return Assessment(
        model=opinion.model,
        value=opinion.value,
        limit=limit,
        rcm=limit and rcm,
        region=None if limit is None else region_of(rcm),
        met=None if limit is None else opinion.met,
        required=criterion.required,
        forecast=forecast,
        open_faults=criterion.open_faults,
        total_test_time=reached,
        additional_test_time=further,
        target_date=study.data.date_at(reached),
        reason=criterion.remark(opinion.value, judged),
        interval=Interval.over(estimates.pop(opinion.model), criterion.by_model(region)),
        panel=opinion.panel,
        others={name: float(figure[0]) for name, figure in estimates.items()},
    )


def region_of(rcm: float) -> str:
    return "DESIRED" if rcm < 0 else "NEUTRAL" if rcm == 0 else "CRITICAL"
