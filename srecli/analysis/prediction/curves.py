"""The series behind `predict`'s plots and `--curves`, by a model or by the forecast."""

from dataclasses import dataclass

import numpy as np

from srecli.analysis.prediction.model_prediction import ModelPrediction, future_times
from srecli.data.failures import Array
from srecli.forecast.figures import remaining_range
from srecli.forecast.posterior import PosteriorPaths
from srecli.models.numerics import quietly
from srecli.ranking.study import Study

_HOPELESS = 0.02
"""A mission with less chance than this of running without a failure is not worth drawing."""


@dataclass(frozen=True)
class FutureCurve:
    """Each figure at later test times, and the reliability of missions of rising length."""

    time: Array
    failures: Array
    remaining_failures: Array
    intensity: Array
    fraction_remaining: Array
    operational_quality: Array
    reliability: Array
    """The chance of no failure in the horizon, if testing goes on until `time`."""
    mission: Array
    mission_reliability: Array
    """The chance of no failure in each `mission`, if testing ends now."""


@dataclass(frozen=True)
class Operation:
    """The stretches of operation that the curves speak of."""

    horizon: float
    longest_mission: float
    compression: float

    @classmethod
    def up_to(cls, horizon: float, posterior: PosteriorPaths, compression: float) -> "Operation":
        """Missions go as far as the horizon, unless shorter ones are already sure to fail."""
        hopeless = float(posterior.time_until_chance_of_none(_HOPELESS))
        return cls(horizon, min(horizon, hopeless * compression), compression)

    def missions(self, count: int) -> Array:
        return np.linspace(0, self.longest_mission, count)


def curve_by_model(
    study: Study, prediction: ModelPrediction, needed: float, operation: Operation
) -> FutureCurve:
    data, after = study.data, future_times(study, needed)
    remaining, missions = prediction.remaining(after), operation.missions(len(after))
    fraction = remaining / (data.failures + remaining[0])
    return FutureCurve(
        time=data.end + after,
        failures=data.failures + prediction.expected_failures(after * prediction.compression),
        remaining_failures=remaining,
        intensity=prediction.intensity(after) + np.zeros_like(after),
        fraction_remaining=fraction,
        operational_quality=1 - fraction,
        reliability=np.exp(-prediction.expected_failures(operation.horizon, after))
        + np.zeros_like(after),
        mission=missions,
        mission_reliability=prediction.reliability(missions),
    )


@quietly
def curve_by_forecast(posterior: PosteriorPaths, after: Array, operation: Operation) -> FutureCurve:
    """Each figure is a median, but for the two chances."""
    data = posterior.data
    missions, left = operation.missions(len(after)), posterior.expected(np.inf, after)
    remaining = np.array([remaining_range(posterior, 0, after=time).median for time in after])
    fraction = np.median(left / (data.failures + left[:, :1]), axis=0)
    fraction[np.isinf(remaining)] = np.nan
    return FutureCurve(
        data.end + after,
        data.failures + np.concatenate([posterior.failures_in(t).quantiles(0.5) for t in after]),
        remaining,
        np.median(posterior.intensity(after), axis=0) / operation.compression,
        fraction,
        1 - fraction,
        posterior.reliability(operation.horizon / operation.compression, after).mean(axis=0),
        missions,
        posterior.reliability(missions / operation.compression).mean(axis=0),
    )
