from collections.abc import Iterator
from functools import cached_property

from srecli import wording
from srecli.analysis.release.decision import Decision, Outcome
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
from srecli.render.views.criteria_table import criteria_cells, some_ids, tidy_rows
from srecli.render.views.decision_details import Details

_CRITERION_COLUMNS = ("model", "value", "limit", "rcm", "region", "met", "total_test_time")


class OutcomeView(View):
    """A verdict as one line in a table of groups."""

    command = "decide"
    forecasts = True

    def __init__(self, outcome: Outcome) -> None:
        super().__init__(outcome, outcome.data, outcome.warnings)
        self.outcome = outcome
        self.verdict = outcome.verdict
        self.standing = WORST_FIRST.index(outcome.verdict), outcome.chance
        self.exit_code = EXIT_CODES[outcome.verdict]
        self.withheld = first_screen.why_withheld(outcome)
        self.broken_limits = tuple(broken_limits(outcome.judgement))
        records_fixes = outcome.uncorrected_faults is not None
        self.summary_note = (
            "Chance is that the criteria are met. "
            f"{'Open faults are found and not yet fixed. ' * records_fixes}"
            "Ships is when the gate is likely to open."
        )

    def rows(self) -> list[Row]:
        return [pick(self.outcome, "verdict", "chance")]

    def blocks(self) -> Iterator[Block]:
        yield self.headline()

    def headline(self) -> Headline:
        return first_screen.headline(self.outcome)

    def summary(self) -> dict[str, str]:
        outcome, open_faults = self.outcome, self.outcome.uncorrected_faults
        return {
            "Verdict": outcome.verdict,
            "Chance": wording.verdict_chance(outcome.chance, outcome.needed_chance),
            "Found": wording.number(outcome.data.failures),
            **({} if open_faults is None else {"Open": wording.number(open_faults)}),
            "Remaining": phrases.count_cell(outcome.remainder),
            "Ships": ship_phrases.in_short(outcome),
        }


class DecideView(OutcomeView):
    def __init__(self, decision: Decision, *, details: bool = False) -> None:
        super().__init__(decision)
        self.decision, self.details = decision, details
        self.shown_warnings = tuple(doubt.message for doubt in decision.doubts)
        if decision.since:
            from srecli.render.views.since import alarms

            self.shown_warnings += tuple(alarms(decision.since))
            self.since_line = " ".join(first_screen.since_line(decision))

    @cached_property
    def screen(self) -> first_screen.FirstScreen:
        return first_screen.FirstScreen.of(self.decision)

    @cached_property
    def evidence(self) -> Details:
        return Details.of(self.decision, self.screen)

    def tidy_rows(self) -> list[Row]:
        return tidy_rows(self.decision)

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
        row["open_ids"] = some_ids(decision.open)
        row |= prefixed("ship", decision.ship, *SHIP) | prefixed("deadline", deadline, *SHIP_BY)
        row |= prefixed("deadline_open", deadline and deadline.open, *RANGE)
        row |= criteria_cells(decision.criteria)
        return [row | self._record_cells()]

    def _record_cells(self) -> Row:
        """Only those that were asked for."""
        about = pick(self.decision, "product", "build", "note")
        cells = {name: text for name, text in about.items() if text is not None}
        if self.decision.since:
            from srecli.render.views.since import cells_of

            cells |= cells_of(self.decision.since)
        return cells

    def since_in_full(self) -> list[Block]:
        if self.decision.since is None:
            return []
        from srecli.render.views.since import in_full

        return list(in_full(self.decision.since))

    def blocks(self) -> Iterator[Block]:
        yield from self.screen.blocks
        if self.details:
            yield from self.since_in_full()
            yield from self.evidence.blocks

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
