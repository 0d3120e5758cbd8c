import math
from collections.abc import Iterator

import numpy as np

from srecli import wording
from srecli.planning.effort import ActivityEffect, Effort, SubsetModel
from srecli.render import charts
from srecli.render.document import Block, Bullets, Chart, Headline, Listing, Paragraph, Series
from srecli.render.views.base import Row, View, dated, pick

_FINDINGS = {
    "finds": "finds faults",
    "probably": "probably finds faults",
    "fewer": "goes with fewer failures",
    "overlaps": "adds nothing to the others",
    "unclear": "no clear effect",
}
_SHORT_LIST = 8


class EffortView(View):
    command = "effort"

    def __init__(self, effort: Effort, *, every_model: bool = False, curves: bool = False) -> None:
        super().__init__(effort, effort.data, effort.warnings)
        self.effort, self.log = effort, effort.log
        self.every_model, self.curves = every_model, curves

    def readings(self) -> list[str]:
        log = self.log
        time = f"from {log.time_column!r}" if log.time_column else "as one unit a row"
        columns = (
            f"Took the failures from {log.failures_column!r}, the time {time}, and the effort from "
            f"{wording.some([*map(repr, log.effort)], 8)}."
        )
        return [" ".join([*super().readings(), columns])]

    def rows(self) -> list[Row]:
        if self.curves:
            return dated([vars(point) for point in self.effort.points], self.effort.data)
        names = [activity.activity for activity in self.effort.activities]
        columns = "log_likelihood", "aic", "weight", "total_failures", "remaining_failures"
        return [
            {"activities": "+".join(model.activities) or "none"}
            | pick(model, "status", *columns, "expected_failures", "intercept")
            | {f"coefficient_{name}": model.coefficients.get(name) for name in names}
            for model in self.effort.models
        ]

    def blocks(self) -> Iterator[Block]:
        effort = self.effort
        answers = [self._expectation(), self._finding()]
        first, second = answers if effort.planned else reversed(answers)
        yield Headline(first)
        yield Paragraph(second)
        headers = ["Activity", "Effort seen", "Effect", "Finding"]
        yield Listing(headers, list(map(_activity_line, effort.activities)), text_columns=(0, 3))
        shown = effort.models if self.every_model else effort.models[:_SHORT_LIST]
        headers = ["Activities in the model", "AIC", "Support", "Remaining", "Expected"]
        yield Listing(headers, list(map(_model_line, shown)))
        rest = len(effort.models) - len(shown)
        unlisted = f" --all lists {rest} more models." if rest else ""
        yield Paragraph(
            "Effect is how many times faster faults are found at the most effort seen than at the "
            "least. The models come best first, by Akaike's information criterion (AIC), and "
            "Support is each one's share of the evidence. Remaining is the failures still to be "
            "found, and Expected those in "
            f"{'the plan' if effort.planned else 'the next interval'}.{unlisted}"
        )
        yield Bullets(list(self._trust()), "How far to trust it")

    def _finding(self) -> str:
        sure, probable, alike = (
            [each.activity for each in self.effort.activities if each.finding == finding]
            for finding in ("finds", "probably", "overlaps")
        )
        if sure:
            also = f", and probably on {wording.listed(probable)} too" if probable else ""
            return f"More effort on {wording.listed(sure)} finds more faults{also}."
        if probable:
            return f"More effort on {wording.listed(probable)} probably finds more faults."
        if alike:
            return "Effort matters, but the data cannot tell on which activity."
        return "The data does not show that more effort on any activity finds more faults."

    def _expectation(self) -> str:
        effort = self.effort
        when = "the next interval at average effort"
        if len(effort.plan) > 1:
            when = f"the {len(effort.plan)} planned intervals"
        elif effort.planned:
            amounts = [f"{name} {wording.number(x, 3)}" for name, x in effort.plan[0].items()]
            when = f"the next interval, with {wording.listed(amounts)}"
        count = wording.rough(effort.expected_failures)
        failures = "failure" if count == "1" else "failures"
        return (
            f"Expect about {count} {failures} "
            f"({wording.percent(effort.level)} range "
            f"{wording.between(effort.range.low, effort.range.high)}) in {when}."
        )

    def _trust(self) -> Iterator[str]:
        if reason := self.effort.models[0].reason:
            yield f"In the best model, {reason}."
        yield from self.effort.caveats
        yield "New code, or a new kind of test, can bring more failures than the range allows."
        yield "Work that failures cause, such as diagnosing them, would look as if it found them."
        yield (
            "Remaining is only each model's own figure. For a release verdict, use `srecli decide`."
        )

    def charts(self) -> list[Chart]:
        time, found, fitted, plain = np.array([[*vars(p).values()] for p in self.effort.points]).T
        series = [
            Series("observed", time, found, "points"),
            Series("best model", time, fitted),
            Series("without effort", time, plain, "guide"),
        ]
        axis = charts.time_axis(self.effort.data)
        return [Chart("Failures in each interval", axis, series, charts.FAILURES)]


def _activity_line(activity: ActivityEffect) -> list[str]:
    return [
        activity.activity,
        wording.between(activity.least, activity.most),
        f"{wording.rough(activity.effect)} x",
        _FINDINGS[activity.finding],
    ]


def _model_line(model: SubsetModel) -> list[str]:
    return [
        ", ".join(model.activities) or "none",
        f"{model.aic:,.2f}" if math.isfinite(model.aic) else "-",
        wording.chance(model.weight),
        wording.rough(model.remaining_failures),
        wording.rough(model.expected_failures),
    ]
