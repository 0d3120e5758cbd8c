"""The functions behind the commands of the same names. `srecli.__all__` lists the public ones."""

import os
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from srecli.analysis import backtest as backtesting
from srecli.analysis import decision
from srecli.analysis.cost import Costs
from srecli.analysis.estimates import Fits, estimate_models
from srecli.analysis.prediction import Predictions, predict_models
from srecli.analysis.ranking import CRITERIA, Ranking, rank_models
from srecli.analysis.study import Study
from srecli.analysis.trend import Trend, assess_trend
from srecli.data.failures import FailureData
from srecli.formats import reader
from srecli.options import DataOptions, Duration

Models = str | Iterable[str]


def read(file: str | os.PathLike[str], **options: Any) -> FailureData:
    """Read a path, ``-`` or ``sample:NAME``. The data options are keywords: ``quiet_time="8h"``."""
    return reader.read(os.fspath(file), DataOptions(**options))


def trend(data: FailureData, *, significance: float = 0.05) -> Trend:
    """Test for reliability growth."""
    return assess_trend(data, significance)


def fit(
    data: FailureData,
    *,
    models: Models = "all",
    level: float = 0.9,
    s: int | str = "auto",
    fix_probability: float = 1.0,
    s_table: bool = False,
) -> Fits:
    """Fit each model by maximum likelihood, with intervals and a goodness-of-fit test."""
    study = Study(data, models, s=s, fix_probability=fix_probability, combining=False)
    return estimate_models(study, level, s_table=s_table)


def rank(
    data: FailureData,
    *,
    models: Models = "all",
    first_fit: int | None = None,
    fit_significance: float = 0.05,
    by: str | Sequence[str] = CRITERIA,
    weights: str | Sequence[float] | None = None,
    s: int | str = "auto",
    fix_probability: float = 1.0,
) -> Ranking:
    """Rank the models by how well they predicted each next row."""
    study = Study(data, models, s=s, fix_probability=fix_probability, first_fit=first_fit)
    return rank_models(study, fit_significance=fit_significance, by=by, weights=weights)


def predict(
    data: FailureData,
    *,
    models: Models = "all",
    horizon: Duration | None = None,
    next_failures: int = 1,
    target_remaining: float | None = None,
    target_quality: float | None = None,
    target_intensity: float | None = None,
    target_mttf: Duration | None = None,
    test_cost: float | None = None,
    fix_cost: float | None = None,
    field_cost: float | None = None,
    compression: float = 1.0,
    level: float = 0.9,
    s: int | str = "auto",
    fix_probability: float = 1.0,
) -> Predictions:
    """Predict failures, reliability, and the test time that each target takes."""
    return predict_models(
        Study(data, models, s=s, fix_probability=fix_probability),
        horizon=horizon,
        next_failures=next_failures,
        target_remaining=target_remaining,
        target_quality=target_quality,
        target_intensity=target_intensity,
        target_mttf=target_mttf,
        costs=Costs.given(test_cost, fix_cost, field_cost),
        compression=compression,
        level=level,
    )


def decide(
    data: FailureData,
    *,
    rc: float = 1.0,
    tm: Duration | None = None,
    require: str = "both",
    models: Models = "all",
    confidence: float | None = None,
    compression: float = 1.0,
    level: float = 0.9,
    s: int | str = "auto",
    fix_probability: float = 1.0,
) -> decision.Decision:
    """Give the verdict: fewer than `rc` failures left, and none expected within `tm`."""
    need = decision.requirement(
        data,
        rc=rc,
        tm=tm,
        require=require,
        compression=compression,
        confidence=confidence,
        level=level,
    )
    return decision.decide(Study(data, models, s=s, fix_probability=fix_probability), need)


def backtest(
    data: FailureData,
    *,
    at: Sequence[Duration] = (),
    horizon: Duration | None = None,
    require: str | None = None,
    tm: Duration | None = None,
    models: Models = "all",
    s: int | str = "auto",
    fix_probability: float = 1.0,
    **criteria: Any,
) -> backtesting.Backtest:
    """Predict and decide from early parts of the data. Not exported: its shape may change."""
    require = require or ("remaining" if tm is None else "both")
    need = decision.requirement(data, require=require, tm=tm, **criteria)
    study_of = partial(Study, models=models, s=s, fix_probability=fix_probability)
    return backtesting.backtest(data, study_of, need, at, horizon)
