"""Goodness of fit: Kolmogorov-Smirnov for times, chi-square for counts."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, kolmogorov

from srecli.data.failures import Array
from srecli.fitting.fit import Fit
from srecli.ranking.blend import Blend, MixedSteps
from srecli.ranking.steps import ModelSteps, Steps
from srecli.ranking.uniformity import signed_distance

SIGNIFICANCE = 0.05
_EXPECTED_A_CELL = 5


@dataclass(frozen=True)
class FitTest:
    """A test of fit. `passed` is None where there are too few failures to make it."""

    test: str
    statistic: float
    dof: int | None
    p_value: float | None
    passed: bool | None
    reason: str | None = None


def goodness_of_fit(fit: Fit | Blend, significance: float = SIGNIFICANCE) -> FitTest:
    members = fit.members if isinstance(fit, Blend) else (fit,)
    data = members[0].estimate.spans.data
    first = max(int(member.estimate.spans.first[0]) for member in members)
    rows = np.arange(first, data.rows)
    each = tuple(ModelSteps(rows, member.model, member.estimate) for member in members)
    steps = MixedSteps(rows, fit.rule, each) if isinstance(fit, Blend) else each[0]
    if data.kind == "times":
        return kolmogorov_test(steps, significance)
    observed, expected = data.counts[first:], steps.expected_counts
    if first and isinstance(fit, Fit):
        early = fit.model.fitted_cumulative(fit.estimate)[first - 1]
        if np.isfinite(early):
            pooled = fit.failures_used - observed.sum()
            observed, expected = np.append(pooled, observed), np.append(early, expected)
    return chi_square_test(observed, expected, fit.parameter_count, significance)


def kolmogorov_test(steps: Steps, significance: float) -> FitTest:
    distance = abs(signed_distance(*steps.u_range))
    root = math.sqrt(steps.complete.sum())
    # Stephens's correction makes the limiting distribution good for a handful of values.
    p_value = float(kolmogorov((root + 0.12 + 0.11 / root) * distance))
    return FitTest("kolmogorov-smirnov", distance, None, p_value, p_value >= significance)


def chi_square_test(
    observed: Array, expected: Array, parameters: int, significance: float
) -> FitTest:
    cells = [[0.0, 0.0]]
    for count, mean in zip(observed.tolist(), expected.tolist(), strict=True):
        # The tolerance keeps a cell that expects exactly 5 from depending on rounding.
        if cells[-1][1] >= _EXPECTED_A_CELL * (1 - 1e-9):
            cells.append([0.0, 0.0])
        cells[-1][0] += count
        cells[-1][1] += mean
    counts, means = np.array([cell for cell in cells if any(cell)]).T
    statistic = float(np.sum((counts - means) ** 2 / means))
    dof = len(means) - 1 - parameters
    if dof < 1:
        return FitTest(
            "chi-square", statistic, None, None, None, "too few failures to test the fit"
        )
    p_value = float(chdtrc(dof, statistic))
    return FitTest("chi-square", statistic, dof, p_value, p_value >= significance)
