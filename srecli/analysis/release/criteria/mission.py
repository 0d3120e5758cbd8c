"""--tm: the time to the next failure is longer than the mission."""

import math
from dataclasses import dataclass
from typing import Self

from srecli.analysis.prediction.model_prediction import ModelPrediction
from srecli.analysis.release.criteria.base import ModelledCriterion
from srecli.analysis.release.later_data import LaterData
from srecli.data.durations import length_of
from srecli.data.failures import Array, FailureData
from srecli.forecast.figures import Range
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.readiness import Condition, Outlasts
from srecli.questions import Criteria


@dataclass(frozen=True, kw_only=True, eq=False)
class TimeToNextFailure(ModelledCriterion):
    """The time in which one failure is expected."""

    name, label = "mission", "time to next failure"
    quantity, bound = "time", "over"

    @property
    def title(self) -> str:
        return "Average time to a failure"

    @classmethod
    def from_options(cls, options: Criteria, data: FailureData) -> list[Self]:
        tm = math.nan if options.tm is None else length_of(options.tm, data, "--tm")
        required = options.limits_mission
        return [cls(data=data, limit=tm, required=required, compression=options.compression)]

    def by_forecast(self, posterior: PosteriorPaths, level: float) -> Range:
        return Range.over(posterior.time_to_failures() * self.compression, level)

    def condition(self, open_faults: float = 0.0) -> Condition:
        return Outlasts(self.limit / self.compression)

    def is_refuted_by(self, later: LaterData) -> bool:
        return later.failures_in(self.limit / self.compression) > 0

    def remark(self, value: float, prediction: ModelPrediction) -> str | None:
        if prediction.uses_medians:
            return "this is a median: the model's gaps have no mean"
        if math.isinf(value):
            return "no further failure is expected"
        return "--tm was not given" if math.isnan(self.limit) else None

    def by_model(self, prediction: ModelPrediction) -> Array:
        return prediction.time_to_failures(1)

    def met_by_model(self, prediction: ModelPrediction, after: Array) -> Array:
        return prediction.outlasts(self.limit, after)

    def risk(self, value: float) -> float:
        return 1 - value / self.limit
