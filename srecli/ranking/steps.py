"""Predictions of single rows, each from an estimate, and how the observed rows fell in them."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import xlogy

from srecli.data.failures import Array, FailureData
from srecli.data.spans import Spans
from srecli.models.base import CountChances, Estimate, Model
from srecli.models.numerics import quietly, time_to_reach
from srecli.ranking.uniformity import distribution

_SMALLEST_CHANCE = 1e-300


@dataclass(frozen=True, eq=False)
class Steps(ABC):
    """A predicted distribution for each of `rows`."""

    rows: Array

    @property
    @abstractmethod
    def spans(self) -> Spans:
        """The data behind each prediction."""

    @abstractmethod
    def cumulative_hazard(self, gaps: Array) -> Array: ...

    @cached_property
    @abstractmethod
    def chances(self) -> CountChances: ...

    @cached_property
    @abstractmethod
    def expected_counts(self) -> Array: ...

    @cached_property
    @abstractmethod
    def log_density(self) -> Array:
        """The log density or probability of what was observed. A tail scores its survival."""

    @property
    def data(self) -> FailureData:
        return self.spans.data

    @cached_property
    def prediction(self) -> Array:
        """The median gap (inf if a failure is less likely than none), or the failure rate."""
        if self.data.kind == "counts":
            return self.expected_counts / self.data.lengths[self.rows]
        typical = self.spans.time / self.spans.failures
        return time_to_reach(np.log(2), self.cumulative_hazard, typical)

    @cached_property
    def complete(self) -> Array:
        """The rows whose outcome is known, which is all but a tail."""
        return (self.data.counts[self.rows] > 0) | (self.data.kind == "counts")

    @cached_property
    def survival_range(self) -> tuple[Array, Array]:
        """1 - u at the two ends of the range that each observation's u lies in."""
        if self.data.kind == "counts":
            ends = self.chances.at_least, self.chances.more_than
        else:
            ends = (np.exp(-self.cumulative_hazard(self.data.lengths[self.rows])),) * 2
        upper, lower = (
            np.clip(np.nan_to_num(end[self.complete]), _SMALLEST_CHANCE, 1) for end in ends
        )
        return upper, lower

    @property
    def u_range(self) -> tuple[Array, Array]:
        upper, lower = self.survival_range
        return 1 - upper, 1 - lower

    @cached_property
    def y(self) -> Array:
        """The normalised running sum of -ln(1 - u), averaged over each u's range."""
        upper, lower = self.survival_range
        averaged = 1 - (xlogy(upper, upper) - xlogy(lower, lower)) / (upper - lower)
        surprises = np.where(upper - lower > 1e-9 * upper, averaged, -np.log(upper))
        return np.cumsum(surprises) / surprises.sum()

    @property
    def u_plot(self) -> tuple[Array, Array]:
        return distribution(*self.u_range)

    @property
    def y_plot(self) -> tuple[Array, Array]:
        return distribution(self.y, self.y)

    @quietly
    def columns(self) -> dict[str, Array]:
        """Each step: the gap or failure rate observed and predicted, and its scores."""
        observed = self.data.lengths[self.rows]
        if self.data.kind == "counts":
            observed = self.data.counts[self.rows] / observed
        u, y = np.full((2, len(self.rows)), np.nan)
        u[self.complete], y[self.complete] = np.mean(self.u_range, axis=0), self.y
        return {
            "index": self.rows + 1,
            "observed": observed,
            "predicted": self.prediction,
            "u": u,
            "y": y,
            "log_density": self.log_density,
        }


@dataclass(frozen=True, eq=False)
class ModelSteps(Steps):
    """One model's predictions, each from its own estimate in `at`."""

    model: Model
    at: Estimate

    @property
    def spans(self) -> Spans:
        return self.at.spans

    def cumulative_hazard(self, gaps: Array) -> Array:
        return self.model.cumulative_hazard(self.at, self.rows, gaps)

    @cached_property
    def chances(self) -> CountChances:
        return self.model.count_chances(self.at, self.rows, self.data.counts[self.rows])

    @cached_property
    def expected_counts(self) -> Array:
        return self.model.expected_count(self.at, self.rows)

    @cached_property
    def log_density(self) -> Array:
        if self.data.kind == "counts":
            scores = self.chances.log_probability
        else:
            gaps, failed = self.data.lengths[self.rows], self.data.counts[self.rows] > 0
            log_hazard = np.where(failed, self.model.log_hazard(self.at, self.rows, gaps), 0.0)
            scores = log_hazard - self.cumulative_hazard(gaps)
        return np.where(np.isfinite(scores), scores, -np.inf)
