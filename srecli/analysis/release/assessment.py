"""Each release criterion as the ranked models and the forecast see it, side by side."""

import datetime
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from srecli.analysis.prediction.estimates import Interval
from srecli.analysis.prediction.model_prediction import ModelPrediction, prediction_of
from srecli.analysis.release.requirement import Measure
from srecli.data.failures import Array
from srecli.forecast.figures import Range
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.readiness import chance_now
from srecli.questions import Criteria
from srecli.ranking.study import Study

PANEL = 5
"""This many of the best-ranked models speak to a criterion."""
_SAME_FIT = 1e-4


@dataclass(frozen=True)
class Opinion:
    """The median of the panel, and the model that gives it."""

    model: str
    value: float
    met: bool
    panel: tuple[str, ...]
    prediction: ModelPrediction


@dataclass(frozen=True, kw_only=True)
class CriterionForecast(Range):
    chance: float | None
    """That this criterion is truly met."""


@dataclass(frozen=True, kw_only=True)
class Criterion:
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


def opinion_on(
    measure: Measure, study: Study, ranked: list[str], confidence: float | None = None
) -> Opinion | None:
    able = [name for name in ranked if study.fitted[name].finite or not measure.needs_a_total]
    panel = tuple(islice(_distinct(study, able or ranked), PANEL))
    if not panel:
        return None
    level = None if confidence is None else 2 * confidence - 1
    predictions = {name: prediction_of(study, name, measure.compression, level) for name in panel}
    sign = 1 if measure.less_is_better else -1
    gloom = {name: float(np.max(sign * measure.by_model(predictions[name]))) for name in panel}
    # With an even number this is the less hopeful; of equals, the best-ranked is named.
    median = np.sort(list(gloom.values()))[len(panel) // 2]
    name = next((name for name in panel if gloom[name] == median), panel[0])
    value = sign * float(median) + measure.open_faults
    return Opinion(name, value, measure.risk(value) < 0, panel, predictions[name])


def _distinct(study: Study, names: list[str]) -> Iterator[str]:
    """Models that expect the same, soon and late, gave the same fit."""
    seen: list[Array] = []
    for name in names:
        horizons = study.data.total_time * np.array([[0.1], [2.0]])
        expected = prediction_of(study, name, 1.0).expected_failures(horizons)
        if not any(np.allclose(expected, other, _SAME_FIT, 0) for other in seen):
            seen.append(expected)
            yield name


def forecast_on(measure: Measure, posterior: PosteriorPaths, level: float) -> CriterionForecast:
    chance = None
    if not math.isnan(measure.limit):
        chance = chance_now(posterior, [measure.condition(measure.open_faults)])
    figure = measure.by_forecast(posterior, level).plus(measure.open_faults)
    return CriterionForecast(**vars(figure), chance=chance)


def criterion_of(
    measure: Measure, study: Study, ranked: list[str], posterior: PosteriorPaths, criteria: Criteria
) -> Criterion:
    limit = None if math.isnan(measure.limit) else measure.limit
    forecast = forecast_on(measure, posterior, criteria.level)
    opinion = opinion_on(measure, study, ranked, criteria.confidence)
    if opinion is None:
        return Criterion(
            limit=limit,
            required=measure.required,
            forecast=forecast,
            open_faults=measure.open_faults,
            reason="no model could be fitted",
        )
    estimates = {n: measure.by_model(prediction_of(study, n, measure.compression)) for n in ranked}
    region = prediction_of(study, opinion.model, measure.compression, criteria.level)
    judged, rcm = opinion.prediction, measure.risk(opinion.value)
    further = reached = None
    if limit is not None:
        further = judged.testing_until(lambda after: measure.met_by_model(judged, after))
        reached = study.data.end + further
    return Criterion(
        model=opinion.model,
        value=opinion.value,
        limit=limit,
        rcm=limit and rcm,
        region=None if limit is None else _region(rcm),
        met=None if limit is None else opinion.met,
        required=measure.required,
        forecast=forecast,
        open_faults=measure.open_faults,
        total_test_time=reached,
        additional_test_time=further,
        target_date=study.data.date_at(reached),
        reason=measure.remark(opinion.value, judged),
        interval=Interval.over(estimates.pop(opinion.model), measure.by_model(region)),
        panel=opinion.panel,
        others={name: float(figure[0]) for name, figure in estimates.items()},
    )


def _region(rcm: float) -> str:
    return "DESIRED" if rcm < 0 else "NEUTRAL" if rcm == 0 else "CRITICAL"
