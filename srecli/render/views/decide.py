from collections.abc import Iterator
from functools import cached_property

import numpy as np

from srecli import wording
from srecli.analysis.release.decision import Decision
from srecli.analysis.release.reasons import broken_limits
from srecli.forecast.figures import in_sight
from srecli.render import forecast_charts
from srecli.render.document import Block, Chart, Headline, Paragraph
from srecli.render.terminal import Screen, to_text
from srecli.render.views import phrases, promise, ship_phrases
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
from srecli.render.views.criteria_table import advice_cells, criteria_cells, some_ids, tidy_rows
from srecli.render.views.decision_details import Details, known_issue_list
from srecli.render.views.field import field_cells
from srecli.render.views.first_screen import FirstScreen, since_line
from srecli.render.views.headline import headline, why_withheld

_CRITERION_COLUMNS = ("model", "value", "limit", "rcm", "region", "met", "total_test_time")
_LINES = 24


class DecideView(View):
    command = "decide"

    def __init__(self, decision: Decision, *, details: bool = False) -> None:
        pressing = [each for each in decision.warnings if each not in decision.remarks]
        super().__init__(decision, decision.data, pressing)
        self.decision, self.details = decision, details
        self.verdict = decision.verdict
        self.forecasts = decision.judgement.done.rests_on_the_test
        self.standing = WORST_FIRST.index(decision.verdict), np.nan_to_num(decision.chance)
        self.exit_code = EXIT_CODES[decision.verdict]
        self.withheld = why_withheld(decision)
        self.broken_limits = tuple(broken_limits(decision.judgement))
        self.shown_warnings = tuple(doubt.message for doubt in decision.doubts)
        self.summary_note = _summary_note(decision)
        if decision.since:
            from srecli.render.views.since import alarms

            self.shown_warnings += tuple(alarms(decision.since))
            self.since_line = " ".join(since_line(decision))

    def json_fields(self) -> Row:
        return super().json_fields() | {"warnings": list(self.decision.warnings)}

    def headline(self) -> Headline:
        return headline(self.decision)

    def summary(self) -> dict[str, str]:
        decision, open_faults = self.decision, self.decision.uncorrected_faults
        counts = {"Found": wording.number(decision.data.failures)}
        if open_faults is not None:
            counts["Open"] = wording.number(open_faults)
        done = decision.judgement.done
        heading = "Remaining" if done.main_count is done.remaining else "Reports"
        counts[heading] = phrases.count_cell(decision.remainder)
        if not decision.judgement.has_rule:
            choice = promise.best_choice(decision.promise)
            offer = promise.as_options(choice, decision.promise) if choice else "-"
            return {"Verdict": decision.verdict, **counts, "Could promise": offer}
        return {
            "Verdict": decision.verdict,
            "Chance": wording.verdict_chance(decision.chance, decision.needed_chance),
            **counts,
            ship_phrases.date_heading(decision.data): ship_phrases.in_short(decision),
        }

    @cached_property
    def screen(self) -> FirstScreen:
        return FirstScreen.of(self.decision)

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
        return [row | advice_cells(decision) | self._record_cells() | field_cells(decision.field)]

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
        if self.details:
            yield from (*self.screen.blocks, *self.since_in_full(), *self.evidence.blocks)
            yield from known_issue_list(self.decision)
        else:
            yield from self.screen.cut_until(self._fits).blocks

    def _fits(self, screen: FirstScreen) -> bool:
        """With the footer and the warnings, on a terminal of the usual size."""
        text = to_text([*screen.blocks, *map(Paragraph, self.footer())], Screen())
        for warning in self.warnings:
            if warning not in self.shown_warnings:
                text += to_text([Paragraph(f"warning: {warning}")], Screen())
        return len(text.splitlines()) <= _LINES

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


def _summary_note(decision: Decision) -> str:
    if not decision.judgement.has_rule:
        return "No rule was given. Could promise is the tightest that would pass today."
    sentences = ["Chance is that the criteria are met."]
    if decision.uncorrected_faults is not None:
        sentences.append("Open faults are found and not yet fixed.")
    date = "the likely date" if decision.shipping.trusted else "the date on the present trend"
    return " ".join([*sentences, f"{ship_phrases.date_heading(decision.data)} is {date}."])
