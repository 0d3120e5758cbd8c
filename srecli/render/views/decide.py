import math
from collections.abc import Iterator

from srecli import wording
from srecli.analysis.release.assessment import CriterionResult, region_of
from srecli.analysis.release.criteria.base import ModelledCriterion
from srecli.analysis.release.decision import Decision
from srecli.analysis.release.reasons import broken_limits
from srecli.forecast.figures import in_sight
from srecli.render import forecast_charts
from srecli.render.document import Block, Bullets, Chart, Headline, Listing, Paragraph
from srecli.render.views import first_screen, phrases
from srecli.render.views.base import (
    EXIT_CODES,
    RANGE,
    READY,
    WORST_FIRST,
    Row,
    View,
    data_fields,
    forecast_cells,
    pick,
    prefixed,
)
from srecli.render.views.criteria_table import criteria_cells

_TRENDS = {
    "growth": "Failures are thinning out",
    "stable": "Over the whole test, failures are not clearly thinning out",
    "decay": "Over the whole test, failures became more frequent",
}
_MOST_IDS = 100
_CRITERION_COLUMNS = ("model", "value", "limit", "rcm", "region", "met", "total_test_time")


class DecideView(View):
    command = "decide"

    def __init__(self, decision: Decision) -> None:
        super().__init__(decision, decision.data, decision.warnings)
        self.decision = decision
        self.unit = decision.data.unit
        self.verdict = decision.verdict
        self.standing = WORST_FIRST.index(decision.verdict), decision.chance
        self.exit_code = EXIT_CODES[decision.verdict]
        self.withheld = first_screen.why_withheld(decision)
        self.broken_limits = tuple(broken_limits(decision.judgement))
        self.shown_warnings = tuple(doubt.message for doubt in decision.doubts)
        records_fixes = decision.uncorrected_faults is not None
        self.summary_note = (
            "Chance is that the criteria are met. "
            f"{'Open faults are found and not yet fixed. ' * records_fixes}"
            "More testing is what it probably takes to be ready."
        )

    def rows(self) -> list[Row]:
        """New columns go last, since a spreadsheet may pick the others by their place."""
        decision = self.decision
        row = pick(decision, "verdict")
        for name in "remaining", "mission":
            row |= prefixed(name, getattr(decision, name), *_CRITERION_COLUMNS, "required")
        row |= pick(decision, "operational_quality", "additional_test_time", "target_date")
        row |= pick(decision, "uncorrected_faults", "trend", "laplace")
        row |= forecast_cells(decision.forecast)
        row["forecast_mission_reliability"] = decision.forecast.mission_reliability
        about = data_fields(decision.data)
        row |= {name: about[name] for name in ("failures", "total_time", "unit")}
        row["reasons"] = " ".join(decision.reasons)
        row |= pick(decision, "chance", "needed_chance", "chance_once_fixed")
        for name in "remaining", "mission", "reliability":
            forecast = getattr(getattr(decision, name), "forecast", None)
            row |= prefixed(f"{name}_forecast", forecast, *RANGE, "chance")
        row |= prefixed("ready", decision.ready, *READY)
        deadline = decision.deadline
        row |= prefixed("deadline", deadline, "time", "date", "chance", "mission_reliability")
        row |= prefixed("deadline_remaining", deadline and deadline.remaining, *RANGE)
        row |= prefixed("like", decision.like, "weight")
        row |= {"deadline_passed": deadline and deadline.passed, "history": decision.history}
        row["doubts"] = " ".join(doubt.kind for doubt in decision.doubts)
        row["open_ids"] = " ".join(fault.id for fault in decision.open[:_MOST_IDS] if fault.id)
        return [row | criteria_cells(decision.criteria)]

    def summary(self) -> dict[str, str]:
        decision, data = self.decision, self.decision.data
        open_faults = decision.uncorrected_faults
        counted = (each for each in decision.criteria if each.name == "remaining")
        remaining = next(counted, None) or decision.remaining
        return {
            "Verdict": decision.verdict,
            "Chance": wording.verdict_chance(decision.chance, decision.needed_chance),
            "Found": wording.number(data.failures),
            **({} if open_faults is None else {"Open": wording.number(open_faults)}),
            "Remaining": phrases.count_cell(remaining.forecast),
            "More testing": phrases.further_testing(decision.ready.median, data),
        }

    def headline(self) -> Headline:
        return first_screen.headline(self.decision)

    def blocks(self) -> Iterator[Block]:
        yield from first_screen.first_screen(self.decision)
        yield from self.evidence()

    def evidence(self) -> Iterator[Block]:
        decision = self.decision
        said = " ".join(getattr(b, "text", "") for b in first_screen.first_screen(decision))
        reasons = [reason for reason in decision.reasons if reason not in said]
        yield Bullets([*reasons, *self._background()], "Why")
        judged = [result for result in decision.criteria if result.model]
        if not any(decision.judgement.asks_models_about(each.criterion) for each in judged):
            return
        headers = ["Criterion", "Middle model", "Risk metric", "Region"]
        lines = list(map(_model_line, judged))
        yield Listing(headers, lines, "The best models", (0, 1, 3))
        bound = f", each at its {wording.percent(decision.confidence)} bound"
        yield Paragraph(
            f"Under Best models stands the middle figure of up to five best-ranked models"
            f"{bound * bool(decision.confidence)}. Schneidewind's risk criterion metric is below 0 "
            "where it meets the criterion. `srecli predict` lists what every model says."
        )

    def _background(self) -> Iterator[str]:
        decision, data = self.decision, self.decision.data
        if not math.isnan(decision.laplace):
            yield f"{_TRENDS[decision.trend]} (Laplace factor {wording.number(decision.laplace)})."
        expected = phrases.failures_phrase(decision.forecast, decision.level)
        horizon = wording.time(decision.forecast.horizon, data)
        yield f"Another {horizon} of testing would find {expected}."
        if decision.mission.required:
            yield "The time to a failure is the typical wait: any one wait can be far shorter."
        if decision.like:
            yield phrases.likeness_sentence(decision.like)
        if decision.compression != 1:
            yield (
                f"One unit of test time counts as {wording.number(decision.compression)} of "
                "operation. Further testing is given in test time."
            )
        for_ever = decision.judgement.done.needs_history and decision.life is None
        if for_ever and not in_sight(decision.additional_test_time or 0.0, data):
            yield (
                "Few failures for ever is hard to show. --life counts only those within the "
                "product's life."
            )

    def charts(self) -> list[Chart]:
        decision = self.decision
        drawn = [forecast_charts.failures_ahead_chart(decision)]
        if decision.verdict == "HOLD" and in_sight(decision.ready.low, decision.data):
            drawn.append(forecast_charts.readiness_chart(decision))
        return drawn


def _model_line(result: CriterionResult) -> list[str]:
    criterion = result.criterion
    assert isinstance(criterion, ModelledCriterion)
    assert result.value is not None
    rcm = criterion.risk(result.value)
    metric = "-" if math.isinf(rcm) else wording.number(rcm)
    return [criterion.title, str(result.model), metric, region_of(rcm)]
