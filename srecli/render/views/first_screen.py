"""The top of `decide`: what a test lead reads aloud in a meeting."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from srecli import wording
from srecli.analysis.release.decision import Decision, Outcome
from srecli.render.document import Block, Headline, Listing, Paragraph
from srecli.render.views import phrases, ship_phrases
from srecli.render.views.base import TONES
from srecli.render.views.criteria_table import criteria_table


@dataclass(frozen=True)
class FirstScreen:
    """Its parts, which the terminal and each report lay out in their own way."""

    headline: Headline
    when: list[Paragraph]
    """The ship date, and any doubt."""
    table: Listing
    advice: list[Paragraph]
    """What holds it up, and the deadline."""

    @classmethod
    def of(cls, decision: Decision) -> "FirstScreen":
        doubts = (f"Doubt: {doubt.message}" for doubt in decision.doubts)
        mission = mission_sentence(decision) if decision.verdict == "RELEASE" else ()
        held_up = *ship_phrases.what_holds_it_up(decision), *mission
        return cls(
            headline(decision),
            _paragraphs(ship_phrases.when_it_ships(decision), doubts)
            + [Paragraph(text) for text in since_line(decision)],
            criteria_table(decision),
            _paragraphs(held_up, ship_phrases.deadline(decision)),
        )

    @property
    def blocks(self) -> list[Block]:
        return [self.headline, *self.when, self.table, *self.advice]

    @property
    def sentences(self) -> list[str]:
        return [self.headline.text, *(each.text for each in (*self.when, *self.advice))]


def _paragraphs(*sentences: Iterable[str]) -> list[Paragraph]:
    return [Paragraph(text) for each in sentences if (text := " ".join(each))]


def since_line(decision: Decision) -> list[str]:
    if decision.since is None:
        return []
    from srecli.render.views.since import summary

    return summary(decision.since)


def why_withheld(decision: Outcome) -> str | None:
    """What stands between a high enough chance and a RELEASE."""
    if decision.verdict != "INCONCLUSIVE" or decision.chance < decision.needed_chance:
        return None
    if decision.doubts:
        return "the record is in doubt"
    if decision.judgement.lacks_history:
        return "the history is too short to show it"
    return "the best models disagree"


def headline(decision: Outcome) -> Headline:
    chance = wording.verdict_chance(decision.chance, decision.needed_chance)
    why = why_withheld(decision)
    rest = f"but {why}" if why else f"and a release needs {wording.percent(decision.needed_chance)}"
    odds = phrases.with_article(chance)
    text = f"{decision.verdict}: {odds} chance that the criteria are met, {rest}."
    return Headline(text, TONES[decision.verdict])


def mission_sentence(decision: Decision) -> Iterator[str]:
    if (chance := decision.forecast.mission_reliability) is not None:
        mission = wording.time(decision.mission.limit, decision.data, 3)
        yield f"A mission of {mission} runs without a failure {wording.chance(chance)} of the time."
