"""The keys `remaining`, `mission` and `reliability` of a decision, as scripts depend on them.

They restate a `CriterionResult`, and nothing else in srecli reads them. Their `met` is the models'
word alone, which is called `met_by_models` everywhere else.
"""

import datetime
import math
from dataclasses import dataclass, replace

from srecli.analysis.prediction.estimates import Interval
from srecli.analysis.prediction.model_prediction import prediction_of
from srecli.analysis.release.assessment import CriterionForecast, CriterionResult
from srecli.analysis.release.criteria.base import ModelledCriterion


@dataclass(frozen=True, kw_only=True)
class ReleasedKeys:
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


def released_keys(result: CriterionResult) -> ReleasedKeys:
    criterion, judgement, panel = result.criterion, result.judgement, result.panel
    assert isinstance(criterion, ModelledCriterion)
    keys = ReleasedKeys(
        limit=None if math.isnan(result.limit) else result.limit,
        required=criterion.required,
        forecast=result.forecast,
        open_faults=result.open_faults,
    )
    if panel is None:
        return replace(keys, reason="no model could be fitted")
    study, data, compression = judgement.study, judgement.data, criterion.compression
    estimates = {
        name: criterion.by_model(prediction_of(study, name, compression))
        for name in judgement.ranking.names
    }
    over_the_region = prediction_of(study, panel.model, compression, judgement.criteria.level)
    keys = replace(
        keys,
        model=panel.model,
        value=panel.value,
        reason=criterion.remark(panel.value, panel.prediction),
        interval=Interval.over(estimates.pop(panel.model), criterion.by_model(over_the_region)),
        panel=panel.members,
        others={name: float(figure[0]) for name, figure in estimates.items()},
    )
    if (further := result.testing_by_models) is None:
        return keys
    return replace(
        keys,
        rcm=result.risk,
        region=result.region,
        met=result.met_by_models,
        total_test_time=data.end + further,
        additional_test_time=further,
        target_date=data.date_at(data.end + further),
    )
