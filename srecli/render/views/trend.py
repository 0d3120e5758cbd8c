"""What `trend` prints: the Laplace test, and the change point."""

import math
from collections.abc import Iterator

import numpy as np

from srecli import wording
from srecli.analysis.growth import change_point
from srecli.analysis.growth.change_point import ChangePoint
from srecli.analysis.growth.trend import Trend
from srecli.data.durations import as_option
from srecli.data.failures import FailureData
from srecli.render import charts
from srecli.render.document import Block, Chart, Headline, Listing, Paragraph
from srecli.render.views.base import Row, View, dated, pick

_HEADLINES = {
    "growth": Headline("GROWTH: failures are thinning out.", "good"),
    "stable": Headline(
        "STABLE: failures are neither clearly thinning out nor piling up.", "unsure"
    ),
    "decay": Headline("DECAY: failures are becoming more frequent.", "bad"),
}
_BROKEN_GROWTH = Headline("GROWTH overall, but the failure rate jumped along the way.", "unsure")
_ADVICE = {
    "growth": "The growth models apply.",
    "stable": "The models assume growth, so their predictions are weak here.",
    "decay": "The models assume growth, so their predictions do not apply yet.",
}
_SINCE = {
    "growth": "failures have been thinning out",
    "stable": "there is no clear trend",
    "decay": "failures have become more frequent",
}
_ROWS_SHOWN = 10


class TrendView(View):
    command = "trend"
    summary_note = "A Laplace factor well below zero means growth. Change is a jump in the rate."

    def __init__(self, trend: Trend) -> None:
        super().__init__(trend, trend.data, trend.warnings)
        self.trend = trend

    def rows(self) -> list[Row]:
        """The change point stands in the first row at the new rate."""
        points, change = self.trend.points, self.trend.change_point
        first = next((p for p in points if change and p.time > change.time * (1 + 1e-11)), None)
        rows = [vars(p) | _change_cells(change if p is first else None) for p in points]
        return dated(rows, self.trend.data)

    def summary(self) -> dict[str, str]:
        trend, change = self.trend, self.trend.change_point
        changed = "-"
        if change:
            direction = "up" if change.ratio > 1 else "down"
            changed = f"{direction} after {_moment(change.time, trend.data)}"
        return {
            "Trend": "-" if trend.reason else trend.trend,
            "Found": f"{trend.data.failures:,.10g}",
            "Laplace factor": wording.number(trend.laplace),
            "Change": changed,
        }

    def brief(self) -> list[Row]:
        row = pick(self.trend, "trend", "laplace", "p_value", "suggested_after", "reason")
        return [row | _change_cells(self.trend.change_point)]

    def blocks(self) -> Iterator[Block]:
        yield from self.findings()
        if not self.trend.reason:
            yield self._listing()

    def findings(self) -> Iterator[Block]:
        trend, data, change = self.trend, self.trend.data, self.trend.change_point
        if trend.reason:
            yield Headline(f"NO TREND SHOWN: {trend.reason}.", "unsure")
            return
        yield _BROKEN_GROWTH if change and trend.trend == "growth" else _HEADLINES[trend.trend]
        if change:
            since = trend.since_the_change
            yield Paragraph(f"{change_sentence(change, data)} Since the change, {_SINCE[since]}.")
        threshold = wording.number(trend.threshold)
        yield Paragraph(
            f"{_halves(trend)} The Laplace factor, which measures that, is "
            f"{_statistic(trend.laplace)}: below -{threshold} is growth and above {threshold} is "
            f"decay. If the rate were steady and free of bursts, luck would take it this far "
            f"{wording.chance(trend.p_value)} of the time."
            + ("" if change else f" {_ADVICE[trend.trend]}")
        )
        if not change:
            yield from self._without_a_change()

    def _without_a_change(self) -> Iterator[Block]:
        data, after = self.trend.data, self.trend.suggested_after
        if after is not None:
            yield Paragraph(
                f"Growth sets in after {_moment(after, data)}. If the product or the testing "
                f"changed then, analyse the rest with --after {as_option(after, data)}."
            )
        if change_point.can_show_a_change(data):
            yield Paragraph("No change point: no jump in the failure rate stands out from chance.")
        else:
            intervals = (
                f" and {change_point.FEWEST_BINS} intervals" if data.kind == "counts" else ""
            )
            yield Paragraph(
                "There is too little data to look for a jump in the failure rate: that takes "
                f"{change_point.FEWEST_FAILURES} failures{intervals}."
            )

    def _listing(self) -> Listing:
        data, points = self.trend.data, self.trend.points
        if thinned := len(points) > 2 * _ROWS_SHOWN:
            marks = np.linspace(0, data.total_time, _ROWS_SHOWN + 1)[1:] * (1 + 1e-11)
            rows = np.searchsorted(data.ends, marks, "right") - 1
            points = tuple(points[row] for row in np.unique(rows.clip(0)))
        clock, unit = wording.handy_unit(data.end, data)
        if data.kind == "times":
            scale, name = wording.handy_unit(points[-1].running_average, data)
            average = f"Mean time between them ({name})"
        else:
            scale, average = 1 / clock, f"Failures per {unit[:-1]}"
        figures = np.array([(p.time, p.laplace, p.running_average) for p in points])
        headers = ["Failures", f"Time ({unit})", "Laplace factor", average]
        lines = [
            [wording.rough(data.cumulative[point.index - 1], 10), *map(_statistic, row)]
            for point, row in zip(points, figures * [clock, 1, scale], strict=True)
        ]
        if data.origin.calendar:
            headers.insert(1, "Date")
            for line, point in zip(lines, points, strict=True):
                line.insert(1, str(data.date_at(point.time)))
        title = "From the start up to each time"
        if thinned:
            title += " (--format csv has every row)"
        return Listing(headers, lines, title, text_columns=())

    def charts(self) -> list[Chart]:
        change = [charts.change_chart(self.trend)] if self.trend.change_point else []
        return [*change, charts.laplace_chart(self.trend), charts.running_average_chart(self.trend)]


def change_sentence(change: ChangePoint, data: FailureData) -> str:
    """What changed and when, and the `--after` that starts from there."""
    when, option = _moment(change.time, data), f"--after {as_option(change.time, data)}"
    if math.isinf(change.ratio):
        return (
            f"Failures began only after {when}. If testing began in earnest then, "
            f"analyse the rest with {option}."
        )
    if change.ratio > 1:
        return (
            f"After {when} the failure rate jumped to about {wording.rough(change.ratio)} times "
            f"what it was. If new code or new tests came then, analyse the rest with {option}."
        )
    return (
        f"After {when} the failure rate dropped to about {wording.percent(change.ratio, 2)} of "
        "what it was. If testing slackened then, that is no reason to ship. If the product "
        f"changed, analyse the rest with {option}."
    )


def _moment(time: float, data: FailureData) -> str:
    day = data.date_at(time)
    return wording.day(day) if day else wording.time(time, data, 4)


def _statistic(value: float) -> str:
    """To four digits. A figure that is zero but for rounding error is shown as 0."""
    value = round(value, 9) + 0.0
    return wording.number(value) if value < 0.001 else wording.rough(value, 4)


def _halves(trend: Trend) -> str:
    """The plainest evidence: the failures before and after the row nearest the middle."""
    data, (share, early) = trend.data, trend.first_half
    part = "half" if abs(share - 0.5) < 0.005 else wording.percent(share, 2)
    return (
        f"The first {part} of the test had {wording.rough(early, 10)} of the "
        f"{wording.counted(data.failures, 'failure')}."
    )


def _change_cells(change: ChangePoint | None) -> Row:
    return {f"change_{name}": cell for name, cell in pick(change, "time", "date", "ratio").items()}
