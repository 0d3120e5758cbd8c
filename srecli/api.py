"""The functions behind the commands of the same names. `srecli.__all__` lists the public ones."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from srecli.options import DataOptions, Duration
from srecli.questions import Criteria, Modelling, Question, Scenario, as_keywords

# Each function imports its own analysis, so that a command waits for no other's.
if TYPE_CHECKING:
    from srecli.analysis.growth.compare import Comparison, Histories
    from srecli.analysis.growth.trend import Trend
    from srecli.analysis.prediction.estimates import Fits
    from srecli.analysis.prediction.predictions import Predictions
    from srecli.analysis.release.backtest import Backtest
    from srecli.analysis.release.decision import Decision
    from srecli.analysis.release.track import Track
    from srecli.data.durations import Moment
    from srecli.data.failures import FailureData
    from srecli.ranking.order import Ranking

    Earlier = Sequence[FailureData]

File = str | os.PathLike[str]


def read(file: File | Sequence[File], **options: Any) -> FailureData:
    """Read a path, ``-`` or ``sample:NAME``. The data options are keywords: ``quiet_time="8h"``.

    With ``pool=True``, `file` may be a list of the parts of one export.
    """
    from srecli.formats import reader

    files = [file] if isinstance(file, str | os.PathLike) else file
    return reader.read([os.fspath(each) for each in files], DataOptions(**options))


def trend(data: FailureData, *, significance: float = 0.05) -> Trend:
    """Test for reliability growth."""
    from srecli.analysis.growth.trend import assess_trend

    return assess_trend(data, significance)


def compare(histories: Histories, *, baseline: str | None = None, level: float = 0.9) -> Comparison:
    """Compare data from `read` at equal age: a list, or a dictionary that names each one."""
    from srecli.analysis.growth import compare as comparing

    return comparing.compare(histories, baseline, level)


@as_keywords(modelling=Modelling)
def fit(
    data: FailureData, *, level: float = 0.9, s_table: bool = False, modelling: Modelling
) -> Fits:
    """Fit each model by maximum likelihood, with intervals and a goodness-of-fit test."""
    from srecli.analysis.prediction.estimates import estimate_models
    from srecli.ranking.study import Study

    return estimate_models(Study(data, **vars(modelling), combining=False), level, s_table=s_table)


@as_keywords(modelling=Modelling)
def rank(
    data: FailureData,
    *,
    first_fit: int | None = None,
    fit_significance: float = 0.05,
    by: str | Sequence[str] = "neg_log_pl",
    weights: str | Sequence[float] | None = None,
    modelling: Modelling,
) -> Ranking:
    """Rank the models by how well they predicted each next row."""
    from srecli.ranking.order import rank_models
    from srecli.ranking.study import Study

    study = Study(data, **vars(modelling), first_fit=first_fit)
    return rank_models(study, fit_significance=fit_significance, by=by, weights=weights)


@as_keywords(asked=Question, scenario=Scenario, modelling=Modelling)
def predict(
    data: FailureData,
    *,
    asked: Question,
    like: Earlier = (),
    scenario: Scenario,
    modelling: Modelling,
) -> Predictions:
    """Predict failures, reliability, and the test time that each target takes."""
    from srecli.analysis.prediction import predictions
    from srecli.ranking.study import Study

    return predictions.predict(Study(data, **vars(modelling)), asked, like, scenario)


@as_keywords(criteria=Criteria, scenario=Scenario, modelling=Modelling)
def decide(
    data: FailureData,
    *,
    criteria: Criteria,
    deadline: Moment | None = None,
    scenario: Scenario,
    like: Earlier = (),
    modelling: Modelling,
) -> Decision:
    """Give the verdict: fewer than `rc` failures left, and none expected within `tm`."""
    from srecli.analysis.release import decision

    return decision.decide(data, criteria, modelling, deadline, like, scenario)


@as_keywords(criteria=Criteria, scenario=Scenario, modelling=Modelling)
def track(
    data: FailureData,
    *,
    criteria: Criteria,
    every: Duration | None = None,
    deadline: Moment | None = None,
    scenario: Scenario,
    like: Earlier = (),
    modelling: Modelling,
) -> Track:
    """What `decide` would have said at each look, from what was known by then."""
    from srecli.analysis.release import decision
    from srecli.analysis.release.track import track_of

    return track_of(decision.decide(data, criteria, modelling, deadline, like, scenario), every)


@as_keywords(modelling=Modelling)
def backtest(
    data: FailureData,
    *,
    at: Sequence[Duration] = (),
    horizon: Duration | None = None,
    like: Earlier = (),
    modelling: Modelling,
    **criteria: Any,
) -> Backtest:
    """Predict and decide from early parts of the data. Not exported: its shape may change."""
    from srecli.analysis.release import backtest as backtesting

    usual = "remaining" if criteria.get("tm") is None else "both"
    criteria["require"] = criteria.get("require") or usual
    return backtesting.backtest(data, Criteria(**criteria), modelling, at, horizon, like)
