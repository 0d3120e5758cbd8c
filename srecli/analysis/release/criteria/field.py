"""--rc with --field: fewer reports than the limit come in the first span after shipping."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from srecli import wording
from srecli.analysis.prediction.field import (
    NO_EARLIER_RELEASE,
    counts_in_test,
    earlier_counts,
    since_shipping,
    span_in_words,
    weeks_in_words,
)
from srecli.analysis.prediction.field_alignment import (
    Alignment,
    field_forecast,
)
from srecli.analysis.release.criteria.base import Criterion
from srecli.analysis.release.criteria.severity_limits import limits_by_level, named_levels
from srecli.data.failures import Array, FailureData
from srecli.errors import InputError
from srecli.forecast.field import FEWEST_FOR_A_YARDSTICK, FieldForecast
from srecli.forecast.figures import Range
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.readiness import Condition
from srecli.forecast.severity import Levels
from srecli.limits import Limit, parse_limits
from srecli.questions import Criteria

_NO_DATE = (
    "No ship date: this forecast is for shipping today, and no record shows what further testing "
    "would change in the field. Ask again as the test goes on."
)


@dataclass(frozen=True, kw_only=True, eq=False)
class FieldReports(Criterion):
    """The new reports alone. Open faults are for --max-open, and the models have no say."""

    name, label = "field", "reports in the field"
    quantity, bound = "count", "under"
    option = "rc"

    forecast: FieldForecast
    span_in_words: str
    multiple: float | None
    """Of the earlier releases' median, where the limit was given as one."""

    @classmethod
    def from_options(cls, options: Criteria, data: FailureData) -> list[Self]:
        """The first is for all severities. It is there, though not required, without a limit."""
        if options.field is None:
            return []
        forecast, limits = field_forecast(data, options.field), field_limits(options, data)
        numbers = {levels: number_of(limit, forecast, levels) for levels, limit in limits.items()}
        multiples = {levels: each.value for levels, each in limits.items() if each.is_multiple}
        named = named_levels(data, options.rc, "--rc")
        return [
            cls(
                data=data,
                limit=limit,
                required=options.require != "mission" and levels in limits,
                severities=levels,
                named=named.get(levels),
                forecast=forecast,
                multiple=multiples.get(levels),
                span_in_words=span_in_words(options.field, data),
            )
            for levels, limit in ({None: math.nan} | numbers).items()
        ]

    @property
    def title(self) -> str:
        if self.severities is None:
            return f"Reports in first {self.span_in_words}"
        return f"In {self.span_in_words}, {self.severity_name}"

    @property
    def span(self) -> float:
        return self.forecast.span / Alignment(self.data).weeks_in_a_unit

    @property
    def context(self) -> str | None:
        forecast = self.forecast
        if self.severities is not None:
            if not forecast.earlier:
                return None
            return f"Rated {self.severity_name}, {earlier_counts(forecast, self.severities)}."
        sentences = [since_shipping(forecast)] if forecast.release.age else []
        if forecast.earlier:
            times = "" if self.multiple in (None, 1) else f"{self.multiple:g} times "
            limit = f": the limit is {times}the median" if self.multiple else ""
            noun = "Releases" if len(forecast.yardsticks) > 1 else "Release"
            sentences.append(f"{noun} {earlier_counts(forecast, None)}{limit}.")
            sentences.append(counts_in_test(forecast))
        elif not forecast.is_over:
            sentences.append(NO_EARLIER_RELEASE)
        return " ".join(sentences)

    @property
    def why_no_date(self) -> str:
        return "No ship date: it has shipped." if self.forecast.release.age else _NO_DATE

    def by_forecast(self, posterior: PosteriorPaths, level: float) -> Range:
        return self.forecast.range(level, self.severities)

    def condition(self, open_faults: float = 0.0) -> Condition:
        return _FewerInTheField(((self.severities, self.limit),), self.forecast)


@dataclass(frozen=True)
class _FewerInTheField:
    """Its chance is the same on every path of the test's forecast, and at any later time."""

    limits: tuple[tuple[Levels, float], ...]
    forecast: FieldForecast

    def chances(self, posterior: PosteriorPaths, after: Array) -> Array:
        return np.full((1, len(after)), self.forecast.chance_of_fewer(self.limits))


def field_limits(options: Criteria, data: FailureData) -> dict[Levels, Limit]:
    return limits_by_level(data, parse_limits(options.rc, "--rc", multiples=True), "--rc")


def number_of(limit: Limit, forecast: FieldForecast, levels: Levels) -> float:
    """The number of reports that a limit such as 2x comes to."""
    if not limit.is_multiple:
        return limit.value
    if (usual := forecast.usual(levels)) is None:
        raise _too_few_releases(limit, forecast)
    if levels is not None:
        for release in forecast.yardsticks:
            if not release.has_severities:
                raise InputError(
                    f"--rc {limit} is by severity, but {release.name} records no severities",
                    "Export its severities too, or give a plain number",
                )
    return limit.value * usual


def _too_few_releases(limit: Limit, forecast: FieldForecast) -> InputError:
    whole = [each.name for each in forecast.yardsticks]
    younger = [each for each in forecast.earlier if not each.has_lasted(forecast.span)]
    cause = (
        f"--rc {limit} needs {FEWEST_FOR_A_YARDSTICK} earlier releases that have been out for the "
        f"whole of --field, and {f'only {wording.listed(whole)} has' if whole else 'there is none'}"
    )
    if len(forecast.earlier) >= FEWEST_FOR_A_YARDSTICK:
        age = weeks_in_words(younger[FEWEST_FOR_A_YARDSTICK - len(whole) - 1].age, forecast.data)
        return InputError(cause, f"Give a plain number, or shorten --field to {age}")
    return InputError(
        cause, "Give a plain number, or more releases: with --release and --releases, or --like"
    )
