"""Holding a record's forecasts against what came, once their spans are over."""

import datetime
import math
from collections.abc import Iterator
from dataclasses import dataclass

from srecli.analysis.records.differences import failures_by
from srecli.formats.record import Snapshot

_ROUNDING = 1e-9


@dataclass(frozen=True, kw_only=True)
class Score:
    """One forecast of the failures in a span of test time, and the number that came."""

    time: float
    date: datetime.date | None
    """Both are those of the decision that made the forecast."""
    span: float
    level: float
    low: float
    median: float
    high: float
    came: float

    @property
    def held(self) -> bool:
        return self.low <= self.came <= self.high


def scores_of(then: Snapshot, now: Snapshot, moment: float) -> Iterator[Score]:
    """The shortest span first. `moment` is the time of `then` on the clock of `now`."""
    if then.unit != now.unit or moment < now.times[0]:
        return
    for forecast in then.forecasts:
        if moment + forecast.span <= now.time * (1 + _ROUNDING):
            yield Score(
                time=then.time,
                date=then.date,
                span=forecast.span,
                level=forecast.level,
                low=forecast.low,
                median=forecast.median,
                high=math.inf if forecast.high is None else forecast.high,
                came=round(failures_by(now, moment + forecast.span) - failures_by(now, moment)),
            )
