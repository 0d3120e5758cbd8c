"""What `predict` tests toward, and how long each model and the forecast say that takes."""

import math
from dataclasses import dataclass
from functools import partial

from srecli.analysis.prediction.model_prediction import ModelPrediction
from srecli.data.durations import length_of
from srecli.data.failures import Array, FailureData
from srecli.forecast import readiness
from srecli.forecast.posterior import PosteriorPaths
from srecli.questions import PredictionOptions


@dataclass(frozen=True)
class Targets:
    values: dict[str, float]
    horizon: float
    """The stretch of operation to which a target reliability applies."""
    compression: float
    open_faults: float
    """Those that count toward --target-remaining. Testing alone does not close them."""

    @classmethod
    def of(cls, asked: PredictionOptions, data: FailureData, horizon: float) -> "Targets":
        mttf = asked.target_mttf
        given = {
            "remaining": asked.target_remaining,
            "quality": asked.target_quality,
            "intensity": asked.target_intensity,
            "mttf": None if mttf is None else length_of(mttf, data, "--target-mttf"),
            "reliability": asked.target_reliability,
        }
        values = {name: value for name, value in given.items() if value is not None}
        counted = data.open_faults if "remaining" in values and not asked.ignore_open else None
        return cls(values or {"remaining": 1.0}, horizon, asked.compression, counted or 0.0)

    def testing_by_model(self, prediction: ModelPrediction, total: float) -> dict[str, float]:
        def reached(name: str, after: Array) -> Array:
            target = self.values[name]
            if name == "reliability":
                return prediction.expected_failures(self.horizon, after) <= -math.log(target)
            if name in ("intensity", "mttf"):
                return prediction.intensity(after) <= self._most_intensity(name)
            left = target - self.open_faults if name == "remaining" else (1 - target) * total
            return prediction.remaining(after) < left

        return {name: prediction.testing_until(partial(reached, name)) for name in self.values}

    def readiness_in(self, posterior: PosteriorPaths) -> readiness.Readiness:
        return readiness.Readiness(posterior, list(map(self._condition, self.values)))

    def _condition(self, name: str) -> readiness.Condition:
        target = self.values[name]
        if name == "reliability":
            return readiness.Reliable(self.horizon / self.compression, target)
        if name in ("intensity", "mttf"):
            return readiness.RateAtMost(self._most_intensity(name) * self.compression)
        if name == "remaining":
            return readiness.FewerThan(target - self.open_faults)
        return readiness.ShareFound(target)

    def _most_intensity(self, name: str) -> float:
        return self.values[name] if name == "intensity" else 1 / self.values[name]
