"""The `field` of a result: what users will report, beside the earlier releases' figures."""

import datetime
from dataclasses import dataclass

from srecli import wording
from srecli.analysis.on_demand import on_demand
from srecli.analysis.prediction.field_alignment import (
    Alignment,
    field_forecast,
    guesses_the_clock,
    is_on_the_calendar,
)
from srecli.data.failures import FailureData
from srecli.data.result import internal
from srecli.data.units import Unit, split_duration
from srecli.errors import blaming
from srecli.forecast.field import AlignedRelease, FieldForecast
from srecli.forecast.figures import Range
from srecli.forecast.severity import Levels
from srecli.options import Duration

NO_EARLIER_RELEASE = (
    "With no earlier release the range is wide, and one product in five has had still more: "
    "--release with --releases, or --like, would narrow it."
)
NOT_ON_THE_CALENDAR = (
    "The field forecast was measured in calendar time. On this clock it takes the test for half a "
    "year, which is a guess: give --unit if the data is in days or weeks, or two earlier releases "
    "with --like."
)


@dataclass(frozen=True, kw_only=True)
class EarlierRelease:
    name: str
    date: datetime.date | None
    """The day on which it shipped."""
    tested: float
    """The reports before it shipped."""
    field: float | None
    """Those in its first span; None until that is over."""
    found: float
    """Those of the span that have come."""
    reason: str | None


@dataclass(frozen=True, kw_only=True)
class FieldOfSeverity(Range):
    severity: int
    found: float


@dataclass(frozen=True, kw_only=True)
class Field(Range):
    """The reports in the first `span` after shipping, those that have come among them."""

    span: float
    found: float
    release: str | None
    shipped: bool
    date: datetime.date | None
    """The day on which it shipped, or is taken to."""
    tested: float
    earlier: tuple[EarlierRelease, ...]
    """Oldest first."""
    level: float = internal()
    span_in_words: str = internal()
    forecast: FieldForecast = internal()

    @on_demand
    def severities(self) -> tuple[FieldOfSeverity, ...]:
        """A report without a severity counts toward each."""
        forecast, scale = self.forecast, self.forecast.data.origin.severity_scale
        return tuple(
            FieldOfSeverity(
                **vars(forecast.range(self.level, (level,))),
                severity=level,
                found=forecast.found((level,)),
            )
            for level in (scale.levels if scale else ())
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        return (NOT_ON_THE_CALENDAR,) if guesses_the_clock(self.forecast) else ()


def field_of(data: FailureData, span: Duration | None, level: float) -> Field | None:
    """None where no span is asked for."""
    if span is None:
        return None
    with blaming(data.origin.source):
        forecast = field_forecast(data, span)
    return Field(
        **vars(forecast.range(level)),
        span=forecast.span / Alignment(data).weeks_in_a_unit,
        found=forecast.found(),
        release=data.origin.release,
        shipped=forecast.release.has_shipped,
        date=forecast.release.day,
        tested=forecast.release.tested,
        earlier=tuple(_earlier(release, forecast) for release in forecast.earlier),
        level=level,
        span_in_words=span_in_words(span, data),
        forecast=forecast,
    )


def _earlier(release: AlignedRelease, forecast: FieldForecast) -> EarlierRelease:
    found, is_over = release.reports(0, forecast.span), release.has_lasted(forecast.span)
    return EarlierRelease(
        name=release.name,
        date=release.day,
        tested=release.tested,
        field=found if is_over else None,
        found=found,
        reason=None
        if is_over
        else f"it has been out for {weeks_in_words(release.age, forecast.data)}",
    )


def span_in_words(span: Duration, data: FailureData) -> str:
    """As it was given: 26 weeks, and not 130 working days."""
    value, suffix = split_duration(span, "--field")
    return wording.duration(value, suffix) if suffix else wording.time(value, data, 3)


def weeks_in_words(weeks: float, data: FailureData) -> str:
    """A time on the aligned releases' clock, rounded down."""
    if not is_on_the_calendar(data):
        return wording.time(weeks / Alignment(data).weeks_in_a_unit, data, 3)
    if weeks < 3:
        return wording.duration(round(7 * weeks), Unit("days"))
    return wording.duration(int(weeks + 1e-9), Unit("weeks"))


def since_shipping(forecast: FieldForecast) -> str:
    release, name = forecast.release, forecast.data.origin.release or "It"
    when = f"{weeks_in_words(release.age, forecast.data)} ago"
    if release.day:
        when = f"on {wording.day(release.day)}"
    if forecast.is_over:
        return f"{name} shipped {when}, so the count is final."
    reports = wording.counted(round(forecast.found()), "report")
    return f"{name} shipped {when}, and has had {reports} since."


def earlier_counts(forecast: FieldForecast, levels: Levels) -> str:
    """1.8 to 1.10 had 47, 38 and 143"""
    shown = _shown(forecast)
    counts = wording.listed([whole(each.reports(0, forecast.span, levels)) for each in shown])
    names = [each.name for each in shown]
    named = f"{names[0]} to {names[-1]}" if len(names) > 2 else wording.listed(names)
    if forecast.yardsticks:
        return f"{named} had {counts}"
    return f"{named} had {counts} in its first {weeks_in_words(shown[0].age, forecast.data)}"


def counts_in_test(forecast: FieldForecast) -> str:
    release, tested = forecast.release, [each.tested for each in _shown(forecast)]
    between = " to ".join(dict.fromkeys([whole(min(tested)), whole(max(tested))]))
    return (
        f"In test {'they' if len(tested) > 1 else 'it'} had {between}, and {release.name} "
        f"{'had' if release.age else 'has'} {whole(release.tested)}."
    )


def _shown(forecast: FieldForecast) -> tuple[AlignedRelease, ...]:
    return forecast.yardsticks or forecast.earlier[:1]


def whole(count: float) -> str:
    return f"{count:,.0f}"
