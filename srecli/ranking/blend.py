"""A combination of fitted models, and its predictions of single rows."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srecli.data.failures import Array
from srecli.data.spans import Spans
from srecli.fitting.fit import Fit
from srecli.models import combinations
from srecli.models.base import CountChances
from srecli.ranking.steps import ModelSteps, Steps


@dataclass(frozen=True, eq=False)
class Blend:
    """A combination, of those members that could be fitted. It can stand where a `Fit` does."""

    name: str
    rule: str
    members: tuple[Fit, ...]
    reason: str | None
    status = "ok"
    aic = math.inf

    @property
    def finite(self) -> bool:
        return all(member.finite for member in self.members)

    @property
    def parameter_count(self) -> int:
        return max(member.parameter_count for member in self.members)

    @property
    def failures_used(self) -> float:
        return min(member.failures_used for member in self.members)


@dataclass(frozen=True, eq=False)
class MixedSteps(Steps):
    """At each step, a mixture of the members' distributions."""

    rule: str
    members: tuple[ModelSteps, ...]

    @property
    def spans(self) -> Spans:
        return self.members[0].spans

    @cached_property
    def recent_weights(self) -> Array:
        return combinations.recent_weights(self._each("log_density"))

    @cached_property
    def weights(self) -> Array:
        by_prediction = self.rule in ("mlc", "ulc")
        predictions = self._each("prediction" if by_prediction else "log_density")
        return combinations.weights(self.rule, predictions, self.recent_weights[:, :-1])

    def cumulative_hazard(self, gaps: Array) -> Array:
        return -self._log_mixed([-member.cumulative_hazard(gaps) for member in self.members])

    @cached_property
    def chances(self) -> CountChances:
        _, at_least, more_than = np.swapaxes(self._each("chances"), 0, 1)
        tails = (combinations.mixed(self.weights, tail) for tail in (at_least, more_than))
        return CountChances(self.log_density, *tails)

    @cached_property
    def expected_counts(self) -> Array:
        return combinations.mixed(self.weights, self._each("expected_counts"))

    @cached_property
    def log_density(self) -> Array:
        return self._log_mixed([member.log_density for member in self.members])

    def _each(self, attribute: str) -> Array:
        return np.array([getattr(member, attribute) for member in self.members])

    def _log_mixed(self, logs: list[Array]) -> Array:
        terms = [log + np.log(share) for log, share in zip(logs, self.weights, strict=True)]
        return np.logaddexp.reduce(terms)
