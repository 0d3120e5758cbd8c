import math
from collections.abc import Iterator

import numpy as np

from srecli import wording
from srecli.analysis.release.backtest import FORECAST, Accuracy, Backtest, Cut, ModelAtCut, Timing
from srecli.forecast.figures import Range, in_sight
from srecli.render import charts
from srecli.render.document import Block, Chart, Headline, Listing, Paragraph, Series
from srecli.render.views import phrases
from srecli.render.views.base import Row, View, best_few, pick, the_rest
from srecli.render.views.criteria_table import must_be


class BacktestView(View):
    command = "backtest"
    forecasts = True
    summary_note = "Refuted counts the releases that later failures proved wrong."

    def __init__(self, backtest: Backtest, *, every_model: bool = False) -> None:
        super().__init__(backtest, backtest.data, backtest.warnings)
        self.backtest = backtest
        self.every_model = every_model
        self.level = wording.percent(backtest.level)

    def rows(self) -> list[Row]:
        rows = []
        for cut in self.backtest.cuts:
            rows += [_row(cut, cut), *(_row(cut, call) for call in cut.models)]
        return rows

    def summary(self) -> dict[str, str]:
        summary, record = self.backtest.summary, self.backtest.summary.forecast
        return {
            "Forecast held": f"{record.held} of {record.cuts}",
            "Releases": str(summary.releases),
            "Refuted": str(summary.refuted),
        }

    def brief(self) -> list[Row]:
        return self.rows() if self.every_model else [_row(c, c) for c in self.backtest.cuts]

    def blocks(self) -> Iterator[Block]:
        record, cuts = self.backtest.summary.forecast, self.backtest.cuts
        yield Headline(
            f"The forecast's {self.level} range held the outcome at {record.held} of "
            f"{wording.counted(record.cuts, 'cut')}."
        )
        yield Paragraph(f"Each cut saw only the data before it. {self._verdicts()}")
        headers = ["Cut at", "In the next", "Forecast", "Actual", "To the end", "Verdict"]
        title = f"Failures, with the {self.level} range"
        yield Listing(headers, list(map(self._cut_line, cuts)), title, (0, 5))
        unit = wording.handy_unit(1, self.backtest.data)[1]
        unnamed = f", in {unit}" if unit in ("working days", "time units") else ""
        for title, line in (
            (f"Time to the next failure{unnamed}", self._next_line),
            ("Failures left", self._left_line),
            (f"Further testing until {self._goal()}{unnamed}", self._target_line),
        ):
            lines = [[self._when(cut), *map(phrases.with_short_units, line(cut))] for cut in cuts]
            yield Listing(["Cut at", "Forecast", "Best model", "Actual"], lines, title)
        yield Paragraph(
            "More failures may have come after the data ends, so those last two actual figures are "
            "lower limits. Best model is the best-ranked at that cut that gives such a figure."
        )
        yield from self._records()

    def _records(self) -> Iterator[Block]:
        summary = self.backtest.summary
        shown, rest = best_few(summary.models, self.every_model)
        headers = ["Model", "Held", "Lean", "Miss", "Off by", "Score"]
        yield Listing(headers, list(map(_accuracy_line, (summary.forecast, *shown))), "Records")
        yield from the_rest(rest, "scores", [record.interval_score for record in rest])
        yield Paragraph(
            "Held counts the ranges that held the outcome; a model's allows only for luck. Miss is "
            "the mean error in failures, and Lean the same with its sign: + expected too many. "
            "Off by is the mean relative error in the failures so far, from a cut to the end. "
            "Score is a range's width plus a penalty for missing: lower is better. Each model at "
            "each cut: --format csv"
        )

    def _goal(self) -> str:
        rc = self.backtest.rc
        return "every failure is found" if rc <= 1 else f"fewer than {wording.number(rc)} are left"

    def _verdicts(self) -> str:
        backtest, summary = self.backtest, self.backtest.summary
        criteria = [f"{each.criterion.title}: {must_be(each)}" for each in backtest.criteria]
        outcome = "no cut would have got a RELEASE"
        if summary.releases:
            releases = wording.counted(summary.releases, "RELEASE verdict")
            outcome = f"later failures refuted {summary.refuted} of {releases}"
        return f"By the criteria ({'; '.join(criteria)}), {outcome}."

    def _when(self, cut: Cut) -> str:
        return str(cut.date) if cut.date else self._known(cut.at)

    def _known(self, time: float) -> str:
        return wording.time(time, self.backtest.data, 3)

    def _cut_line(self, cut: Cut) -> list[str]:
        return [
            self._when(cut),
            self._known(cut.horizon),
            phrases.count_cell(Range.of(cut.interval.low, cut.predicted, cut.interval.high)),
            wording.number(cut.actual) + ("" if cut.held else " (missed)"),
            wording.number(cut.later_failures),
            f"{cut.verdict}, refuted" if cut.refuted else cut.verdict,
        ]

    def _next_line(self, cut: Cut) -> list[str]:
        data, wait = self.backtest.data, cut.next_failure.actual
        actual = f"within {self._known(wait)}" if data.kind == "counts" else self._known(wait)
        if math.isinf(wait):
            actual = f"over {self._known(data.end - cut.at)}"
        best = _first_finite([call.time_to_next_failure for call in cut.models])
        return [self._timing(cut.next_failure), phrases.further_testing(best, data), actual]

    def _left_line(self, cut: Cut) -> list[str]:
        best = _first_finite([call.remaining_failures for call in cut.models])
        actual = f"{wording.number(cut.later_failures)} or more"
        return [phrases.count_cell(cut.remaining), wording.rough(best), actual]

    def _target_line(self, cut: Cut) -> list[str]:
        best = _first_finite([call.time_to_target for call in cut.models])
        actual = f"{self._known(cut.target.actual)} or more" if cut.target.actual else "none so far"
        return [self._timing(cut.target), phrases.further_testing(best, self.backtest.data), actual]

    def _timing(self, timing: Timing) -> str:
        data = self.backtest.data
        high = timing.high if in_sight(timing.high, data) else math.inf
        span = wording.times_between(timing.low, high, data)
        if not timing.low:
            span = f"up to {wording.time(high, data)}" if high < math.inf else "no upper limit"
        likely = phrases.further_testing(timing.predicted, data)
        return f"{likely} ({span})" if high and in_sight(timing.low, data) else likely

    def charts(self) -> list[Chart]:
        data, cuts = self.backtest.data, self.backtest.cuts
        ends = np.array([cut.at + cut.horizon for cut in cuts])
        series = [
            Series(
                f"{end} end of a range",
                ends,
                np.array([cut.failures + getattr(cut.interval, end) for cut in cuts]),
                "points",
            )
            for end in ("high", "low")
        ]
        title = f"Failures so far, and the {self.level} range that each cut forecast"
        series.insert(0, charts.observed(data))
        return [Chart(title, charts.time_axis(data), series, charts.FAILURES)]


def _first_finite(figures: list[float]) -> float | None:
    return next((each for each in figures if math.isfinite(each)), None)


def _accuracy_line(record: Accuracy) -> list[str]:
    lean, miss = (round(error, 1) for error in (record.mean_error, record.mean_absolute_error))
    return [
        record.model,
        f"{record.held} of {record.cuts}",
        f"+{wording.rough(lean)}" if lean > 0 else wording.rough(lean),
        wording.rough(miss),
        wording.percent(round(record.mean_relative_error, 3), 3),
        f"{record.interval_score:,.2f}",
    ]


def _row(cut: Cut, call: Cut | ModelAtCut) -> Row:
    if isinstance(call, Cut):
        own = cut.remaining.median, cut.next_failure.predicted, cut.target.predicted
    else:
        own = call.remaining_failures, call.time_to_next_failure, call.time_to_target
    return (
        pick(cut, "at", "failures", "horizon")
        | {"model": getattr(call, "model", FORECAST)}
        | pick(call, "rank", "predicted")
        | pick(call.interval, "low", "high")
        | {"actual": cut.actual, "held": call.held, "remaining_failures": own[0]}
        | pick(cut, "later_failures", "verdict", "refuted", "additional_test_time", "chance")
        | {"time_to_next_failure": own[1], "actual_time_to_next_failure": cut.next_failure.actual}
        | {"time_to_target": own[2], "actual_time_to_target": cut.target.actual}
        | {"mean_relative_error": call.mean_relative_error, "date": cut.date}
    )
