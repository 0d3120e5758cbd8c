"""The covariate model of Shibata, Rinsaka and Dohi: effort sets the chance of finding a fault.

A fault that is still there is found in an interval of length l with the chance
1 - exp(-l exp(b0 + b.x)). The number of faults is profiled out.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import minimize
from scipy.special import exprel, gammaln, logsumexp

from srecli.data.failures import Array

# With time counted in whole tests, this intercept finds too few faults to thin them out at all.
NO_DEPLETION = -40.0
STRONGEST_EFFECT = 10.0
"""The bound on a coefficient, for effort that is counted in standard deviations."""
_INTERCEPTS = (-1.0, 0.5, 1.5)
_HIGHEST_INTERCEPT = 20.0
_NO_GAIN = 1e-6


@dataclass(frozen=True, eq=False)
class Design:
    """Intervals, with a column of ones before the columns of effort."""

    lengths: Array
    columns: Array

    def shares(self, theta: Array) -> tuple[Array, Array]:
        """ln of the share of all faults that each interval finds, and its slopes in `theta`."""
        log_hazards = np.minimum(np.log(self.lengths) + self.columns @ theta, 50.0)
        hazards = np.exp(log_hazards)
        logs = log_hazards + np.log(exprel(-hazards)) - _before(hazards)
        slopes = self.columns / exprel(hazards)[:, None] - _before(self.columns * hazards[:, None])
        return logs, slopes

    def then(self, later: "Design") -> "Design":
        return Design(
            np.append(self.lengths, later.lengths), np.vstack([self.columns, later.columns])
        )


@dataclass(frozen=True, eq=False)
class EffortFit:
    design: Design
    counts: Array
    theta: Array
    log_likelihood: float

    @cached_property
    def total(self) -> float:
        """The faults there were at the start."""
        return float(self.counts.sum() / np.exp(logsumexp(self.design.shares(self.theta)[0])))

    @cached_property
    def means(self) -> Array:
        return self.total * np.exp(self.design.shares(self.theta)[0])

    @property
    def parameter_count(self) -> int:
        return len(self.theta) + 1

    @cached_property
    def dispersion(self) -> float:
        """How much more the counts vary than Poisson counts would; at least 1."""
        # The floor keeps one failure in an interval that expects next to none from deciding it.
        pearson = np.sum((self.counts - self.means) ** 2 / np.maximum(self.means, 0.5))
        return max(float(pearson) / (len(self.counts) - self.parameter_count), 1.0)

    def ahead(self, later: Design) -> tuple[Array, float]:
        """The failures expected in each later interval, and the variance of their sum."""
        rows = len(self.counts)
        logs, slopes = self.design.then(later).shares(self.theta)
        means = self.total * np.exp(logs)
        slopes = np.column_stack([np.ones(len(logs)), slopes])
        information = slopes[:rows].T @ (slopes[:rows] * means[:rows, None])
        change = means[rows:] @ slopes[rows:]
        fit_variance = change @ np.linalg.pinv(information, 1e-12, hermitian=True) @ change
        return means[rows:], self.dispersion * float(means[rows:].sum() + fit_variance)


def fit_effort(design: Design, counts: Array, nearby: Iterable[Array] = ()) -> EffortFit:
    """The best fit. `nearby` holds parameters that are worth starting from."""
    failures, effects = counts.sum(), np.zeros(design.columns.shape[1] - 1)
    constant = failures * (np.log(failures) - 1) - gammaln(counts + 1).sum()

    def loss(theta: Array) -> tuple[float, Array]:
        logs, slopes = design.shares(theta)
        logs = logs - logsumexp(logs)
        return -float(counts @ logs) / failures, (np.exp(logs) - counts / failures) @ slopes

    def climb(start: Array, highest: float) -> EffortFit:
        bounds = [(NO_DEPLETION, highest), *[(-STRONGEST_EFFECT, STRONGEST_EFFECT)] * len(effects)]
        tolerances = {"ftol": 1e-13, "gtol": 1e-9}
        found = minimize(
            loss, start, jac=True, method="L-BFGS-B", bounds=bounds, options=tolerances
        )
        return EffortFit(design, counts, found.x, float(constant - failures * found.fun))

    # The likelihood is flat towards this limit, so no climb would arrive there by itself.
    limit = climb(np.append(NO_DEPLETION, effects), NO_DEPLETION)
    starts = [*(np.append(intercept, effects) for intercept in _INTERCEPTS), *nearby]
    best = max((climb(s, _HIGHEST_INTERCEPT) for s in starts), key=lambda fit: fit.log_likelihood)
    return best if best.log_likelihood > limit.log_likelihood + _NO_GAIN else limit


def _before(values: Array) -> Array:
    """The sum over the earlier rows."""
    return np.concatenate([np.zeros_like(values[:1]), np.cumsum(values[:-1], axis=0)])
