import math
from collections.abc import Iterator

from srecli import wording
from srecli.analysis.prediction.predictions import ModelFigures, Predictions
from srecli.forecast.figures import in_sight
from srecli.render.document import Block, Bullets, Chart, Headline, Listing, Paragraph
from srecli.render.field_chart import field_chart
from srecli.render.prediction_charts import prediction_charts
from srecli.render.views import phrases
from srecli.render.views.base import (
    RANGE,
    READY,
    Row,
    View,
    best_few,
    dated,
    forecast_cells,
    model_notes,
    pick,
    prefixed,
    the_rest,
)
from srecli.render.views.field import field_blocks, field_cells
from srecli.render.views.ship_phrases import what_if_phrase

_FIGURES = (
    *("total_failures", "remaining_failures", "fraction_remaining", "operational_quality"),
    *("intensity", "mttf", "time_to_next_failure", "expected_failures", "reliability"),
)
_CHEAPEST = ("additional_test_time", "total_test_time", "saving", "cost")
_NAMES = {"mttf": "Mean time to failure"}
_NO_FIGURE = ("-", "no limit", "never")
_TARGETS = ("remaining", "quality", "intensity", "mttf")


class PredictView(View):
    command = "predict"

    def __init__(
        self, predictions: Predictions, *, every_model: bool = False, curves: bool = False
    ) -> None:
        super().__init__(predictions, predictions.data, predictions.warnings)
        self.predictions = predictions
        self.every_model = every_model
        self.curves = curves
        self.forecasts = curves or every_model or not predictions.is_about_the_field
        if self.forecasts:
            self.summary_note = (
                "Forecast counts the failures in the horizon, and Remaining all those to come."
            )

    def fields(self) -> Row:
        return super().fields() | ({"curves": self._curve_rows()} if self.curves else {})

    def rows(self) -> list[Row]:
        if self.curves:
            return self._curve_rows()
        return [self._row(model) for model in self.predictions.models]

    def summary(self) -> dict[str, str]:
        predictions, data = self.predictions, self.predictions.data
        field, found = predictions.field, {"Found": wording.number(data.failures)}
        in_the_field = {f"First {field.span_in_words}": phrases.count_cell(field)} if field else {}
        if not self.forecasts:
            return found | in_the_field
        return {
            "Horizon": wording.time(predictions.horizon, data, 3),
            **found,
            **in_the_field,
            "Forecast": phrases.count_cell(predictions.forecast),
            "Remaining": phrases.count_cell(predictions.remaining),
            "Target in": phrases.further_testing(predictions.ready.median, data),
        }

    def brief(self) -> list[Row]:
        return self.rows() if self.curves or self.every_model else self.rows()[:1]

    def _row(self, model: ModelFigures) -> Row:
        row = pick(model, "model", "rank", *_FIGURES, "total_test_time", "additional_test_time")
        row |= {f"test_time_for_{name}": model.target_test_times.get(name) for name in _TARGETS}
        for name in _FIGURES:
            ends = pick(model.intervals.get(name), "low", "high")
            row |= {f"{name}_{end}": value for end, value in ends.items()}
        row["target_date"] = model.target_date
        row |= prefixed("cheapest", model.cheapest_release, *_CHEAPEST)
        row["horizon"] = self.predictions.horizon
        row |= forecast_cells(self.predictions.forecast)
        row |= pick(model, "time_is_median", "status", "reason")
        row["test_time_for_reliability"] = model.target_test_times.get("reliability")
        for name in "remaining", "intensity", "time_to_next_failure":
            row |= prefixed(f"forecast_{name}", getattr(self.predictions, name), *RANGE)
        row |= prefixed("forecast_cheapest", self.predictions.cheapest_release, *_CHEAPEST)
        row |= prefixed("ready", self.predictions.ready, *READY)
        row |= prefixed("backlog", self.predictions.backlog, *RANGE)
        return row | field_cells(self.predictions.field)

    def _curve_rows(self) -> list[Row]:
        curves = {model.model: model.curve for model in self.predictions.models if model.curve}
        rows = [
            {"model": name, **dict(zip(vars(curve), row, strict=True))}
            for name, curve in (curves | {"forecast": self.predictions.curve}).items()
            for row in zip(*vars(curve).values(), strict=True)
        ]
        return dated(rows, self.predictions.data)

    def blocks(self) -> Iterator[Block]:
        if self.predictions.field:
            yield from field_blocks(self.predictions.field)
        if not self.forecasts:
            return
        ranked = [model for model in self.predictions.models if model.rank]
        shown, rest = best_few(ranked, self.every_model)
        yield from self._forecast()
        yield from _cheapest_release(self.predictions, shown)
        if ranked:
            yield from self._tables(shown, rest)
        else:
            yield Paragraph("No model could be fitted.")
        yield from model_notes([*shown, *self.predictions.models[len(ranked) :]])
        if self.curves:
            yield Paragraph("The predicted series: --curves --format csv")

    def _forecast(self) -> Iterator[Block]:
        predictions, data = self.predictions, self.predictions.data
        forecast, count = predictions.forecast, predictions.next_failures
        horizon = wording.time(forecast.horizon, data, 3)
        expected = phrases.failures_phrase(forecast, forecast.level)
        until = phrases.until(forecast.horizon, data) if predictions.compression == 1 else ""
        yield Headline(f"Forecast for the next {horizon}{until}: {expected}.")
        wait = phrases.time_range(predictions.time_to_next_failure, data, predictions.compression)
        which = "next failure" if count == 1 else f"next {wording.number(count)} failures"
        caution = " Any one wait can be far shorter or longer." if wait[0].isdigit() else ""
        items = [
            f"Chance of no failure in that time: {wording.chance(forecast.reliability)}.",
            f"Typical wait for the {which}: {wait}.{caution}",
            f"Failures not yet found: {phrases.count_range(predictions.remaining)}.",
        ]
        if backlog := predictions.backlog:
            changes = what_if_phrase(predictions.fix_rate, predictions.pace, data)
            condition, now = f", with {changes}" if changes else "", data.open_faults or 0
            items.append(
                f"Open faults by then{condition}: "
                f"{phrases.count_range(backlog)}, against {wording.number(now)} now."
            )
        if predictions.like:
            items.append(phrases.likeness_sentence(predictions.like))
        yield Bullets(items)
        goal = wording.listed([self._target(*target) for target in predictions.targets.items()])
        yield Paragraph(f"The target is {goal}. {' '.join(self._when_met())}")

    def _when_met(self) -> Iterator[str]:
        predictions, data = self.predictions, self.predictions.data
        answer = phrases.ready_sentence(predictions.ready, data, "met")
        if not (count := predictions.open_faults):
            yield answer
            return
        yield f"Left are also the {wording.counted(count, 'fault')} found and not yet fixed."
        hopeless = count >= predictions.targets["remaining"]
        yield "So testing alone cannot meet it." if hopeless else f"If none is fixed: {answer}"
        once_fixed = phrases.ready_sentence(predictions.ready_once_fixed, data, "met")
        yield f"If all are fixed: {once_fixed}"

    def _tables(self, shown: list[ModelFigures], rest: list[ModelFigures]) -> Iterator[Block]:
        data, count = self.predictions.data, self.predictions.next_failures
        yield Paragraph(
            "Plan on the forecast above: it has been held against real projects. The tables take "
            "one model at its word, best record first, and so they differ from it."
        )
        horizon = wording.time(self.predictions.horizon, data, 3)
        columns = {
            "Expected": [wording.rough(m.expected_failures) for m in shown],
            "No failure": [wording.chance(m.reliability) for m in shown],
            "Left": [_bounded(m, wording.rough(m.remaining_failures)) for m in shown],
            "Total": [_bounded(m, self._total(m), "-") for m in shown],
            "Share found": [wording.chance(m.operational_quality) for m in shown],
        }
        title = f"Failures expected in the next {horizon}, and the chance of none"
        yield _by_model(shown, columns, title)
        yield from the_rest(rest, "expected", [model.expected_failures for model in rest])
        which = "Next failure" if count == 1 else f"Next {wording.number(count)} failures"
        columns = {
            "Mean time to failure": [self._wait(m.mttf) for m in shown],
            which: [
                self._wait(m.time_to_next_failure) + (" (median)" if m.time_is_median else "")
                for m in shown
            ],
            "Target met": [self._testing(m.additional_test_time) for m in shown],
        }
        yield _by_model(shown, columns, "Times from now")
        if len(targets := self.predictions.targets) > 1:
            columns = {
                _NAMES.get(name, name.capitalize()): [
                    self._testing(m.target_test_times[name] - data.end) for m in shown
                ]
                for name in targets
            }
            yield _by_model(shown, columns, "Further testing for each target")

    def _total(self, model: ModelFigures) -> str:
        """The failures found, plus those left as they are printed."""
        left = round(float(f"{model.remaining_failures:.2g}"), 1)
        return wording.rough(self.predictions.data.failures + left, 10)

    def _testing(self, time: float | None) -> str:
        if time is not None and (time == math.inf or time <= 0):
            return "never" if time > 0 else "already"
        return phrases.further_testing(time, self.predictions.data)

    def _wait(self, time: float | None) -> str:
        data, compression = self.predictions.data, self.predictions.compression
        if time is not None and not in_sight(time / compression, data):
            return "never" if math.isinf(time) else phrases.NOT_IN_SIGHT
        return wording.time(time, data)

    def _target(self, name: str, value: float) -> str:
        data, figure = self.predictions.data, wording.number(value)
        return {
            "remaining": "to have found every failure"
            if value <= 1
            else f"fewer than {figure} failures left",
            "quality": f"{wording.percent(value)} of all failures found",
            "intensity": f"at most one failure in {wording.time(1 / value, data, 3)}",
            "mttf": f"a mean time to failure of {wording.time(value, data, 3)}",
            "reliability": f"a chance of {wording.percent(value)} that "
            f"{wording.time(self.predictions.horizon, data, 3)} can pass without a failure",
        }[name]

    def charts(self) -> list[Chart]:
        charts = [field_chart(self.predictions.field)] if self.predictions.field else []
        return charts + prediction_charts(self.predictions) if self.forecasts else charts


def _bounded(model: ModelFigures, figure: str, otherwise: str = "no limit") -> str:
    return otherwise if model.remaining_failures == math.inf else figure


def _by_model(models: list[ModelFigures], columns: dict[str, list[str]], title: str) -> Listing:
    """A column without a single figure is left out, since the notes give the reason."""
    kept = {name: cells for name, cells in columns.items() if set(cells) - set(_NO_FIGURE)}
    kept = {"Model": [model.model for model in models]} | (kept or columns)
    return Listing(list(kept), list(zip(*kept.values(), strict=True)), title)


def _cheapest_release(predictions: Predictions, models: list[ModelFigures]) -> Iterator[Block]:
    data, best = predictions.data, predictions.cheapest_release
    if best is None:
        return
    advice, further = "release now", best.additional_test_time
    if math.isinf(further):
        advice = "keep testing, since failures come too often for any release to be cheapest"
    elif further:
        advice = (
            f"test for about {wording.time(further, data)} more{phrases.until(further, data)}, "
            f"which saves about {wording.rough(best.saving)}"
        )
    yield Paragraph(f"For the least total cost, {advice}. Cost is not safety: see `srecli decide`.")
    releases = {"the forecast": best} | {m.model: r for m in models if (r := m.cheapest_release)}
    lines = [
        [
            name,
            phrases.further_testing(release.additional_test_time, data),
            *map(wording.rough, (release.saving, release.cost)),
        ]
        for name, release in releases.items()
    ]
    yield Listing(["By", "More testing", "Saving", "Cost from now"], lines)
