"""The top of `decide`: what a test lead reads aloud in a meeting."""

from collections.abc import Iterator

from srecli import wording
from srecli.analysis.release.decision import Deadline, Decision
from srecli.forecast.figures import in_sight
from srecli.render.document import Block, Headline, Listing, Paragraph
from srecli.render.views import phrases
from srecli.render.views.base import TONES
from srecli.render.views.criteria_table import criteria_table
from srecli.render.views.trend import change_sentence


def first_screen(decision: Decision) -> Iterator[Block]:
    yield headline(decision)
    if when := " ".join(_what_next(decision)):
        yield Paragraph(when)
    yield from (Paragraph(f"Doubt: {doubt.message}") for doubt in decision.doubts)
    yield criteria_table(decision)
    if now := " ".join([*_mission(decision), *_open_faults(decision)]):
        yield Paragraph(now)
    if decision.deadline:
        yield Paragraph(_deadline(decision, decision.deadline))
    if decision.change_point:
        yield Paragraph(change_sentence(decision.change_point, decision.data))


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
    text = f"{decision.verdict}: {_a(chance)} chance that the criteria are met, {rest}."
    return Headline(text, TONES[decision.verdict])


def _a(figure: str) -> str:
    if not figure[0].isdigit():
        return figure.replace(" ", " a ", 1)
    whole = figure.rstrip("%").partition(".")[0]
    return f"{'an' if whole[0] == '8' or whole in ('11', '18') else 'a'} {figure}"


def _what_next(decision: Decision) -> Iterator[str]:
    data, further = decision.data, decision.additional_test_time
    needed = f"{_a(wording.percent(decision.needed_chance))} chance"
    if decision.verdict == "RELEASE":
        return
    if further is None:
        yield from () if decision.doubts else decision.reasons[:1]
    elif decision.chance < decision.needed_chance <= decision.chance_once_fixed:
        fixed = _a(wording.chance(decision.chance_once_fixed))
        yield f"Fix the open faults: that alone gives {fixed} chance."
    elif decision.verdict == "INCONCLUSIVE":
        yield (
            f"About {wording.time(further, data)} more of testing without a failure would settle "
            f"it{phrases.until(further, data)}."
            if in_sight(further, data)
            else "Not even a long test without a failure would settle it."
        )
    elif decision.judgement.thin:
        yield "With so few failures, the data cannot tell how much more testing it takes."
    else:
        awaits_fixes = decision.judgement.done.counts_open_faults and decision.chance < 0.5
        yield phrases.ready_sentence(decision.ready, data, awaits_fixes=awaits_fixes)
        if in_sight(further, data):
            more = wording.time(further, data)
            yield f"For {needed}, plan on {more} more{phrases.until(further, data)}."
        elif in_sight(decision.ready.median, data):
            yield f"{needed.capitalize()} is {phrases.NOT_IN_SIGHT}."


def _mission(decision: Decision) -> Iterator[str]:
    if (chance := decision.forecast.mission_reliability) is not None:
        mission = wording.time(decision.mission.limit, decision.data, 3)
        yield f"A mission of {mission} runs without a failure {wording.chance(chance)} of the time."


def _open_faults(decision: Decision) -> Iterator[str]:
    if not (count := decision.uncorrected_faults):
        return
    verb, done = "is" if count == 1 else "are", decision.judgement.done
    worst = phrases.worst_faults(decision.open, decision.data)
    unfixed = f"{wording.counted(count, 'fault')} {verb} found and not yet fixed{worst}"
    if not done.needs_history:
        yield f"{unfixed}. The mission's figures count only new failures."
    elif decision.ignore_open:
        yield f"{unfixed}, and not counted as remaining (--ignore-open)."
    else:
        yield f"{unfixed}, and counted as remaining."
        if decision.verdict == "HOLD" and decision.additional_test_time:
            yield "The time until ready takes all to be fixed by then."


def _deadline(decision: Decision, deadline: Deadline) -> str:
    if deadline.passed and deadline.date:
        return f"The deadline, {wording.day(deadline.date)}, has passed."
    when = f"{wording.time(deadline.time, decision.data, 3)} more of testing"
    lead = f"By the deadline, {wording.day(deadline.date)}" if deadline.date else f"After {when}"
    chance = _a(wording.chance(deadline.chance, decision.needed_chance))
    left = phrases.failures_phrase(deadline.remaining, decision.level)
    mission = ""
    if deadline.mission_reliability is not None:
        share = wording.chance(deadline.mission_reliability)
        mission = f", and the mission runs without a failure {share} of the time"
    fixed = ", if every fault found is fixed" * bool(decision.uncorrected_faults)
    return (
        f"{lead}, there is {chance} chance of being ready{fixed}. Shipping then anyway leaves "
        f"{left}{mission}."
    )
