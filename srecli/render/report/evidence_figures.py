"""The charts of the trend and of the models. Their captions describe, and never predict."""

import math
from collections.abc import Iterator

import numpy as np

from srecli import wording
from srecli.analysis.growth.trend import Trend
from srecli.analysis.release.model_evidence import Curve, ModelEvidence
from srecli.ranking.order import Ranking
from srecli.render import charts
from srecli.render.document import Chart, Series
from srecli.render.report.pieces import Figure
from srecli.render.views.phrases import failures_phrase

_FEWEST_PREDICTIONS = 8
_LAPLACE_PLACES = {
    "growth": "below the lower line: over the whole test, failures thinned out",
    "stable": "between the lines: over the whole test, no trend is clear",
    "decay": "above the upper line: over the whole test, failures became more frequent",
}


def trend_figures(trend: Trend) -> Iterator[Figure]:
    if trend.reason:
        return
    yield Figure(
        charts.laplace_chart(trend),
        f"The factor ends at {wording.number(trend.laplace, 3)}, {_LAPLACE_PLACES[trend.trend]}.",
    )
    data = trend.data
    gap = wording.time(data.total_time / data.failures, data)
    yield Figure(
        charts.running_average_chart(trend),
        f"Over the whole test there was a failure every {gap}. That is not the rate now.",
    )


def model_figures(model_evidence: ModelEvidence) -> Iterator[Figure]:
    decision, data = model_evidence.decision, model_evidence.decision.data
    if not model_evidence.expected:
        return
    axis, who = charts.time_axis(data), wording.listed(list(model_evidence.cumulative))
    theirs = wording.rough_between(min(model_evidence.expected), max(model_evidence.expected))
    yield Figure(
        Chart(
            "The best-ranked single models",
            axis,
            [charts.observed(data), *_lines(model_evidence.cumulative)],
            charts.FAILURES,
        ),
        f"For another {wording.time(decision.forecast.horizon, data)}, the failures expected by "
        f"{who} are {theirs}. Plan on the forecast: "
        f"{failures_phrase(decision.forecast, decision.level)}.",
    )
    observed = Series("observed", *model_evidence.observed_rate, "points")
    yield Figure(
        Chart(
            "Failure intensity",
            axis,
            [observed, *_lines(model_evidence.intensity)],
            charts.rate_axis(data),
        ),
        f"Each of the {len(observed.x)} points is the rate over one stretch of the test.",
    )
    yield from _risks(model_evidence)


def _risks(model_evidence: ModelEvidence) -> Iterator[Figure]:
    decision = model_evidence.decision
    done = decision.judgement.done
    for name, criterion, curve in (
        ("remaining failures", done.remaining, model_evidence.remaining_risk),
        ("average time to a failure", done.mission, model_evidence.mission_risk),
    ):
        if curve is None:
            continue
        model = decision.result_on(criterion).model
        series = [Series(str(model), *curve), charts.level_line("just met", curve[0], 0)]
        caption = f"Below 0 the criterion is met, if {model} is right"
        if criterion.open_faults:
            caption += " and the open faults stay open"
        caption += ". The ship date comes from the forecast, and not from this curve."
        if decision.confidence:
            caption += " It is the model's estimate, where the verdict takes its bound."
        title = f"Risk criterion metric: {name}"
        yield Figure(Chart(title, charts.time_axis(decision.data), series, "risk metric"), caption)


def ranking_figures(ranking: Ranking) -> Iterator[Figure]:
    if not ranking.ranked or math.isnan(ranking.ranked[0].bias):
        return
    best = ranking.ranked[0]
    luck = ranking.bias_by_luck
    bias = f"so it was {best.bias_direction}" if best.bias > luck else "which luck can explain"
    drift = "so its errors drifted" if best.bias_trend > luck else "which luck can explain"
    if ranking.predictions < _FEWEST_PREDICTIONS:
        bias = drift = "but there are too few predictions to judge by"
    for chart, distance, finding in (
        (charts.u_plot(ranking), best.bias, bias),
        (charts.y_plot(ranking), best.bias_trend, drift),
    ):
        if np.isfinite(distance):
            strays = f"{best.model} strays up to {wording.percent(distance, 2)} from the diagonal"
            yield Figure(chart, f"{strays}, {finding}.")
    yield Figure(
        charts.lead_chart(ranking),
        f"Where a line ends above 1, {best.model} predicted better than that model.",
    )


def _lines(curves: dict[str, Curve]) -> list[Series]:
    return [Series(name, *curve) for name, curve in curves.items()]
