"""The table of criteria, and their columns in CSV. A new criterion needs no change here."""

import math
from collections.abc import Sequence

from srecli import wording
from srecli.analysis.release.assessment import CriterionResult
from srecli.analysis.release.decision import Decision
from srecli.data.durations import in_working_days
from srecli.data.faults import OpenFault
from srecli.data.severity_scale import spelled
from srecli.forecast.figures import in_sight
from srecli.render.document import Listing
from srecli.render.views import phrases
from srecli.render.views.base import RANGE, Row, pick, prefixed

_WIDEST_IDS, _MOST_IDS = 26, 100
WITHOUT_A_BET = "soonest", "soonest_date", "on_trend", "on_trend_date"


def criteria_table(decision: Decision) -> Listing:
    forecast = f"Forecast ({wording.percent(decision.level)} range)"
    headers = ["Criterion", "Must be", forecast, "Chance"]
    rows = [_line(result, decision) for result in decision.criteria]
    return Listing(headers, rows, text_columns=(0, 1, 2))


def criteria_cells(results: tuple[CriterionResult, ...]) -> Row:
    cells: Row = {}
    for result in results:
        prefix = f"criterion_{result.criterion.key}"
        cells |= prefixed(prefix, result, "limit", "met")
        cells |= prefixed(prefix, result.forecast, *RANGE, "chance")
    return cells


def tidy_rows(decision: Decision) -> list[Row]:
    """A row for each criterion, with the figures of the screen at full precision."""
    data = decision.data
    verdict = {"verdict": decision.verdict, "overall_chance": decision.chance}
    rest = prefixed("ship", decision.ship, "median", "plan", "median_date", "plan_date")
    rest["unit"] = data.unit and str(data.unit)
    rest["doubts"] = " ".join(doubt.kind for doubt in decision.doubts)
    rest["warnings"] = " ".join(decision.warnings)
    rest |= advice_cells(decision)
    if not decision.criteria:
        return [verdict | rest]
    rows = []
    for result in decision.criteria:
        own: Row = {
            "criterion": result.name,
            "severities": result.severities and f"severity {spelled(result.severities)}",
        }
        own |= {"must_be": result.criterion.bound, **pick(result, "limit", "met")}
        own |= pick(result.forecast, *RANGE, "chance")
        own |= {"models_value": result.value, "models_met": result.met_by_models}
        own |= {
            "open_faults": result.open_faults,
            "open_ids": some_ids(result.criterion.open_reports),
        }
        rows.append(verdict | own | rest)
    return rows


def advice_cells(decision: Decision) -> Row:
    ship = prefixed("ship", decision.ship, "trusted", *WITHOUT_A_BET)
    promise = prefixed("promise", decision.promise, "rc", "tm")
    levers = "; ".join(lever.what for lever in decision.levers)
    return ship | promise | {"levers": levers, "accepted_ids": some_ids(decision.accepted)}


def some_ids(reports: Sequence[OpenFault]) -> str:
    """As many as a spreadsheet's cell can bear."""
    return " ".join(fault.id for fault in reports[:_MOST_IDS] if fault.id)


def must_be(result: CriterionResult) -> str:
    criterion = result.criterion
    if criterion.bound == "at most" and not result.limit:
        return "none"
    if criterion.quantity == "time":
        return f"{criterion.bound} {wording.time(result.limit, criterion.data, 3)}"
    say = wording.percent if criterion.quantity == "chance" else wording.number
    return f"{criterion.bound} {say(result.limit)}"


def _line(result: CriterionResult, decision: Decision) -> list[str]:
    criterion, title = result.criterion, result.criterion.title
    if criterion.quantity == "faults":
        return [title, must_be(result), _named_faults(result), met(result.met)]
    if result.is_final:
        return [title, must_be(result), wording.number(result.forecast.median), met(result.met)]
    odds = wording.verdict_chance(result.forecast.chance or 0.0, decision.needed_chance)
    cells = must_be(result), _forecast(result, decision), odds
    if criterion.quantity != "time":
        return [title, *map(phrases.with_short_chances, cells)]
    if in_working_days(decision.data):
        title = title.replace("time", "working days")
    return [title, *(phrases.with_short_units(phrases.with_short_chances(c)) for c in cells)]


def met(is_met: bool | None) -> str:
    return "met" if is_met else "not met"


def _named_faults(result: CriterionResult) -> str:
    """2: PAY-212, PAY-230"""
    if result.criterion.unknown_because:
        return "unknown"
    count = wording.number(result.open_faults)
    ids = [wording.report_name(fault.id) for fault in result.criterion.open_reports if fault.id]
    if result.met or not ids:
        return count
    for shown in range(min(len(ids), 4), 0, -1):
        cell = f"{count}: {', '.join(ids[:shown])}" + (
            ", ..." if shown < result.open_faults else ""
        )
        if len(cell) <= _WIDEST_IDS:
            return cell
    return count


def _forecast(result: CriterionResult, decision: Decision) -> str:
    if result.criterion.quantity == "time":
        return phrases.time_range(result.forecast, decision.data, decision.compression)
    if result.criterion.quantity == "chance":
        return phrases.chance_range(result.forecast, result.limit)
    return phrases.count_range(result.forecast)


def model_figure(result: CriterionResult, value: float, decision: Decision) -> str:
    """With more digits where two would seem to lie on the limit, or on its other side."""
    limit, quantity = result.limit, result.criterion.quantity
    digits = 4 if abs(value / limit - 1) < 0.05 else 2
    if quantity == "chance":
        return wording.chance(value, limit)
    if quantity == "time":
        seen = in_sight(value / decision.compression, decision.data)
        return wording.time(value, decision.data, digits) if seen else "very long"
    if math.isinf(value):
        return "no limit"
    return "under 0.1" if value < 0.1 <= limit else wording.rough(value, digits)
