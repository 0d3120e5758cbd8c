import math
from collections.abc import Iterator

import numpy as np

from srecli import wording
from srecli.analysis.prediction.field import whole
from srecli.analysis.release.field_backtest import FieldBacktest, ShipDay
from srecli.forecast.figures import Range
from srecli.render.document import Axis, Band, Block, Chart, Headline, Listing, Paragraph, Series
from srecli.render.views import phrases
from srecli.render.views.base import Row, View, pick


class FieldBacktestView(View):
    command = "backtest"
    summary_note = "Refuted counts the releases that later reports proved wrong."

    def __init__(self, backtest: FieldBacktest) -> None:
        super().__init__(backtest, backtest.data, backtest.warnings)
        self.backtest = backtest
        self.level = wording.percent(backtest.level)

    def rows(self) -> list[Row]:
        return [
            pick(cut, "release", "date", "tested", "predicted")
            | pick(cut.interval, "low", "high")
            | pick(cut, "actual", "found", "held", "last_release")
            | {"limit": _limit_on_all(cut)}
            | pick(cut, "chance", "verdict", "good", "refuted")
            for cut in self.backtest.cuts
        ]

    def summary(self) -> dict[str, str]:
        summary = self.backtest.summary
        return {
            "Forecast held": f"{summary.held} of {summary.cuts}",
            "Releases": str(summary.releases),
            "Refuted": str(summary.refuted),
        }

    def blocks(self) -> Iterator[Block]:
        backtest, summary = self.backtest, self.backtest.summary
        span = backtest.field.span_in_words
        if summary.cuts:
            days = wording.counted(summary.cuts, "ship day")
            yield Headline(f"The forecast's {self.level} range held on {summary.held} of {days}.")
        else:
            yield Headline(f"No release has been out for {span}, so it is too early to tell.")
        yield Paragraph(" ".join(self._findings()))
        headers = ["Release", "Shipped", "Forecast", "Came", "Limit", "Verdict"]
        shown = len(headers) if backtest.limits else 4
        rows = [self._line(cut)[:shown] for cut in backtest.cuts]
        title = f"Reports in the first {span}, with the {self.level} range"
        yield Listing(headers[:shown], rows, title, (0, 1, 2, 3, 5))

    def _findings(self) -> Iterator[str]:
        backtest, summary = self.backtest, self.backtest.summary
        yield "Each forecast saw only what was known on its day."
        if not math.isnan(summary.off_by):
            yield (
                f"It was typically off by a factor of {summary.off_by:.1f}, and "
                f'"the same as the last release" by {summary.last_release_off_by:.1f}.'
            )
        if not backtest.limits:
            yield "To try a rule on these days, add --rc, as in --rc 2x."
            return
        rule = " ".join(f"--rc {limit}" for limit in backtest.limits)
        if not summary.releases + summary.withheld:
            yield f"{rule} needs two earlier releases, which none of these had."
            return
        passed = wording.counted(summary.releases, "release")
        yield f"{rule} would have passed {passed}, and stopped {summary.withheld or 'none'}."
        if summary.releases:
            yield f"Of those passed, {summary.refuted or 'none'} then broke the limit."
        if summary.withheld:
            yield f"Of those stopped, {summary.withheld_rightly or 'none'} then broke it."

    def _line(self, cut: ShipDay) -> list[str]:
        came = whole(cut.found) + (" so far" if cut.actual is None else "")
        limit = _limit_on_all(cut)
        return [
            cut.release,
            str(cut.date or "-"),
            phrases.count_cell(Range.of(cut.interval.low, cut.predicted, cut.interval.high)),
            f"{came}, missed" if cut.held is False else came,
            wording.number(limit),
            f"{cut.verdict}, refuted" if cut.refuted else cut.verdict or "-",
        ]

    def charts(self) -> list[Chart]:
        cuts = self.backtest.cuts
        places = np.arange(len(cuts)) + 1.0
        came = np.array([math.nan if cut.actual is None else cut.actual for cut in cuts])
        low, high = np.array([(cut.interval.low, cut.interval.high) for cut in cuts]).T
        return [
            Chart(
                f"Reports in the first {self.backtest.field.span_in_words}, forecast and real",
                Axis(f"release, in order: 1 is {cuts[0].release}", "count"),
                [
                    Series("came", places, came, "points"),
                    Series("forecast", places, np.array([cut.predicted for cut in cuts])),
                ],
                Axis("reports", "count"),
                [Band(f"{self.level} range", places, low, high)],
            )
        ]


def _limit_on_all(cut: ShipDay) -> float | None:
    return next((each.limit for each in cut.criteria if each.severities is None), None)
