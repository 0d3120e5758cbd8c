"""The field forecast: the reports against a release in its first span after shipping."""

import datetime
import math
import statistics
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from srecli.data.cuts import ROUNDING
from srecli.data.failures import Array, FailureCounts, FailureData
from srecli.data.faults import NO_SEVERITY
from srecli.forecast.field_model import (
    LATELY,
    Evidence,
    FieldPrior,
    ReportsToCome,
    learned_prior,
    reports_to_come,
)
from srecli.forecast.figures import Range
from srecli.forecast.severity import STEADINESS, Levels, SeverityShares

YARDSTICK_RELEASES, FEWEST_FOR_A_YARDSTICK = 5, 2
"""A multiple such as 2x is of the median of the last five releases, and needs two."""
_FAN_POINTS = 27
_MOMENT = 1e-9
_FEWEST_ALONE = 10
"""With fewer reports and no earlier release, a third of real releases overran the range."""
_SHORT_TEST, _LEFT_SHARE, _FEWEST_LEFT = 2 / 3, 0.25, 5
"""A test is too short if it has run for under this share of the usual length, and leaves both this
share of the forecast and so many reports to be found. Round figures."""


@dataclass(frozen=True, eq=False)
class AlignedRelease:
    """A release's reports, in weeks since it shipped.

    Each row is a report, or the reports of one severity that are spread over an interval.
    """

    name: str
    starts: Array
    ends: Array
    counts: Array
    levels: Array
    age: float
    """How far its reports are known. 0 for one that is taken to ship now."""
    test_length: float
    has_shipped: bool
    day: datetime.date | None
    """The day on which it shipped, or is taken to."""
    has_severities: bool

    def reports(self, start: float, end: float, levels: Collection[int] | None = None) -> float:
        """Those that are known between two times. One without a severity counts toward any."""
        counts = self._by(min(end, self.age)) - self._by(min(start, self.age))
        if levels is not None:
            counts = counts[np.isin(self.levels, [NO_SEVERITY, *levels])]
        return round(float(counts.sum()), 6)

    def by_severity(self, start: float, end: float) -> dict[int, float]:
        counts = self._by(min(end, self.age)) - self._by(min(start, self.age))
        return {int(n): float(counts[self.levels == n].sum()) for n in np.unique(self.levels)}

    def _by(self, time: float) -> Array:
        lengths = np.maximum(self.ends - self.starts, _MOMENT)
        return self.counts * np.clip(1 + (time + _MOMENT / 1e3 - self.ends) / lengths, 0, 1)

    @cached_property
    def tested(self) -> float:
        """The reports before it shipped."""
        return self.reports(-math.inf, 0)

    def has_lasted(self, span: float) -> bool:
        return self.age >= span * (1 - ROUNDING)

    def on(self, day: datetime.date | None) -> "AlignedRelease":
        """As it stood on a day. Its age is negative if it had not shipped by then."""
        if day is None or self.day is None:
            return self
        return replace(self, age=min(self.age, (day - self.day).days / 7))


@dataclass(frozen=True, eq=False)
class FieldForecast:
    """Times are weeks since shipping. A release that has not shipped is taken to ship now."""

    data: FailureData
    release: AlignedRelease
    earlier: tuple[AlignedRelease, ...]
    """Oldest first."""
    span: float
    prior: FieldPrior = field(default_factory=learned_prior)

    @property
    def is_over(self) -> bool:
        return self.release.has_lasted(self.span)

    @property
    def evidence(self) -> Evidence:
        releases, age = (self.release, *self.earlier[::-1]), self.release.age
        return Evidence(
            age=np.full(len(releases), age),
            reach=np.array([self.span, *(min(each.age, self.span) for each in releases[1:])]),
            tested=np.array([each.tested for each in releases]),
            lately=np.array([each.reports(-LATELY, 0) for each in releases]),
            found=np.array([each.reports(0, age) for each in releases]),
            later=np.array([each.reports(age, self.span) for each in releases]),
        )

    @cached_property
    def to_come(self) -> ReportsToCome:
        return ReportsToCome.none() if self.is_over else reports_to_come(self.evidence, self.prior)

    def found(self, levels: Levels = None) -> float:
        return self.release.reports(0, self.span, levels)

    def range(self, level: float, levels: Levels = None) -> Range:
        """Of all the reports in the span: those that have come, and those to come."""
        chances = (1 - level) / 2, 0.5, (1 + level) / 2
        if levels is None:
            counts = self.to_come.quantiles(chances).tolist()
        else:
            counts = self.shares.quantiles(levels, self.to_come, chances)  # type: ignore[arg-type]
        return Range.of(*counts).plus(self.found(levels))

    def fan(self, level: float) -> tuple[Array, Array, Array, Array]:
        """Times from now to the span's end, and the low, median and high reports by each."""
        times = np.linspace(self.release.age, self.span, _FAN_POINTS)
        ranges = (replace(self, span=time).range(level) for time in times)
        counts = np.array([(each.low, each.median, each.high) for each in ranges])
        # Each is a forecast of its own, and none may pass a later one.
        low, median, high = np.minimum.accumulate(counts[::-1])[::-1].T
        return times, low, median, high

    def chance_of_fewer(self, limits: Sequence[tuple[Levels, float]]) -> float:
        """That the reports of the span stay under every limit."""
        left = [(levels, limit - self.found(levels)) for levels, limit in limits]
        totals, weights = self.shares.breaking_totals(left)
        return min(float(weights @ self.to_come.at_most(np.ceil(totals - 1e-9) - 1)), 1.0)

    @cached_property
    def shares(self) -> SeverityShares:
        """This release's severities count as much as those of the earlier ones' field reports."""
        own, others = Counter(self.release.by_severity(-math.inf, math.inf)), Counter[int]()
        for release in self.earlier:
            if release.has_severities:
                others.update(release.by_severity(0, self.span))
        blend = Counter[int]()
        for seen in own, others:
            blend.update(
                {n: count * min(STEADINESS / seen.total(), 1) for n, count in (+seen).items()}
            )
        total = own.total() + others.total()
        split = {n: np.array([count * total / blend.total()]) for n, count in blend.items()}
        pooled = FailureCounts(np.array([total]), np.ones(1), split, origin=self.data.origin)
        return SeverityShares.of(pooled)

    @property
    def yardsticks(self) -> tuple[AlignedRelease, ...]:
        """The last few releases that have been out for the whole span."""
        whole = tuple(each for each in self.earlier if each.has_lasted(self.span))
        return whole[-YARDSTICK_RELEASES:]

    def usual(self, levels: Levels = None) -> float | None:
        """What a multiple is of. It is at least 1, since nothing can stay under 0."""
        if len(self.yardsticks) < FEWEST_FOR_A_YARDSTICK:
            return None
        return max(
            statistics.median(each.reports(0, self.span, levels) for each in self.yardsticks), 1.0
        )

    @property
    def left_to_find(self) -> float:
        """The median of the reports by which the last releases' tests went on past this one."""

        def beyond(each: AlignedRelease) -> float:
            later = each.reports(min(self.release.test_length - each.test_length, 0), 0)
            return min(later, each.tested - self.release.tested)

        return statistics.median(map(beyond, self.earlier[-YARDSTICK_RELEASES:]))

    @property
    def is_tested_too_little(self) -> bool:
        """The model was learned on real ship days: it takes a test just begun for a clean one."""
        if self.release.has_shipped:
            return False
        if not self.earlier:
            return self.release.tested < _FEWEST_ALONE
        usual = statistics.median(each.test_length for each in self.earlier[-YARDSTICK_RELEASES:])
        if self.release.test_length >= _SHORT_TEST * usual:
            return False
        likely = float(self.to_come.quantiles(0.5))
        return self.left_to_find >= max(_LEFT_SHARE * likely, _FEWEST_LEFT)

    def on_ship_days(self) -> list[tuple["FieldForecast", AlignedRelease]]:
        """For each release that has shipped: the forecast on its ship day, and it as it is now."""
        shipped = [each for each in (*self.earlier, self.release) if each.has_shipped]
        return [
            (
                replace(
                    self,
                    release=replace(release, age=0.0),
                    earlier=tuple(each.on(release.day) for each in shipped[:place]),
                ),
                release,
            )
            for place, release in enumerate(shipped)
        ]
