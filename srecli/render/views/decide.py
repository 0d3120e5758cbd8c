import math
from collections.abc import Iterator

from srecli import wording
from srecli.analysis.criteria import Criterion
from srecli.analysis.decision import Decision
from srecli.render import charts
from srecli.render.document import Block, Bullets, Chart, Headline, Listing
from srecli.render.views.base import (
    EXIT_CODES,
    Row,
    View,
    data_fields,
    forecast_cells,
    forecast_phrase,
    pick,
)

_TRENDS = {
    "growth": "Failures are thinning out",
    "stable": "Over the whole test, failures are not clearly thinning out",
    "decay": "Over the whole test, failures became more frequent",
}
_FAR_AHEAD = 3
_CRITERION_COLUMNS = ("model", "value", "limit", "rcm", "region", "met", "total_test_time")


class DecideView(View):
    command = "decide"
    summary_note = "Left is the remaining failures, and Next the time to the next failure."

    def __init__(self, decision: Decision) -> None:
        super().__init__(decision, decision.data, decision.warnings)
        self.decision = decision
        self.unit = decision.data.unit
        self.verdict = decision.verdict
        self.exit_code = EXIT_CODES[decision.verdict]

    def rows(self) -> list[Row]:
        decision = self.decision
        row = pick(decision, "verdict")
        for name, criterion in ("remaining", decision.remaining), ("mission", decision.mission):
            cells = pick(criterion, *_CRITERION_COLUMNS, "required")
            row |= {f"{name}_{column}": value for column, value in cells.items()}
        row |= pick(
            decision,
            "operational_quality",
            "additional_test_time",
            "target_date",
            "uncorrected_faults",
            "trend",
            "laplace",
        )
        row |= forecast_cells(decision.forecast)
        row["forecast_mission_reliability"] = decision.forecast.mission_reliability
        about = data_fields(decision.data)
        row |= {name: about[name] for name in ("failures", "total_time", "unit")}
        return [row | {"reasons": " ".join(decision.reasons)}]

    def summary(self) -> dict[str, str]:
        decision, further = self.decision, self.decision.additional_test_time
        left, time = decision.remaining.value, decision.mission.value
        more = "unknown" if further in (None, math.inf) else wording.duration(further, self.unit)
        return {
            "Verdict": decision.verdict,
            "Found": wording.number(decision.data.failures),
            "Left": wording.number(left),
            "Next": "none" if time == math.inf else wording.duration(time, self.unit),
            "More testing": more if further != 0 else "none",
        }

    def blocks(self) -> Iterator[Block]:
        decision = self.decision
        yield self.headline()
        if decision.remaining.model:
            headers = ["Criterion", "Predicted", "Must be", "RCM", "Region"]
            yield Listing(headers, list(self._criteria()), text_columns=(0, 4))
        yield Bullets(decision.reasons, "Why")
        if decision.remaining.model:
            yield Bullets(list(self._trust()), "How far to trust it")

    def headline(self) -> Headline:
        verdict, further = self.decision.verdict, self.decision.additional_test_time
        if verdict == "RELEASE":
            text = "RELEASE: the criteria are met, and the evidence supports them."
            if uncorrected := self.decision.uncorrected_faults:
                text += f" First fix the {wording.counted(uncorrected, 'open fault')}."
            return Headline(text, "good")
        known = further is not None and math.isfinite(further)
        time = wording.everyday_duration(further or 0.0, self.unit)
        date = self.decision.target_date
        until = f", until {date}" if date else ""
        if verdict == "INCONCLUSIVE":
            advice = f" Test for about {time} more without a failure{until}." * known
            return Headline(
                f"INCONCLUSIVE: the evidence is too weak to release on.{advice}", "unsure"
            )
        if not known:
            return Headline("HOLD: keep testing. The data does not yet show for how long.", "bad")
        return Headline(f"HOLD: test for about {time} more{until}.", "bad")

    def _criteria(self) -> Iterator[list[str]]:
        remaining, mission = self.decision.remaining, self.decision.mission
        limit = f"< {wording.number(remaining.limit)}"
        yield ["Remaining failures", wording.number(remaining.value), limit, *_risk(remaining)]
        time = (
            "none expected"
            if mission.value == math.inf
            else wording.duration(mission.value, self.unit)
        )
        limit = "-" if mission.limit is None else f"> {wording.duration(mission.limit, self.unit)}"
        yield ["Time to next failure", time, limit, *_risk(mission)]

    def _trust(self) -> Iterator[str]:
        decision = self.decision
        times = (decision.additional_test_time or 0.0) / decision.data.total_time
        if _FAR_AHEAD < times < math.inf:
            yield (
                f"The further testing is {wording.number(times, 2)} times all the testing so far. "
                "No model sees that far: take it to mean that the criteria are not within reach."
            )
        if decision.forecast.median is not None:
            yield self._forecast()
        if not math.isnan(decision.laplace):
            yield f"{_TRENDS[decision.trend]} (Laplace factor {wording.number(decision.laplace)})."
        if decision.remaining.required:
            quality = decision.operational_quality
            found = "" if quality is None else f", by which {wording.percent(quality)} are found"
            yield self._source(
                "The remaining failures are", decision.remaining, found, "", "see no limit"
            )
        if decision.mission.required:
            unit = f" {wording.unit_after_number(self.unit)}"
            yield self._source(
                "The time to the next failure is", decision.mission, "", unit, "expect none"
            )
        if decision.compression != 1:
            yield (
                f"One unit of test time counts as {wording.number(decision.compression)} of "
                "operation. Further testing is given in test time."
            )

    def _forecast(self) -> str:
        decision, forecast = self.decision, self.decision.forecast
        horizon = wording.everyday_duration(forecast.horizon, self.unit)
        text = f"Forecast for another {horizon} of testing: {forecast_phrase(forecast)}."
        left = decision.remaining.value
        if decision.verdict == "HOLD" and left is not None and (forecast.median or 0) > left:
            text += " That is more than the model says remain, so expect testing to take longer."
        if forecast.mission_reliability is not None:
            chance = wording.percent(forecast.mission_reliability, 2)
            text += f" Chance of a failure-free mission now: {chance}."
        return text

    def _source(
        self, figure: str, criterion: Criterion, aside: str, unit: str, unbounded: str
    ) -> str:
        """Which model gave a figure, how sure it is, and what the others say."""
        ranked = {entry.model: entry for entry in self.decision.ranking.ranked}
        entry = ranked[criterion.model or ""]
        standing = f"ranked {entry.rank} of {len(ranked)}" + ", fails its fit test" * (
            entry.fit_passed is False
        )
        text = f"{figure} from the {entry.model} model ({standing}){aside}."
        if criterion.interval and math.isfinite(criterion.interval.low):
            span = wording.between(criterion.interval.low, criterion.interval.high, unit)
            text += f" Its {wording.percent(self.decision.level)} interval is {span}."
        others = list((criterion.others or {}).values())
        finite = [value for value in others if math.isfinite(value)]
        views = (
            [
                f"{len(finite)} say{'s' * (len(finite) == 1)} "
                f"{wording.between(min(finite), max(finite), unit)}"
            ]
            if finite
            else []
        )
        if rest := len(others) - len(finite):
            views.append(f"{rest} {unbounded.replace(' ', 's ', rest == 1)}")
        text += f" Of the other models, {wording.listed(views)}." * bool(views)
        return text + " The figure is a median." * ("median" in (criterion.reason or ""))

    def charts(self) -> list[Chart]:
        decision = self.decision
        curves = {str(decision.remaining.model): decision.curve} if decision.curve else {}
        return [
            charts.forecast_chart(decision.data, decision.forecast, decision.forecast.horizon),
            charts.remaining_chart(decision.data, curves, decision.remaining.limit),
        ]


def _risk(criterion: Criterion) -> list[str]:
    rcm = (
        "-" if criterion.rcm is None or math.isinf(criterion.rcm) else wording.number(criterion.rcm)
    )
    return [rcm, (criterion.region or "-") if criterion.required else "not required"]
