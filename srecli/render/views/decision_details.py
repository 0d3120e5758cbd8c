"""What `decide --details` adds to the first screen, and a report has as its evidence."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from srecli import wording
from srecli.analysis.release.assessment import CriterionResult
from srecli.analysis.release.decision import Decision
from srecli.data.failures import FailureData
from srecli.data.faults import OpenFault
from srecli.forecast.figures import in_sight
from srecli.render.document import Block, Bullets, Listing, Paragraph
from srecli.render.views import phrases, ship_phrases
from srecli.render.views.criteria_table import met, model_figure
from srecli.render.views.dates import when
from srecli.render.views.first_screen import FirstScreen, mission_sentence
from srecli.render.views.trend import change_sentence

_TRENDS = {
    "growth": "Failures are thinning out",
    "stable": "Over the whole test, failures are not clearly thinning out",
    "decay": "Over the whole test, failures became more frequent",
}
_MOST_LISTED, _MOST_KNOWN_ISSUES = 20, 100
"""Whoever signs the release must be able to see what was accepted."""


@dataclass(frozen=True)
class Details:
    reasons: list[Bullets]
    """Why, when, and remarks. What the first screen has said is not repeated."""
    tables: list[Block]
    """The open faults, and the best models."""

    @classmethod
    def of(cls, decision: Decision, screen: FirstScreen) -> "Details":
        said = " ".join(screen.sentences)
        topics = {"Why": [*decision.reasons, *_background(decision)], "When": _timing(decision)}
        topics["Notes"] = [*decision.remarks, *decision.model_warnings]
        fresh = {title: [s for s in own if s not in said] for title, own in topics.items()}
        reasons = [Bullets(own, title) for title, own in fresh.items() if own]
        return cls(
            reasons, [*_fault_list("Open faults", decision.open, decision.data), *_models(decision)]
        )

    @property
    def blocks(self) -> list[Block]:
        return [*self.reasons, *self.tables]


def _background(decision: Decision) -> Iterator[str]:
    data = decision.data
    if not decision.judgement.done.rests_on_the_test:
        return
    if not math.isnan(decision.laplace):
        yield f"{_TRENDS[decision.trend]} (Laplace factor {wording.number(decision.laplace)})."
    if decision.change_point:
        yield change_sentence(decision.change_point, data)
    expected = phrases.failures_phrase(decision.forecast, decision.level)
    horizon = wording.time(decision.forecast.horizon, data)
    yield f"Another {horizon} of testing would find {expected}."
    yield from mission_sentence(decision)
    if decision.judgement.done.mission.required:
        yield (
            "The average time to a failure is that in which one is expected. Any one wait can be "
            "far shorter: --reliability limits the share of missions that may see a failure."
        )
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
    if not decision.shipping.waits or judgement.lacks_history:
        return
    if decision.shipping.trusted:
        yield from ship_phrases.range_of_the_bet(decision)
        yield " ".join(ship_phrases.without_a_bet(decision.shipping))
    yield from ship_phrases.record_of_the_odds(decision.shipping)
    yield "The soonest date needs no further failure, and fixing as in the team's best four weeks."
    yield from ship_phrases.what_holds_it_up(decision)
    awaits_fixes = judgement.done.waits_for_fixes and decision.chance < 0.5
    yield (
        "Ready means that the criteria truly hold, were every fault fixed at once; the gate opens "
        "later, when the data shows it. " + _when_ready(decision, awaits_fixes)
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
        yield f"Stopping at the deadline leaves {wording.listed(left)}.{mission}"


def _when_ready(decision: Decision, awaits_fixes: bool) -> str:
    if not decision.ready.median:
        return f"It is probably ready {'once they are fixed' if awaits_fixes else 'already'}."
    if ready := when(decision.ready.median, decision.data):
        return f"It is as likely as not to be ready {ready}."
    return f"That is {phrases.NOT_IN_SIGHT}."


def known_issue_list(decision: Decision) -> Iterator[Block]:
    return _fault_list("Known issues", decision.accepted, decision.data, _MOST_KNOWN_ISSUES)


def _fault_list(
    what: str, reports: Sequence[OpenFault], data: FailureData, most: int = _MOST_LISTED
) -> Iterator[Block]:
    scale = data.origin.severity_scale
    if not any(report.id for report in reports):
        return
    rows = [
        [
            report.id or "-",
            scale.name([report.severity]) if scale and report.severity else "-",
            str(report.date),
        ]
        for report in reports[:most]
    ]
    title = f"{what}, the worst and oldest first"
    if len(reports) > most:
        title += f" ({most} of {len(reports):,})"
    yield Listing(["Id", "Severity", "Found"], rows, title, (0, 1, 2))


def _models(decision: Decision) -> Iterator[Block]:
    judged = [result for result in decision.criteria if result.model]
    if not any(decision.judgement.asks_models_about(each.criterion) for each in judged):
        return
    headers = ["Criterion", "Best models", "Middle model", "Risk metric", "Region"]
    yield Listing(
        headers, [_model_line(each, decision) for each in judged], "The best models", (0, 1, 2, 4)
    )
    confidence = decision.confidence
    bound = f", each at its {wording.percent(confidence)} bound" if confidence else ""
    yield Paragraph(
        f"Under Best models stands the middle figure of up to five best-ranked models"
        f"{bound}. Schneidewind's risk criterion metric is below 0 "
        "where it meets the criterion. `srecli predict` lists what every model says."
    )


def _model_line(result: CriterionResult, decision: Decision) -> list[str]:
    assert result.value is not None
    metric = "-" if math.isinf(result.risk) else wording.number(result.risk)
    figure = f"{model_figure(result, result.value, decision)}, {met(result.met_by_models)}"
    return [result.criterion.title, figure, str(result.model), metric, result.region]
