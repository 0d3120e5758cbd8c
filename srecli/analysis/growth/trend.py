"""Is reliability growing? The Laplace test, the running average and the change point."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from srecli.analysis.growth.change_point import ChangePoint, find_change_point
from srecli.data import cuts
from srecli.data.failures import Array, FailureData, FailureTimes
from srecli.data.result import Result
from srecli.errors import InputError
from srecli.models.numerics import quietly
from srecli.options import require_between

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class TrendPoint:
    index: int
    time: float
    laplace: float
    running_average: float


@dataclass(frozen=True, kw_only=True)
class Trend(Result):
    laplace: float
    p_value: float
    """One-sided, in the direction that the factor points."""
    trend: str
    reason: str | None
    significance: float
    threshold: float
    suggested_after: float | None
    change_point: ChangePoint | None
    points: tuple[TrendPoint, ...]

    @property
    def since_the_change(self) -> str:
        """The trend of the data after the change point."""
        after = self.change_point.time - self.data.start if self.change_point else 0.0
        return direction(later_part(self.data, after)[0], self.significance)

    @property
    def first_half(self) -> tuple[float, float]:
        """The share of the test up to the row nearest its middle, and the failures in it."""
        data = self.data
        if data.kind == "times":
            return 0.5, float(data.counts[data.ends <= data.total_time / 2].sum())
        row = np.abs(data.ends[:-1] - data.total_time / 2).argmin()
        return float(data.ends[row] / data.total_time), float(data.cumulative[row])


@quietly
def running_laplace(data: FailureData) -> Array:
    """The Laplace factor of the data up to each row; NaN where there is too little."""
    ends, seen = data.ends / data.total_time, data.cumulative
    if isinstance(data, FailureTimes):
        # A failure that ends the span is not at a random time in it, so only earlier ones count.
        earlier = seen - data.counts
        mean_time = (np.cumsum(ends) - ends) / earlier
        return (mean_time - ends / 2) / ends * np.sqrt(12 * earlier)
    lengths = data.lengths / data.total_time
    middles = ends - lengths / 2
    variance = (np.cumsum(lengths * middles**2) - ends**3 / 4) / (ends * seen)
    variance[0] = np.nan
    factors = (np.cumsum(data.counts * middles) / seen - ends / 2) / np.sqrt(variance)
    return np.where(np.isfinite(factors), factors, np.nan)


def laplace_factor(data: FailureData) -> float:
    return float(running_laplace(data)[-1])


def direction(laplace: float, significance: float = SIGNIFICANCE) -> str:
    threshold = -ndtri(significance)
    return "growth" if laplace < -threshold else "decay" if laplace > threshold else "stable"


def later_part(data: FailureData, after: float) -> tuple[float, float]:
    """The Laplace factor, and the failures, of the data after this much of its test time."""
    try:
        part = cuts.span(data, after=data.start + after)
    except InputError:
        return np.nan, 0.0
    return laplace_factor(part), part.failures


@quietly
def assess_trend(data: FailureData, significance: float = SIGNIFICANCE) -> Trend:
    require_between("--significance", significance, 0, 0.5)
    factors, seen = running_laplace(data), data.cumulative
    averages = data.ends / seen if isinstance(data, FailureTimes) else seen / data.ends
    laplace = float(factors[-1])
    columns = data.test_times.tolist(), factors.tolist(), averages.tolist()
    return Trend(
        data=data,
        warnings=data.origin.warnings,
        laplace=laplace,
        p_value=float(ndtr(-abs(laplace))),
        trend=direction(laplace, significance),
        reason="there is too little data for a trend test" if np.isnan(laplace) else None,
        significance=significance,
        threshold=float(-ndtri(significance)),
        suggested_after=_turning_point(data, factors, significance),
        change_point=find_change_point(data),
        points=tuple(TrendPoint(i, *row) for i, row in enumerate(zip(*columns, strict=True), 1)),
    )


def _turning_point(data: FailureData, factors: Array, significance: float) -> float | None:
    """Where the factor peaks, if the early data hides or opposes the growth that follows."""
    if np.isnan(factors).all():
        return None
    peak = int(np.nanargmax(factors))
    opposes = direction(factors[peak], significance) == "decay"
    hides = direction(factors[-1], significance) != "growth"
    lasting = direction(later_part(data, data.ends[peak])[0], significance) == "growth"
    return float(data.test_times[peak]) if lasting and (opposes or hides) else None
