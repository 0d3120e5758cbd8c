"""What a fitted model says of the future, in hours of operation, and the testing a target takes."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from srecli.analysis.study import Study
from srecli.data.failures import Array
from srecli.models.base import Estimate, Model
from srecli.models.numerics import Value, first_time


@dataclass(frozen=True, eq=False)
class Outlook:
    """One value for each parameter set in `at`. `after` is further test time."""

    model: Model
    at: Estimate
    timing: Estimate
    """The parameters for times to failure, which differ only where Schneidewind's s does."""
    compression: float = 1.0

    def remaining(self, after: Value = 0.0) -> Array:
        return self.model.remaining(self.at, after)

    def intensity(self, after: Value = 0.0) -> Array:
        return self.model.intensity(self.at, after) / self.compression

    def expected_failures(self, horizon: Value) -> Array:
        return self.model.expected_failures(self.at, horizon / self.compression)

    def reliability(self, horizon: Value) -> Array:
        return self.model.reliability(self.at, horizon / self.compression)

    def time_to_failures(self, count: float) -> Array:
        return self.model.time_to_failures(self.timing, count) * self.compression

    def outlasts(self, mission: float, after: Value = 0.0) -> Array:
        return self.model.outlasts(self.timing, mission / self.compression, after)

    @property
    def uses_medians(self) -> bool:
        return self.model.gaps_have_no_mean(self.timing)

    def testing_until(self, met: Callable[[Array], Array]) -> float:
        """The further test time until `met` holds for every parameter set; inf if it never does."""

        def met_by_all(after: Array) -> Array:
            return np.logical_and.reduce(met(after), axis=-1, keepdims=True)

        return float(first_time(met_by_all, self.at.spans.time)[0])


def outlook_of(study: Study, name: str, compression: float, level: float | None = None) -> Outlook:
    """The outlook at the best fit or, with a level, over the whole likelihood region."""
    fit = study.fitted[name]
    if level is None:
        return Outlook(fit.model, fit.estimate, fit.timing.estimate, compression)
    return Outlook(
        fit.model, study.region(fit, level), study.region(fit.timing, level), compression
    )


def future_times(study: Study, needed: float, points: int = 61) -> Array:
    """Further test times that reach a little past what is `needed`, for a curve."""
    total = study.data.total_time
    reach = np.clip(1.25 * needed, total / 2, 20 * total) if np.isfinite(needed) else 2 * total
    return np.linspace(0, reach, points)
