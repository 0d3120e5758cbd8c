"""The result of `backtest`: what srecli would have said earlier, against what then happened."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from srecli.analysis.prediction.model_prediction import prediction_of
from srecli.analysis.prediction.predictions import DEFAULT_HORIZON
from srecli.analysis.release.assessment import CriterionResult, open_reports, results_of
from srecli.analysis.release.decision import further_testing
from srecli.analysis.release.later_data import LaterData
from srecli.analysis.release.verdict import Judgement
from srecli.data.cuts import ROUNDING, span
from srecli.data.doubts import Doubt
from srecli.data.durations import length_of, point_in_time, times_between
from srecli.data.failures import FailureData
from srecli.data.faults import OpenFault
from srecli.data.releases import with_earlier
from srecli.data.result import Result
from srecli.errors import InputError
from srecli.forecast.counts import Counts
from srecli.forecast.figures import Range, ready_of, remaining_range, wait_range
from srecli.forecast.forecaster import Forecaster
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.readiness import FewerThan, Readiness
from srecli.limits import limit_on_all
from srecli.models.numerics import quietly
from srecli.options import Duration, Moment
from srecli.progress import tracked
from srecli.questions import USUAL_RC, Criteria, Modelling
from srecli.ranking.study import Study, studies_of

USUAL_CUTS = (0.5, 0.6, 0.7, 0.8)
FORECAST = "forecast"


@dataclass(frozen=True)
class CountInterval:
    low: float
    high: float


@dataclass(frozen=True, kw_only=True)
class ModelAtCut:
    """What one model predicted at a cut."""

    model: str
    rank: int | None
    predicted: float
    interval: CountInterval
    held: bool
    remaining_failures: float
    time_to_next_failure: float
    time_to_target: float
    """The further test time until fewer than `rc` failures are left to find."""
    mean_relative_error: float


@dataclass(frozen=True)
class Timing:
    """A further test time as the forecast had it, and as it turned out."""

    predicted: float
    low: float
    high: float
    actual: float
    reason: str | None


@dataclass(frozen=True, kw_only=True)
class Cut:
    at: float
    date: datetime.date | None
    failures: float
    horizon: float
    actual: float
    later_failures: float
    """All the failures after the cut, to the end of the data."""
    predicted: float
    interval: CountInterval
    held: bool
    remaining: Range
    """The forecast of the failures not yet found, of which `later_failures` are a part."""
    next_failure: Timing
    """The typical wait, and the range of a single one."""
    target: Timing
    mean_relative_error: float
    verdict: str
    chance: float
    criteria: tuple[CriterionResult, ...]
    doubts: tuple[Doubt, ...]
    open_faults: float | None
    refuted: bool | None
    """For a RELEASE, whether the later failures broke a required criterion."""
    additional_test_time: float | None
    reason: str | None
    models: tuple[ModelAtCut, ...]


@dataclass(frozen=True)
class Accuracy:
    """How well one model, or the forecast, predicted the failures in the horizons."""

    model: str
    cuts: int
    held: int
    mean_error: float
    """Predicted less actual: above 0 is pessimistic."""
    mean_absolute_error: float
    interval_score: float
    mean_relative_error: float
    """In the failures so far, from each cut to the end of the data."""


@dataclass(frozen=True, kw_only=True)
class Summary:
    cuts: int
    releases: int
    refuted: int
    forecast: Accuracy
    models: tuple[Accuracy, ...]
    """Best interval score first."""


@dataclass(frozen=True, kw_only=True)
class Backtest(Result):
    level: float
    rc: float
    tm: float | None
    require: str
    criteria: tuple[CriterionResult, ...]
    """These, the doubts and the open reports are those at the end of the data."""
    doubts: tuple[Doubt, ...]
    open: tuple[OpenFault, ...]
    history: str
    cuts: tuple[Cut, ...]
    summary: Summary


def interval_score(low: float, high: float, actual: float, level: float) -> float:
    """Width plus a penalty for a miss, on ln(1 + count). It is proper, and lower is better."""
    low, high, actual = np.log1p([low, high, actual])
    return float(high - low + 2 / (1 - level) * max(low - actual, actual - high, 0))


@quietly
def backtest(
    data: FailureData,
    criteria: Criteria,
    modelling: Modelling,
    at: Sequence[Moment] = (),
    horizon: Duration | None = None,
    like: Sequence[FailureData] = (),
) -> Backtest:
    ahead = None if horizon is None else length_of(horizon, data, "--horizon")
    data = with_earlier(data, like)
    forecaster = Forecaster.helped_by(data.origin.earlier, data)
    now = Judgement(Study(data, **vars(modelling)), criteria, modelling, forecaster)
    tm = now.done.tm
    studies = studies_of(_early_parts(data, at), **vars(modelling))
    cuts = [
        _cut(data, Judgement(study, criteria, modelling, forecaster), ahead)
        for study in tracked(studies, "Testing each cut")
    ]
    calls: dict[str, list[tuple[ModelAtCut | Cut, float]]] = {}
    for cut in cuts:
        calls.setdefault(FORECAST, []).append((cut, cut.actual))
        for call in cut.models:
            calls.setdefault(call.model, []).append((call, cut.actual))
    records = {name: _accuracy(name, made, criteria.level) for name, made in calls.items()}
    summary = Summary(
        cuts=len(cuts),
        releases=sum(cut.verdict == "RELEASE" for cut in cuts),
        refuted=sum(bool(cut.refuted) for cut in cuts),
        forecast=records.pop(FORECAST),
        models=tuple(sorted(records.values(), key=lambda r: (-r.cuts, round(r.interval_score, 6)))),
    )
    return Backtest(
        data=data,
        warnings=now.doubts.among(data.origin.warnings),
        level=criteria.level,
        rc=_rc(criteria),
        tm=tm,
        require=criteria.require,
        criteria=results_of(now),
        doubts=now.doubts.standing,
        open=open_reports(now),
        history=data.origin.history,
        cuts=tuple(cuts),
        summary=summary,
    )


def _early_parts(data: FailureData, at: Sequence[Moment]) -> list[FailureData]:
    first = data.start + (data.lengths[0] if data.kind == "counts" else 0.0)
    end, slack = data.end, ROUNDING * data.total_time
    times = [point_in_time(time, data, "--at") for time in at]
    for time, given in zip(times, at, strict=True):
        if not max(first - slack, data.start + slack) < time < end - slack:
            raise InputError(
                f"--at {given} leaves nothing to fit or nothing to predict",
                f"Choose a test time {times_between(data, first, end)}",
            )
    if data.kind == "counts" and data.rows < 2:
        raise InputError("one interval cannot be cut in two", "Give a longer history")
    times = times or [max(data.start + share * data.total_time, first) for share in USUAL_CUTS]
    parts = [span(data, until=time) for time in sorted(times)]
    return list({part.total_time: part for part in parts}.values())


def _cut(data: FailureData, then: Judgement, horizon: float | None) -> Cut:
    study, early, criteria = then.study, then.study.data, then.criteria
    now = early.end
    reach = horizon or DEFAULT_HORIZON * early.total_time
    if data.kind == "counts":
        reach = max(reach, data.lengths[early.rows])
    ahead = span(data, until=now + reach)
    horizon, actual = ahead.total_time - early.total_time, ahead.failures - early.failures

    later, posterior = LaterData(data, early), then.posterior

    def call(name: str, rank: int | None) -> ModelAtCut:
        prediction = prediction_of(study, name, 1.0)
        expected = float(prediction.failures_ahead(horizon)[0])
        low, _, high = Counts.poisson(expected).central(criteria.level)
        return ModelAtCut(
            model=name,
            rank=rank,
            predicted=expected,
            interval=CountInterval(low, high),
            held=low <= actual <= high,
            remaining_failures=float(prediction.remaining()[0]),
            time_to_next_failure=float(prediction.time_to_failures(1)[0]),
            time_to_target=prediction.testing_until(
                lambda t: prediction.remaining(t) < _rc(criteria)
            ),
            mean_relative_error=later.relative_error(prediction.expected_failures),
        )

    low, predicted, high = posterior.failures_in(horizon).central(criteria.level)
    return Cut(
        at=now,
        date=data.date_at(now),
        failures=early.failures,
        horizon=horizon,
        actual=actual,
        later_failures=later.later_failures,
        predicted=predicted,
        interval=CountInterval(low, high),
        held=low <= actual <= high,
        remaining=remaining_range(posterior, criteria.level),
        next_failure=_next_failure(posterior, later, criteria.level),
        target=_target(posterior, later, criteria),
        mean_relative_error=later.relative_error(
            lambda t: np.median(posterior.expected(t), axis=0)
        ),
        verdict=then.verdict,
        chance=then.chance,
        criteria=results_of(then),
        doubts=then.doubts.standing,
        open_faults=early.open_faults,
        refuted=_refuted(then, later) if then.verdict == "RELEASE" else None,
        additional_test_time=further_testing(then),
        reason=None if study.fitted else "no model could be fitted",
        models=tuple(call(entry.model, entry.rank) for entry in then.ranking.ranked),
    )


def _next_failure(posterior: PosteriorPaths, later: LaterData, level: float) -> Timing:
    typical, one = (
        Range.over(posterior.time_to_failures(), level).median,
        wait_range(posterior, level),
    )
    actual = later.time_to_next_failure
    reason = "no further failure came" if math.isinf(actual) else one.reason
    return Timing(typical, one.low, one.high, actual, reason)


def _target(posterior: PosteriorPaths, later: LaterData, criteria: Criteria) -> Timing:
    ready = ready_of(Readiness(posterior, [FewerThan(_rc(criteria))]), criteria.level)
    actual = later.time_until_fewer_than(_rc(criteria))
    return Timing(ready.median, ready.low, ready.high, actual, ready.reason)


def _rc(criteria: Criteria) -> float:
    """The limit on the failures of all severities, toward which the times to go are measured."""
    return limit_on_all(criteria.rc, "--rc", USUAL_RC)


def _refuted(then: Judgement, later: LaterData) -> bool:
    return any(criterion.is_refuted_by(later) for criterion in then.done.required)


def _accuracy(name: str, calls: list[tuple[ModelAtCut | Cut, float]], level: float) -> Accuracy:
    errors = np.array([call.predicted - actual for call, actual in calls])
    scores = [interval_score(c.interval.low, c.interval.high, actual, level) for c, actual in calls]
    return Accuracy(
        name,
        len(calls),
        sum(call.held for call, _ in calls),
        float(errors.mean()),
        float(np.abs(errors).mean()),
        float(np.mean(scores)),
        float(np.mean([call.mean_relative_error for call, _ in calls])),
    )
