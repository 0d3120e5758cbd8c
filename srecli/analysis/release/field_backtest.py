"""The result of `backtest --field`: what srecli would have said on each ship day, and what came."""

import datetime
import math
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from srecli.analysis.prediction.field import Field, field_of, weeks_in_words
from srecli.analysis.release.backtest import CountInterval, interval_score
from srecli.analysis.release.criteria.field import field_limits, number_of
from srecli.analysis.release.verdict import verdict_for
from srecli.data.failures import FailureData
from srecli.data.releases import with_earlier
from srecli.data.result import Result, internal
from srecli.errors import InputError, blaming
from srecli.forecast.field import AlignedRelease, FieldForecast
from srecli.forecast.severity import Levels
from srecli.limits import Limit
from srecli.questions import Criteria


@dataclass(frozen=True, kw_only=True)
class FieldLimit:
    """One limit of --rc, as it stood on a ship day."""

    name: str = "field"
    severities: Levels
    limit: float
    chance: float
    found: float


@dataclass(frozen=True, kw_only=True)
class ShipDay:
    release: str
    date: datetime.date | None
    tested: float
    predicted: float
    interval: CountInterval
    last_release: float | None
    """What the last release that had been out for the whole span had: the plain rival forecast."""
    found: float
    """The reports of the span that have come."""
    actual: float | None
    """None until the span is over."""
    held: bool | None
    """None while it is too early to tell."""
    criteria: tuple[FieldLimit, ...]
    verdict: str | None
    """On the limits of --rc alone. None without one, or where a multiple lacked releases."""
    chance: float | None
    good: bool | None
    """Whether it stayed under every limit. None while it is too early to tell."""
    refuted: bool | None
    reason: str | None


@dataclass(frozen=True, kw_only=True)
class FieldSummary:
    cuts: int
    """The ship days whose span is over, or whose range it has already passed."""
    held: int
    interval_score: float
    off_by: float
    """The median factor between the forecast and what came, where the last release's is known."""
    last_release_off_by: float
    releases: int
    refuted: int
    withheld: int
    withheld_rightly: int
    """Those of the withheld that then broke a limit."""


@dataclass(frozen=True, kw_only=True)
class FieldBacktest(Result):
    level: float
    needed_chance: float
    field: Field
    """The forecast at the end of the data."""
    cuts: tuple[ShipDay, ...]
    summary: FieldSummary
    limits: tuple[Limit, ...] = internal()


def field_backtest(
    data: FailureData, criteria: Criteria, like: Sequence[FailureData] = ()
) -> FieldBacktest:
    data = with_earlier(data, like)
    field = field_of(data, criteria.field, criteria.level)
    assert field is not None
    with blaming(data.origin.source):
        limits, days = field_limits(criteria, data), field.forecast.on_ship_days()
        if not days:
            raise InputError(
                "backtest --field stands on the days on which releases shipped, and none is known",
                "Give --release and --releases for an export of several versions, or --shipped",
            )
        cuts = tuple(_ship_day(then, now, limits, criteria) for then, now in days)
    return FieldBacktest(
        data=data,
        warnings=(*data.origin.warnings, *field.warnings, *_warnings(field, criteria)),
        level=criteria.level,
        needed_chance=criteria.needed_chance,
        field=field,
        cuts=cuts,
        summary=_summary(cuts, criteria.level),
        limits=tuple(limits.values()),
    )


def _warnings(field: Field, criteria: Criteria) -> Iterator[str]:
    if criteria.max_open or criteria.tm is not None:
        yield "With --field, these verdicts are on --rc alone, without --max-open or --tm."
    if field.earlier and field.earlier[0].date is None:
        yield "Without dates, each release is forecast from all that is now known of those before."


def _ship_day(
    then: FieldForecast, now: AlignedRelease, limits: dict[Levels, Limit], criteria: Criteria
) -> ShipDay:
    said, span = then.range(criteria.level), then.span
    found, is_over = now.reports(0, span), now.has_lasted(span)
    numbers = {}
    if then.usual() or not any(limit.is_multiple for limit in limits.values()):
        numbers = {levels: number_of(limit, then, levels) for levels, limit in limits.items()}
    judged = tuple(
        FieldLimit(
            severities=levels,
            limit=limit,
            chance=then.chance_of_fewer([(levels, limit)]),
            found=now.reports(0, span, levels),
        )
        for levels, limit in numbers.items()
    )
    chance = verdict = good = None
    if judged:
        chance = then.chance_of_fewer(list(numbers.items()))
        verdict = verdict_for(chance, criteria.needed_chance, True)
        good = _so_far(all(each.found < each.limit for each in judged), is_over)
    return ShipDay(
        release=now.name,
        date=now.day,
        tested=now.tested,
        predicted=said.median,
        interval=CountInterval(said.low, said.high),
        last_release=then.yardsticks[-1].reports(0, span) if then.yardsticks else None,
        found=found,
        actual=found if is_over else None,
        held=_so_far(found <= said.high and (found >= said.low or not is_over), is_over),
        criteria=judged,
        verdict=verdict,
        chance=chance,
        good=good,
        refuted=not good if verdict == "RELEASE" and good is not None else None,
        reason=None if is_over else f"it has been out for {weeks_in_words(now.age, then.data)}",
    )


def _so_far(holds: bool, is_over: bool) -> bool | None:
    """A bound that is passed stays passed. One that holds is sure only once the span is over."""
    return None if holds and not is_over else holds


def _summary(cuts: Sequence[ShipDay], level: float) -> FieldSummary:
    over = [cut for cut in cuts if cut.actual is not None]
    scores = [interval_score(c.interval.low, c.interval.high, c.found, level) for c in over]
    rivalled = [(c.predicted, c.last_release, c.found) for c in over if c.last_release is not None]
    withheld = [cut for cut in cuts if cut.verdict not in (None, "RELEASE")]
    return FieldSummary(
        cuts=sum(cut.held is not None for cut in cuts),
        held=sum(bool(cut.held) for cut in cuts),
        interval_score=statistics.mean(scores) if scores else math.nan,
        off_by=_median_factor([(said, came) for said, _, came in rivalled]),
        last_release_off_by=_median_factor([(last, came) for _, last, came in rivalled]),
        releases=sum(cut.verdict == "RELEASE" for cut in cuts),
        refuted=sum(bool(cut.refuted) for cut in cuts),
        withheld=len(withheld),
        withheld_rightly=sum(cut.good is False for cut in withheld),
    )


def _median_factor(pairs: list[tuple[float, float]]) -> float:
    logs = [abs(math.log1p(said) - math.log1p(came)) for said, came in pairs]
    return math.exp(statistics.median(logs)) if logs else math.nan
