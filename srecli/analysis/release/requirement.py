"""What a release must meet, as the models and the forecast each measure it."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

from srecli.analysis.prediction.model_prediction import ModelPrediction
from srecli.data.durations import length_of
from srecli.data.failures import Array, FailureData
from srecli.forecast import readiness
from srecli.forecast.figures import Range, remaining_range
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.readiness import Condition
from srecli.questions import Criteria


@dataclass(frozen=True, kw_only=True)
class Measure(ABC):
    """One criterion. Its times are operating time, of which `compression` units match one."""

    limit: float
    """NaN if none was given."""
    required: bool
    compression: float
    open_faults: float = 0.0
    """Those that count against it."""
    less_is_better = False

    @property
    def needs_a_total(self) -> bool:
        return False

    def remark(self, value: float, prediction: ModelPrediction) -> str | None:
        """What needs saying about a model's figure."""
        return None

    @abstractmethod
    def by_model(self, prediction: ModelPrediction) -> Array: ...

    @abstractmethod
    def met_by_model(self, prediction: ModelPrediction, after: Array) -> Array:
        """After further testing, by when the open faults are fixed."""

    @abstractmethod
    def risk(self, value: float) -> float:
        """Schneidewind's risk criterion metric: below 0 the criterion is met."""

    @abstractmethod
    def by_forecast(self, posterior: PosteriorPaths, level: float) -> Range: ...

    @abstractmethod
    def condition(self, open_faults: float = 0.0) -> Condition: ...


@dataclass(frozen=True, kw_only=True)
class RemainingFailures(Measure):
    life: float
    less_is_better = True

    @property
    def needs_a_total(self) -> bool:
        return math.isinf(self.life)

    def remark(self, value: float, prediction: ModelPrediction) -> str | None:
        return "the remaining failures are unbounded" if math.isinf(value) else None

    def by_model(self, prediction: ModelPrediction, after: Array | float = 0.0) -> Array:
        if self.needs_a_total:
            return prediction.remaining(after)
        return prediction.expected_failures(self.life, after)

    def met_by_model(self, prediction: ModelPrediction, after: Array) -> Array:
        return self.by_model(prediction, after) < self.limit

    def risk(self, value: float) -> float:
        return value / self.limit - 1

    def by_forecast(self, posterior: PosteriorPaths, level: float, after: float = 0.0) -> Range:
        return remaining_range(posterior, level, self.life / self.compression, after)

    def condition(self, open_faults: float = 0.0) -> Condition:
        return readiness.FewerThan(self.limit - open_faults, self.life / self.compression)


@dataclass(frozen=True, kw_only=True)
class TimeToNextFailure(Measure):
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

    def by_forecast(self, posterior: PosteriorPaths, level: float) -> Range:
        return Range.over(posterior.time_to_failures() * self.compression, level)

    def condition(self, open_faults: float = 0.0) -> Condition:
        return readiness.Outlasts(self.limit / self.compression)


@dataclass(frozen=True, kw_only=True)
class MissionReliability(Measure):
    mission: float

    def by_model(self, prediction: ModelPrediction) -> Array:
        return prediction.reliability(self.mission)

    def met_by_model(self, prediction: ModelPrediction, after: Array) -> Array:
        return prediction.expected_failures(self.mission, after) < -math.log(self.limit)

    def risk(self, value: float) -> float:
        return (1 - value) / (1 - self.limit) - 1

    def by_forecast(self, posterior: PosteriorPaths, level: float) -> Range:
        return Range.over(posterior.reliability(self.mission / self.compression), level)

    def condition(self, open_faults: float = 0.0) -> Condition:
        return readiness.Reliable(self.mission / self.compression, self.limit)


@dataclass(frozen=True)
class Requirement:
    """The criteria, on the clock of some data and with its open faults."""

    criteria: Criteria
    remaining: RemainingFailures
    mission: TimeToNextFailure
    reliability: MissionReliability | None

    @classmethod
    def of(cls, criteria: Criteria, data: FailureData) -> "Requirement":
        tm = math.nan if criteria.tm is None else length_of(criteria.tm, data, "--tm")
        compression, reliability = criteria.compression, None
        remaining = RemainingFailures(
            limit=criteria.rc,
            required=criteria.require != "mission",
            compression=compression,
            open_faults=0.0 if criteria.ignore_open else round(data.open_faults or 0.0, 6),
            life=math.inf if criteria.life is None else length_of(criteria.life, data, "--life"),
        )
        mission = TimeToNextFailure(
            limit=tm, required=criteria.require != "remaining", compression=compression
        )
        if criteria.reliability:
            reliability = MissionReliability(
                limit=criteria.reliability, required=True, compression=compression, mission=tm
            )
        return cls(criteria, remaining, mission, reliability)

    @property
    def tm(self) -> float | None:
        return None if self.criteria.tm is None else self.mission.limit

    @property
    def required(self) -> list[Measure]:
        measures = self.remaining, self.mission, self.reliability
        return [measure for measure in measures if measure and measure.required]

    def chance(self, posterior: PosteriorPaths) -> float:
        """That every required criterion is truly met as things stand."""
        return readiness.chance_now(posterior, [m.condition(m.open_faults) for m in self.required])

    def readiness(self, posterior: PosteriorPaths) -> readiness.Readiness:
        """The open faults are taken to be fixed."""
        return readiness.Readiness(posterior, [measure.condition() for measure in self.required])
