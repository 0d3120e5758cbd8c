"""--reliability: a mission runs without a failure with at least this chance."""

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
from srecli.forecast.readiness import Condition, Reliable
from srecli.questions import Criteria


@dataclass(frozen=True, kw_only=True, eq=False)
class MissionReliability(ModelledCriterion):
    """The chance of no failure in a mission."""

    name, label = "reliability", "mission reliability"
    quantity, bound = "chance", "over"

    mission: float

    @classmethod
    def from_options(cls, options: Criteria, data: FailureData) -> list[Self]:
        if options.reliability is None or options.tm is None:
            return []
        tm, compression = length_of(options.tm, data, "--tm"), options.compression
        return [cls(data=data, limit=options.reliability, compression=compression, mission=tm)]

    @property
    def span(self) -> float:
        return self.mission / self.compression

    def by_forecast(self, posterior: PosteriorPaths, level: float) -> Range:
        return Range.over(posterior.reliability(self.mission / self.compression), level)

    def condition(self, open_faults: float = 0.0) -> Condition:
        return Reliable(self.mission / self.compression, self.limit)

    def is_refuted_by(self, later: LaterData) -> bool:
        return later.failures_in(self.mission / self.compression) > 0

    def by_model(self, prediction: ModelPrediction) -> Array:
        return prediction.reliability(self.mission)

    def met_by_model(self, prediction: ModelPrediction, after: Array) -> Array:
        return prediction.expected_failures(self.mission, after) < -math.log(self.limit)

    def risk(self, value: float) -> float:
        return (1 - value) / (1 - self.limit) - 1
