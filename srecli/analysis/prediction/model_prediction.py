"""What a fitted model says of the future, in hours of operation, and the testing a target takes."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from srecli.data.failures import Array
from srecli.fitting.fit import Fit
from srecli.models import combinations
from srecli.models.base import Estimate, Model
from srecli.models.numerics import Value, first_time
from srecli.ranking.blend import Blend, MixedSteps
from srecli.ranking.study import Study


@dataclass(frozen=True, eq=False)
class ModelPrediction(ABC):
    """What a fitted model, or a combination of them, expects of the future.

    Each figure has one value for each parameter set. `after` is further test time.
    """

    test_time: float
    compression: float

    @abstractmethod
    def remaining(self, after: Value = 0.0) -> Array: ...

    @abstractmethod
    def intensity(self, after: Value = 0.0) -> Array: ...

    @abstractmethod
    def expected_failures(self, horizon: Value, after: Value = 0.0) -> Array: ...

    @abstractmethod
    def reliability(self, horizon: Value) -> Array: ...

    @abstractmethod
    def time_to_failures(self, count: float) -> Array: ...

    @abstractmethod
    def outlasts(self, mission: Value, after: Value = 0.0) -> Array: ...

    @property
    def uses_medians(self) -> bool:
        return False

    def failures_ahead(self, horizon: Value) -> Array:
        """The expected failures, but never fewer than the chance that there is one.

        A model of gaps counts the mean gaps that fit in the horizon, which can come to less.
        """
        least = np.minimum(1 - self.reliability(horizon), self.remaining())
        return np.fmax(self.expected_failures(horizon), least)

    def testing_until(self, met: Callable[[Array], Array]) -> float:
        """The further test time until `met` holds for every parameter set; inf if it never does."""

        def met_by_all(after: Array) -> Array:
            return np.logical_and.reduce(met(after), axis=-1, keepdims=True)

        return float(first_time(met_by_all, self.test_time)[0])


@dataclass(frozen=True, eq=False)
class SingleModelPrediction(ModelPrediction):
    model: Model
    at: Estimate
    timing: Estimate
    """The parameters for times to failure, which differ only where Schneidewind's s does."""

    def remaining(self, after: Value = 0.0) -> Array:
        return self.model.remaining(self.at, after)

    def intensity(self, after: Value = 0.0) -> Array:
        return self.model.intensity(self.at, after) / self.compression

    def expected_failures(self, horizon: Value, after: Value = 0.0) -> Array:
        return self.model.expected_failures(self.at, horizon / self.compression, after)

    def reliability(self, horizon: Value) -> Array:
        return self.model.reliability(self.at, horizon / self.compression)

    def time_to_failures(self, count: float) -> Array:
        return self.model.time_to_failures(self.timing, count) * self.compression

    def outlasts(self, mission: Value, after: Value = 0.0) -> Array:
        return self.model.outlasts(self.timing, mission / self.compression, after)

    @property
    def uses_medians(self) -> bool:
        return self.model.gaps_have_no_mean(self.timing)

    def extremes(self) -> "SingleModelPrediction":
        """The parameter sets that expect least and most: now, soon, later and for ever."""
        soon, later = (share * self.test_time * self.compression for share in (0.25, 2))
        figures = self.intensity(), *map(self.expected_failures, (soon, later, 1e3 * later))
        chosen = np.array(
            [np.nan_to_num(sign * f, nan=-np.inf).argmax() for f in figures for sign in (-1, 1)]
        )
        at = Estimate(self.at.spans, tuple(v[chosen] for v in self.at.shape), self.at.scale[chosen])
        return replace(self, at=at, timing=at)


@dataclass(frozen=True, eq=False)
class CombinedPrediction(ModelPrediction):
    """Each figure is the combination's weighted mean of its members' figures."""

    rule: str
    members: list[SingleModelPrediction]
    recent_weights: Array

    def remaining(self, after: Value = 0.0) -> Array:
        return self._mixed(lambda member: member.remaining(after))

    def intensity(self, after: Value = 0.0) -> Array:
        return self._mixed(lambda member: member.intensity(after))

    def expected_failures(self, horizon: Value, after: Value = 0.0) -> Array:
        return self._mixed(lambda member: member.expected_failures(horizon, after))

    def reliability(self, horizon: Value) -> Array:
        return self._mixed(lambda member: member.reliability(horizon))

    def time_to_failures(self, count: float) -> Array:
        typical = self.test_time * self.compression
        return first_time(lambda time: self.expected_failures(time) >= count, typical)

    def outlasts(self, mission: Value, after: Value = 0.0) -> Array:
        return self.expected_failures(mission, after) < 1

    def _mixed(self, figure: Callable[[SingleModelPrediction], Array]) -> Array:
        values = np.array(np.broadcast_arrays(*map(figure, self.members)))
        recent = self.recent_weights.reshape(-1, *[1] * (values.ndim - 1))
        return combinations.mixed(combinations.weights(self.rule, values, recent), values)


def prediction_of(
    study: Study, name: str, compression: float, level: float | None = None
) -> ModelPrediction:
    """The prediction at the best fit or, with a level, over the whole likelihood region."""

    def of_model(fit: Fit) -> SingleModelPrediction:
        at, timing = (
            each.estimate if level is None else study.region(each, level)
            for each in (fit, fit.timing)
        )
        return SingleModelPrediction(study.data.total_time, compression, fit.model, at, timing)

    fit = study.fitted[name]
    if not isinstance(fit, Blend):
        return of_model(fit)
    members = [of_model(member) for member in fit.members]
    if level is not None:
        # The members saw the same data, so their errors are taken to move together.
        members = [member.extremes() for member in members]
    recent = np.full(len(members), 1 / len(members))
    if len(study.predicted_rows) and isinstance(steps := study.steps(name), MixedSteps):
        recent = steps.recent_weights[:, -1]
    return CombinedPrediction(study.data.total_time, compression, fit.rule, members, recent)


def future_times(study: Study, needed: float, points: int = 61) -> Array:
    """Further test times that reach a little past what is `needed`, for a curve."""
    total = study.data.total_time
    reach = np.clip(1.25 * needed, total / 2, 20 * total) if np.isfinite(needed) else 2 * total
    return np.linspace(0, reach, points)
