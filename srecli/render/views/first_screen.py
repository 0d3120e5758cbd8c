"""The top of `decide`: what a test lead reads aloud in a meeting."""

import math
from collections.abc import Iterator

from srecli import wording
from srecli.analysis.release.assessment import Criterion
from srecli.analysis.release.decision import Deadline, Decision
from srecli.data.durations import in_working_days
from srecli.forecast.figures import in_sight
from srecli.render.document import Block, Headline, Listing, Paragraph
from srecli.render.views import phrases
from srecli.render.views.base import TONES
from srecli.render.views.trend import change_sentence


def first_screen(decision: Decision) -> Iterator[Block]:
    yield headline(decision)
    if when := " ".join(_what_next(decision)):
        yield Paragraph(when)
    yield _criteria(decision)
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
    if decision.data.origin.doubts:
        return "the file may have been misread"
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
        yield decision.reasons[0]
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
        awaits_fixes = bool(decision.judgement.need.remaining.open_faults) and decision.chance < 0.5
        yield phrases.ready_sentence(decision.ready, data, awaits_fixes=awaits_fixes)
        if in_sight(further, data):
            more = wording.time(further, data)
            yield f"For {needed}, plan on {more} more{phrases.until(further, data)}."
        elif in_sight(decision.ready.median, data):
            yield f"{needed.capitalize()} is {phrases.NOT_IN_SIGHT}."


def _criteria(decision: Decision) -> Listing:
    data, remaining, mission = decision.data, decision.remaining, decision.mission
    rows = []
    if remaining.required:
        name = "Remaining failures"
        if decision.life:
            name = f"Failures in {wording.time(decision.life, data, 3)}"
        limit, counts = f"under {wording.number(remaining.limit)}", remaining.forecast
        rows.append([name, limit, *_cells(decision, remaining, phrases.count_range(counts))])
    if mission.required:
        limit = f"over {wording.time(mission.limit, data, 3)}"
        times = phrases.time_range(mission.forecast, data, decision.compression)
        name = "Working days to a failure" if in_working_days(data) else "Time to next failure"
        cells = limit, *_cells(decision, mission, times)
        rows.append([name, *map(phrases.with_short_units, cells)])
    if reliability := decision.reliability:
        limit = f"over {wording.percent(reliability.limit)}"
        chances = phrases.chance_range(reliability.forecast, reliability.limit)
        rows.append(["Mission reliability", limit, *_cells(decision, reliability, chances)])
    forecast = f"Forecast ({wording.percent(decision.level)} range)"
    headers = ["Criterion", "Must be", forecast, "Chance", "Best models"]
    return Listing(headers, rows, text_columns=(0, 1, 2, 4))


def _cells(decision: Decision, criterion: Criterion, forecast: str) -> list[str]:
    chance, models = criterion.forecast.chance or 0.0, "too little data"
    if criterion.model and not (decision.judgement.thin and criterion is not decision.remaining):
        models = f"{_model_figure(decision, criterion)}, {'met' if criterion.met else 'not met'}"
    elif not decision.judgement.thin:
        models = "none fits"
    odds = wording.verdict_chance(chance, decision.needed_chance)
    return list(map(phrases.with_short_chances, (forecast, odds, models)))


def _model_figure(decision: Decision, criterion: Criterion) -> str:
    """With more digits where two would seem to lie on the limit, or on its other side."""
    value, limit = criterion.value, criterion.limit
    assert value is not None
    digits = 4 if limit and abs(value / limit - 1) < 0.05 else 2
    if criterion is decision.reliability:
        return wording.chance(value, limit)
    if criterion is decision.mission:
        seen = in_sight(value / decision.compression, decision.data)
        return wording.time(value, decision.data, digits) if seen else "very long"
    if math.isinf(value):
        return "no limit"
    return "under 0.1" if value < 0.1 <= (limit or 0) else wording.rough(value, digits)


def _mission(decision: Decision) -> Iterator[str]:
    if (chance := decision.forecast.mission_reliability) is not None:
        mission = wording.time(decision.mission.limit, decision.data, 3)
        yield f"A mission of {mission} runs without a failure {wording.chance(chance)} of the time."


def _open_faults(decision: Decision) -> Iterator[str]:
    if not (count := decision.uncorrected_faults):
        return
    verb, remaining = "is" if count == 1 else "are", decision.remaining
    unfixed = f"{wording.counted(count, 'fault')} {verb} found and not yet fixed"
    if not remaining.required:
        yield f"{unfixed}. The mission's figures count only new failures."
    elif decision.ignore_open:
        yield f"{unfixed}, and not counted here (--ignore-open)."
    else:
        yield f"{unfixed}, and counted among the remaining failures."
        if decision.verdict == "HOLD" and decision.additional_test_time:
            yield "The time until ready takes all to be fixed by then."


def _deadline(decision: Decision, deadline: Deadline) -> str:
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
