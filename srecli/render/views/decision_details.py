"""What `decide --details` adds to the first screen, and a report has as its evidence."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from srecli import wording
from srecli.analysis.release.assessment import CriterionResult, region_of
from srecli.analysis.release.criteria.base import ModelledCriterion
from srecli.analysis.release.decision import Decision
from srecli.forecast.figures import in_sight
from srecli.render.document import Block, Bullets, Listing, Paragraph
from srecli.render.views import first_screen, phrases, ship_phrases
from srecli.render.views.trend import change_sentence

_TRENDS = {
    "growth": "Failures are thinning out",
    "stable": "Over the whole test, failures are not clearly thinning out",
    "decay": "Over the whole test, failures became more frequent",
}
_MOST_LISTED = 20


@dataclass(frozen=True)
class Details:
    reasons: list[Bullets]
    """Why, and when. What the first screen has said is not repeated."""
    tables: list[Block]
    """The open faults, and the best models."""

    @classmethod
    def of(cls, decision: Decision, screen: first_screen.FirstScreen) -> "Details":
        said = " ".join(screen.sentences)
        topics = {"Why": [*decision.reasons, *_background(decision)], "When": _timing(decision)}
        fresh = {title: [s for s in own if s not in said] for title, own in topics.items()}
        reasons = [Bullets(own, title) for title, own in fresh.items() if own]
        return cls(reasons, [*_open_reports(decision), *_models(decision)])

    @property
    def blocks(self) -> list[Block]:
        return [*self.reasons, *self.tables]


def _background(decision: Decision) -> Iterator[str]:
    data = decision.data
    if not math.isnan(decision.laplace):
        yield f"{_TRENDS[decision.trend]} (Laplace factor {wording.number(decision.laplace)})."
    if decision.change_point:
        yield change_sentence(decision.change_point, data)
    expected = phrases.failures_phrase(decision.forecast, decision.level)
    horizon = wording.time(decision.forecast.horizon, data)
    yield f"Another {horizon} of testing would find {expected}."
    yield from first_screen.mission_sentence(decision)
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


def _timing(decision: Decision) -> Iterator[str]:
    data, judgement, further = decision.data, decision.judgement, decision.additional_test_time
    if judgement.if_undoubted == "RELEASE" or judgement.lacks_history:
        return
    if ends := ship_phrases.range_of(decision.ship, data):
        yield f"The {wording.percent(decision.level)} range of the ship date: {ends}."
    awaits_fixes = judgement.done.waits_for_fixes and decision.chance < 0.5
    yield (
        "Ready means that the criteria truly hold, were every fault fixed at once; the gate opens "
        "later, when the data shows it. "
        + phrases.ready_sentence(decision.ready, data, awaits_fixes=awaits_fixes)
    )
    if decision.verdict == "INCONCLUSIVE" and further is not None:
        yield (
            f"About {wording.time(further, data)} more of testing without a failure would settle "
            f"it{phrases.until(further, data)}."
            if in_sight(further, data)
            else "Not even a long test without a failure would settle it."
        )
    if (due := decision.deadline) and not due.passed:
        left = [f"{phrases.failures_phrase(due.remaining, decision.level)} unfound"]
        left += [f"{phrases.count_range(due.open)} faults open"] if due.open else []
        mission = ""
        if due.mission_reliability is not None:
            share = wording.chance(due.mission_reliability)
            mission = f" The mission then runs without a failure {share} of the time."
        yield f"Shipping at the deadline anyway leaves {wording.listed(left)}.{mission}"


def _open_reports(decision: Decision) -> Iterator[Block]:
    reports, scale = decision.open, decision.data.origin.severity_scale
    if not any(report.id for report in reports):
        return
    rows = [
        [
            report.id or "-",
            scale.name([report.severity]) if scale and report.severity else "-",
            str(report.date),
        ]
        for report in reports[:_MOST_LISTED]
    ]
    title = "Open faults, the worst and oldest first"
    title += f" ({_MOST_LISTED} of {len(reports):,})" * (len(reports) > _MOST_LISTED)
    yield Listing(["Id", "Severity", "Found"], rows, title, (0, 1, 2))


def _models(decision: Decision) -> Iterator[Block]:
    judged = [result for result in decision.criteria if result.model]
    if not any(decision.judgement.asks_models_about(each.criterion) for each in judged):
        return
    headers = ["Criterion", "Middle model", "Risk metric", "Region"]
    yield Listing(headers, list(map(_model_line, judged)), "The best models", (0, 1, 3))
    bound = f", each at its {wording.percent(decision.confidence)} bound"
    yield Paragraph(
        f"Under Best models stands the middle figure of up to five best-ranked models"
        f"{bound * bool(decision.confidence)}. Schneidewind's risk criterion metric is below 0 "
        "where it meets the criterion. `srecli predict` lists what every model says."
    )


def _model_line(result: CriterionResult) -> list[str]:
    criterion = result.criterion
    assert isinstance(criterion, ModelledCriterion)
    assert result.value is not None
    rcm = criterion.risk(result.value)
    metric = "-" if math.isinf(rcm) else wording.number(rcm)
    return [criterion.title, str(result.model), metric, region_of(rcm)]
