"""The top of `decide`: what a test lead reads aloud in a meeting."""

from collections.abc import Iterator

from srecli import wording
from srecli.analysis.release.decision import Decision
from srecli.render.document import Block, Headline, Listing, Paragraph
from srecli.render.views import phrases, ship_phrases
from srecli.render.views.base import TONES
from srecli.render.views.criteria_table import criteria_table


def first_screen(decision: Decision) -> Iterator[Block]:
    yield headline(decision)
    if when := " ".join(ship_phrases.when_it_ships(decision)):
        yield Paragraph(when)
    if decision.doubts:
        yield Paragraph(" ".join(f"Doubt: {doubt.message}" for doubt in decision.doubts))
    yield criteria_table(decision)
    shipped = mission_sentence(decision) if decision.verdict == "RELEASE" else ()
    for sentences in (
        (*ship_phrases.what_holds_it_up(decision), *shipped),
        ship_phrases.deadline(decision),
    ):
        if text := " ".join(sentences):
            yield Paragraph(text)


def answer_and_rest(decision: Decision) -> tuple[list[Block], list[Block]]:
    """The first screen, parted before its table."""
    blocks = list(first_screen(decision))
    table = next(place for place, block in enumerate(blocks) if isinstance(block, Listing))
    return blocks[:table], blocks[table:]


def why_withheld(decision: Decision) -> str | None:
    """What stands between a high enough chance and a RELEASE."""
    if decision.verdict != "INCONCLUSIVE" or decision.chance < decision.needed_chance:
        return None
    if decision.doubts:
        return "the record is in doubt"
    if decision.judgement.lacks_history:
        return "the history is too short to show it"
    return "the best models disagree"


def headline(decision: Decision) -> Headline:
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
