"""Holding a record's forecasts against what came, once their spans are over."""

import datetime
import math
from collections.abc import Iterator
from dataclasses import dataclass

from srecli.analysis.records.differences import failures_by
from srecli.formats.record import Snapshot, StoredField

_ROUNDING = 1e-9


@dataclass(frozen=True, kw_only=True)
class Score:
    """One forecast of the failures in a span, and the number that came."""

    time: float
    date: datetime.date | None
    """Both are those of the decision that made the forecast."""
    span: float | None
    """Further test time. None for a forecast of the field."""
    field: str | None = None
    """The span after shipping, in words, for a forecast of the field."""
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
    release = then.field.release if then.field else ""
    is_same_release = release == (now.field.release if now.field else release)
    if is_same_release and then.unit == now.unit and moment >= now.times[0]:
        yield from _of_testing(then, now, moment)
    if then.field and now.field and then.field.span == now.field.span:
        yield from _of_the_field(then, then.field, now.field)


def _of_the_field(then: Snapshot, said: StoredField, now: StoredField) -> Iterator[Score]:
    """A decision on a later release knows what came of the earlier ones."""
    if said.release in now.final and said.release not in said.final:
        yield Score(
            time=then.time,
            date=then.date,
            span=None,
            field=said.span,
            level=said.level,
            low=said.low,
            median=said.median,
            high=math.inf if said.high is None else said.high,
            came=now.final[said.release],
        )


def _of_testing(then: Snapshot, now: Snapshot, moment: float) -> Iterator[Score]:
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
