from collections.abc import Iterator

from srecli import wording
from srecli.analysis.release.decision import Decision
from srecli.analysis.release.reasons import broken_limits
from srecli.forecast.figures import in_sight
from srecli.render import forecast_charts
from srecli.render.document import Block, Chart, Headline
from srecli.render.views import first_screen, phrases, ship_phrases
from srecli.render.views.base import (
    EXIT_CODES,
    RANGE,
    READY,
    SHIP,
    SHIP_BY,
    WORST_FIRST,
    Row,
    View,
    data_fields,
    forecast_cells,
    pick,
    prefixed,
)
from srecli.render.views.criteria_table import criteria_cells
from srecli.render.views.decision_details import details

_MOST_IDS = 100
_CRITERION_COLUMNS = ("model", "value", "limit", "rcm", "region", "met", "total_test_time")


class DecideView(View):
    command = "decide"
    forecasts = True

    def __init__(self, decision: Decision, *, details: bool = False) -> None:
        super().__init__(decision, decision.data, decision.warnings)
        self.decision = decision
        self.details = details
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
            "Ships is when the gate is likely to open."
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
        row |= prefixed("ship", decision.ship, *SHIP) | prefixed("deadline", deadline, *SHIP_BY)
        row |= prefixed("deadline_open", deadline and deadline.open, *RANGE)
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
            "Ships": ship_phrases.in_short(decision),
        }

    def headline(self) -> Headline:
        return first_screen.headline(self.decision)

    def blocks(self) -> Iterator[Block]:
        yield from first_screen.first_screen(self.decision)
        if self.details:
            yield from self.evidence()

    def evidence(self) -> Iterator[Block]:
        return details(self.decision)

    def footer(self) -> list[str]:
        if self.details:
            return super().footer()
        settings = [f"Settings from {self.settings['file']}."] if self.settings else []
        return [" ".join([*self.readings(), *settings, "For the evidence, add --details."])]

    def charts(self) -> list[Chart]:
        decision = self.decision
        drawn = [forecast_charts.main_chart(decision)]
        if (
            self.details
            and decision.verdict == "HOLD"
            and in_sight(decision.ready.low, decision.data)
        ):
            drawn.append(forecast_charts.readiness_chart(decision))
        return drawn
