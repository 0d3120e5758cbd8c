"""What every model provides. Each method works on a whole batch of estimates at once."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import gammainc, gammaln, xlogy

from srecli.data.failures import Array
from srecli.data.spans import Spans, Timeline, running_sum
from srecli.models.numerics import Value, time_to_reach

# What a model becomes at the bound of an axis. A fit that ends there reports it as its reason.
NO_GROWTH = "no growth: the best fit is a failure rate that never falls, with no finite total"
ALL_AT_THE_START = "the failures all came at the very start, so their rate cannot be measured"
FAR_TOTAL = "the failure rate falls too slowly to put a total on the failures"
# A remainder of this many times the failures seen is an artefact of a nearly flat likelihood.
LARGEST_REMAINDER = 100


@dataclass(frozen=True)
class Axis:
    """One free parameter, chosen so that the limits of the family lie on its bounds.

    The solver climbs from the best few combinations of the axes' `starts`.
    """

    low: float
    high: float
    starts: tuple[float, ...]
    knee: float = 1.0
    """The solver moves in even steps below this size, and in even ratios above it."""
    at_low: str | None = None
    """What the model becomes at this bound. None: nothing sensible, so the fit has failed."""
    at_high: str | None = None


@dataclass(frozen=True, eq=False)
class Estimate:
    """Parameter values for each span: the free `shape`, and the `scale` that goes with it."""

    spans: Spans
    shape: tuple[Array, ...]
    scale: Array

    def __getitem__(self, index: Array | slice) -> "Estimate":
        shape = tuple(values[index] for values in self.shape)
        return Estimate(self.spans[index], shape, self.scale[index])


class CountChances(NamedTuple):
    """For an observed count f and its predicted distribution: ln P(f), P(>= f) and P(> f)."""

    log_probability: Array
    at_least: Array
    more_than: Array


class Model(ABC):
    """A family of growth models, fitted by maximising its likelihood over its `axes`."""

    name: str
    kinds: tuple[str, ...]
    axes: tuple[Axis, ...]
    finite = True
    """Whether the family has a finite total number of failures."""
    total_parameter: str | None = None
    """The parameter, if any, that cannot be less than the failures seen."""
    scale_is_free = True
    """Whether `scale` is a Poisson rate that `profile` maximises over in closed form."""
    same_fit_as: str | None = None
    """A model with the same likelihood: they are fitted once and counted once."""
    sees_all_rows = True
    """False if it drops or pools early rows, so that its AIC cannot be compared with others'."""
    regular_at_zero = True
    """Whether the rate at time 0 is finite and positive for every shape."""
    smooth_in_time = False
    """Whether `profile` reads the rows only through `mean_over_failures` of a smooth curve."""

    @property
    def parameter_count(self) -> int:
        return len(self.axes) + self.scale_is_free

    def adapted_to(self, timeline: Timeline) -> "Model":
        """The model with the axes that this history can determine."""
        return self

    # The likelihood

    @abstractmethod
    def profile(self, spans: Spans, shape: tuple[Array, ...]) -> tuple[Array, Array]:
        """The log-likelihood at the best scale, and that scale.

        Each array in `shape` has a row for each point to try, and a column for each span.
        """

    def cells(self, spans: Spans) -> int:
        """How many array cells `profile` works through for one span and one point."""
        return spans.width

    def failures_used(self, spans: Spans) -> Array:
        return spans.failures

    @abstractmethod
    def parameters(self, at: Estimate) -> dict[str, Array]:
        """The textbook parameters, in the data's unit."""

    # One row, given the rows before it

    def cumulative_hazard(self, at: Estimate, rows: Array, gaps: Array) -> Array:
        """Times data: -ln P(the row's gap is longer than `gaps`)."""
        raise NotImplementedError

    def log_hazard(self, at: Estimate, rows: Array, gaps: Array) -> Array:
        raise NotImplementedError

    def expected_count(self, at: Estimate, rows: Array) -> Array:
        """Counts data: the mean of the row's count."""
        raise NotImplementedError

    def count_chances(self, at: Estimate, rows: Array, counts: Array) -> CountChances:
        mean = self.expected_count(at, rows)
        return CountChances(
            xlogy(counts, mean) - mean - gammaln(counts + 1),
            np.where(counts > 0, gammainc(counts, mean), 1.0),
            gammainc(counts + 1, mean),
        )

    def fitted_cumulative(self, at: Estimate) -> Array:
        """The failures that one estimate expects by the end of each row."""
        return running_sum(self.expected_count(at, np.arange(at.spans.width)))[1:]

    # The future, from the end of the span or `after` more testing

    @abstractmethod
    def expected_failures(self, at: Estimate, horizon: Value, after: Value = 0.0) -> Array: ...

    @abstractmethod
    def intensity(self, at: Estimate, after: Value = 0.0) -> Array: ...

    def remaining(self, at: Estimate, after: Value = 0.0) -> Array:
        """The failures still to come; inf where the data puts no total on them."""
        if not self.finite:
            return np.full(np.broadcast(at.scale, after).shape, np.inf)
        now = self.expected_failures(at, np.inf)
        later = self.expected_failures(at, np.inf, after) if np.any(after) else now + after
        return np.where(now > LARGEST_REMAINDER * at.spans.failures, np.inf, later)

    def reliability(self, at: Estimate, horizon: Value) -> Array:
        """The chance of no failure in the horizon."""
        return np.exp(-self.expected_failures(at, horizon))

    def time_to_failures(self, at: Estimate, count: float) -> Array:
        """The time until `count` more failures; inf if fewer than that are expected at all."""
        typical = count * at.spans.time / at.spans.failures
        return time_to_reach(count, lambda time: self.expected_failures(at, time), typical)

    def gaps_have_no_mean(self, at: Estimate) -> bool:
        """Whether `time_to_failures` has to use medians."""
        return False

    def outlasts(self, at: Estimate, mission: Value, after: Value) -> Array:
        """Whether the time to the next failure is longer than the mission."""
        return self.expected_failures(at, mission, after) < 1


def poisson_profile(failures: Array, exposure: Value, log_shapes: Array) -> tuple[Array, Array]:
    """Maximise failures * ln(scale) + log_shapes - scale * exposure over the scale."""
    scale = failures / exposure
    return failures * (np.log(scale) - 1) + log_shapes, scale
