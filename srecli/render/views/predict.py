import math
from collections.abc import Iterator

from srecli import wording
from srecli.analysis.prediction import ModelPrediction, Predictions
from srecli.render import charts
from srecli.render.document import Block, Bullets, Chart, Headline, Listing, Paragraph
from srecli.render.views.base import (
    Row,
    View,
    best_few,
    forecast_cells,
    forecast_phrase,
    model_notes,
    pick,
    the_rest,
)
from srecli.render.views.cost import cheapest_release_blocks

_FIGURES = (
    *("total_failures", "remaining_failures", "fraction_remaining", "operational_quality"),
    *("intensity", "mttf", "time_to_next_failure", "expected_failures", "reliability"),
)
_TARGETS = ("remaining", "quality", "intensity", "mttf")


class PredictView(View):
    command = "predict"
    summary_note = "The forecast counts failures in the horizon; MTTF is by the best-ranked model."

    def __init__(
        self, predictions: Predictions, *, every_model: bool = False, curves: bool = False
    ) -> None:
        super().__init__(predictions, predictions.data, predictions.warnings)
        self.predictions = predictions
        self.every_model = every_model
        self.curves = curves
        self.unit = predictions.data.unit

    def fields(self) -> Row:
        return super().fields() | ({"curves": self._curve_rows()} if self.curves else {})

    def rows(self) -> list[Row]:
        curves = self._curve_rows() if self.curves else []
        return curves or [self._row(model) for model in self.predictions.models]

    def summary(self) -> dict[str, str]:
        forecast, best = self.predictions.forecast, self.predictions.models[0]
        span = "-" if forecast.reason else wording.between(forecast.low or 0, forecast.high or 0)
        return {
            "Horizon": wording.duration(forecast.horizon, self.unit),
            "Found": wording.number(self.predictions.data.failures),
            "Forecast": wording.number(forecast.median),
            f"{wording.percent(forecast.level)} interval": span,
            "MTTF": wording.duration(best.mttf, self.unit),
        }

    def brief(self) -> list[Row]:
        return self.rows() if self.curves or self.every_model else self.rows()[:1]

    def _row(self, model: ModelPrediction) -> Row:
        row = pick(model, "model", "rank", *_FIGURES, "total_test_time", "additional_test_time")
        row |= {f"test_time_for_{name}": model.target_test_times.get(name) for name in _TARGETS}
        for name in _FIGURES:
            ends = pick(model.intervals.get(name), "low", "high")
            row |= {f"{name}_{end}": value for end, value in ends.items()}
        row["target_date"] = model.target_date
        cheapest = pick(
            model.cheapest_release, "additional_test_time", "total_test_time", "saving", "cost"
        )
        row |= {f"cheapest_{name}": value for name, value in cheapest.items()}
        row["horizon"] = self.predictions.horizon
        row |= forecast_cells(self.predictions.forecast)
        return row | pick(model, "time_is_median", "status", "reason")

    def _curve_rows(self) -> list[Row]:
        return [
            {"model": model.model, **dict(zip(vars(model.curve), row, strict=True))}
            for model in self.predictions.models
            if model.curve
            for row in zip(*vars(model.curve).values(), strict=True)
        ]

    def blocks(self) -> Iterator[Block]:
        ranked = [model for model in self.predictions.models if model.rank]
        shown, rest = best_few(ranked, self.every_model)
        yield from self._forecast()
        if ranked:
            yield from cheapest_release_blocks(shown, self.unit)
            yield self._best(ranked[0])
            yield from self._tables(shown, rest)
        else:
            yield Paragraph("No model could be fitted.")
        yield from model_notes([*shown, *self.predictions.models[len(ranked) :]])
        if self.curves:
            yield Paragraph("The predicted series: --curves --format csv")

    def _forecast(self) -> Iterator[Block]:
        forecast = self.predictions.forecast
        if forecast.reason:
            yield Headline(f"There is no forecast ({forecast.reason}).", "unsure")
            return
        horizon = wording.everyday_duration(forecast.horizon, self.unit)
        yield Headline(f"Forecast for the next {horizon}: {forecast_phrase(forecast)}.")
        yield Paragraph(
            f"The chance of no failure at all is {wording.percent(forecast.reliability, 2)}. Plan "
            "on this forecast: it allows for bursts, drift and doubt about the model, and each "
            "figure below takes one model at its word."
        )

    def _best(self, best: ModelPrediction) -> Block:
        def span(name: str) -> str:
            return wording.between(best.intervals[name].low, best.intervals[name].high)

        items = [
            f"Failure intensity now: {wording.rate(best.intensity or 0.0, self.unit)} "
            f"({span('intensity')}).",
            f"Expected failures in the horizon: {wording.number(best.expected_failures)} "
            f"({span('expected_failures')}).",
            f"Chance of none in the horizon: {wording.percent(best.reliability)}.",
        ]
        level = wording.percent(self.predictions.level)
        return Bullets(items, f"By {best.model}, which ranks first ({level} intervals)")

    def _tables(self, shown: list[ModelPrediction], rest: list[ModelPrediction]) -> Iterator[Block]:
        unit, count = wording.unit_name(self.unit), self.predictions.next_failures
        lines = [
            [
                m.model,
                *map(_finite, (m.total_failures, m.remaining_failures)),
                wording.percent(m.operational_quality),
                _finite(m.expected_failures),
                wording.number(m.reliability),
            ]
            for m in shown
        ]
        headers = ["Model", "Total", "Left", "Quality", "Horizon", "P(none)"]
        yield Listing(headers, lines, "Failures, by each model in rank order")
        yield from the_rest(rest, "in the horizon", [model.expected_failures for model in rest])
        targets = self.predictions.targets
        lines = [
            [
                m.model,
                _finite(m.mttf),
                _next_failure(m),
                _when(m.additional_test_time),
                _when(m.total_test_time),
            ]
            for m in shown
        ]
        headers = ["Model", "MTTF", "To next" + f" {count}" * (count > 1), "More test", "In all"]
        if self.predictions.data.origin.calendar:
            headers[-1] = "Until"
            for line, model in zip(lines, shown, strict=True):
                line[-1] = str(model.target_date or "-")
        yield Listing(headers, lines, f"Times, in {unit}")
        if len(targets) > 1:
            lines = [[m.model, *map(_when, m.target_test_times.values())] for m in shown]
            yield Listing(["Model", *targets], lines, f"Total test time for each target, in {unit}")
        goal = wording.listed([self._target(name, value) for name, value in targets.items()])
        yield Paragraph(
            "Quality is the share of all failures already found. Horizon and P(none) are the "
            "failures expected in the horizon, and the chance of none. More test is the further "
            f"test time until {goal}."
        )

    def _target(self, name: str, value: float) -> str:
        return {
            "remaining": f"the failures left are below {wording.number(value)}",
            "quality": f"quality is {wording.percent(value)}",
            "intensity": f"the intensity is {wording.rate(value, self.unit)}",
            "mttf": f"the MTTF is {wording.duration(value, self.unit)}",
        }[name]

    def charts(self) -> list[Chart]:
        finite = [m for m in self.predictions.models if m.remaining_failures != math.inf]
        curves = {m.model: m.curve for m in finite[: charts.MODELS_A_CHART] if m.curve}
        limit = self.predictions.targets.get("remaining")
        data, forecast = self.predictions.data, self.predictions.forecast
        return [
            charts.forecast_chart(data, forecast, forecast.horizon / self.predictions.compression),
            charts.remaining_chart(data, curves, limit),
        ]


def _finite(value: float | None) -> str:
    return "-" if value == math.inf else wording.number(value)


def _when(time: float | None) -> str:
    return "never" if time == math.inf else wording.number(time)


def _next_failure(model: ModelPrediction) -> str:
    return _when(model.time_to_next_failure) + " (median)" * model.time_is_median
