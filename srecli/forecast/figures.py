"""The figures that results quote from the predictive distribution."""

import datetime
import math
from dataclasses import dataclass

import numpy as np

from srecli.data.durations import today
from srecli.data.failures import Array, FailureData
from srecli.data.result import internal
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.readiness import Readiness

IN_SIGHT = 10.0
"""Further testing of more than this many times the testing so far is not in sight. A choice
of wording, which changes no figure."""
_FARTHEST_DATE_DAYS = 2 * 365
"""Nobody plans on a date past this. A choice of wording as well."""
_MOST_REMAINING = 100.0
"""Past this many times the failures seen, a count says more about the curves than the data. A
choice of wording too."""
_LISTED_CHANCES = np.concatenate([[0.001, 0.005], np.arange(1, 100) / 100, [0.995, 0.999]])
_BAND_POINTS = 16
"""Enough for a smooth line in a chart."""


@dataclass(frozen=True)
class Range:
    low: float
    median: float
    high: float
    reason: str | None = None

    @classmethod
    def of(cls, low: float, median: float, high: float) -> "Range":
        return cls(low, median, high, "the data does not bound it" if math.isinf(high) else None)

    @classmethod
    def over(cls, paths: Array, level: float) -> "Range":
        """From a figure's value on each path."""
        return cls.of(*np.quantile(paths, _central(level), method="inverted_cdf").tolist())

    def plus(self, more: float) -> "Range":
        return Range.of(self.low + more, self.median + more, self.high + more)


@dataclass(frozen=True, kw_only=True)
class Ready(Range):
    """Further test time, and the days on which it ends where the data has dates."""

    low_date: datetime.date | None
    median_date: datetime.date | None
    high_date: datetime.date | None
    readiness: Readiness = internal()


def ready_of(readiness: Readiness, level: float) -> Ready:
    times, data = list(map(readiness.time_for, _central(level))), readiness.posterior.data
    low, median, high = (data.date_at(data.end + time) for time in times)
    return Ready(
        **vars(Range.of(*times)),
        low_date=low,
        median_date=median,
        high_date=high,
        readiness=readiness,
    )


def in_sight(further: float | None, data: FailureData) -> bool:
    return further is not None and further <= IN_SIGHT * data.total_time


def has_a_date(further: float | None, data: FailureData) -> bool:
    """Whether it is in sight, and on a calendar near enough for a date to mean something."""
    if further is None or not in_sight(further, data):
        return False
    now, then = today(data), data.date_at(data.end + further)
    return now is None or (then is not None and (then - now).days <= _FARTHEST_DATE_DAYS)


def most_remaining(data: FailureData) -> float:
    """A count of the failures that remain for ever is unbounded past this."""
    return _MOST_REMAINING * (data.failures + 1)


def remaining_range(
    posterior: PosteriorPaths, level: float, life: float = math.inf, after: float = 0.0
) -> Range:
    """The failures that are not yet found, after further testing."""
    most = most_remaining(posterior.data) if math.isinf(life) else math.inf
    counts = posterior.failures_in(life, after).central(level)
    return Range.of(*(count if count <= most else math.inf for count in counts))


def wait_range(posterior: PosteriorPaths, level: float) -> Range:
    """Of the very next wait for a failure, which luck spreads far wider than the typical one."""
    return Range.of(*posterior.time_until_chance_of_none(_central(level)[::-1]).tolist())


@dataclass(frozen=True)
class Chance:
    failures: float
    at_most: float
    """The chance of no more failures than this."""


@dataclass(frozen=True, kw_only=True)
class Forecast:
    """The failures in a horizon."""

    horizon: float
    level: float
    median: float
    low: float
    high: float
    reliability: float
    """The chance of no failure in the horizon."""
    mission_reliability: float | None
    dispersion: float
    drift: float
    distribution: tuple[Chance, ...]
    reason: str | None
    posterior: PosteriorPaths = internal()

    def band(self, reach: float) -> tuple[Array, ...]:
        """Test times up to `reach` ahead, and the low, median and high failures by each."""
        data, ahead = self.posterior.data, np.linspace(0, reach, _BAND_POINTS)
        counts = [self.posterior.failures_in(time).central(self.level) for time in ahead[1:]]
        return data.end + ahead, *(data.failures + np.array([(0, 0, 0), *counts]).T)


def forecast_of(
    posterior: PosteriorPaths,
    horizon: float,
    level: float,
    *,
    compression: float = 1.0,
    mission: float | None = None,
) -> Forecast:
    """The horizon and mission are in operating time, of which `compression` units match one."""
    failures = posterior.failures_in(horizon / compression)
    listed = np.unique(failures.quantiles(_LISTED_CHANCES))
    listed = listed[np.isfinite(listed)]
    return Forecast(
        horizon=horizon,
        level=level,
        **vars(Range.of(*failures.central(level))),
        reliability=posterior.chance_of_none(horizon / compression),
        mission_reliability=mission and posterior.chance_of_none(mission / compression),
        dispersion=posterior.dispersion,
        drift=posterior.drift,
        distribution=tuple(map(Chance, listed.tolist(), failures.at_most(listed).tolist())),
        posterior=posterior,
    )


def far_horizon_warnings(data: FailureData, test_time: float, what: str) -> tuple[str, ...]:
    if test_time <= data.total_time:
        return ()
    return (f"The {what} is longer than all the testing so far, so the forecast is a long guess.",)


def _central(level: float) -> list[float]:
    return [(1 - level) / 2, 0.5, (1 + level) / 2]
