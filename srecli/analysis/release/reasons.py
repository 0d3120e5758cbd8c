"""Why the verdict is what it is, in sentences."""

from collections.abc import Iterator

from srecli import wording
from srecli.analysis.release.thin_history import FEWEST_FAILURES, FEWEST_MOMENTS
from srecli.analysis.release.verdict import Judgement


def reasons_for(judgement: Judgement) -> Iterator[str]:
    """The reason that decided comes first."""
    data, need = judgement.study.data, judgement.need
    withheld = judgement.verdict != judgement.by_the_table
    rules = [
        *(doubt.message for doubt in data.origin.doubts),
        *([_too_thin(judgement)] if judgement.lacks_history else []),
    ]
    yield from rules if withheld else ()
    yield _by_the_table(judgement)
    yield from () if withheld else rules
    if judgement.thin and not need.remaining.required:
        yield f"{_history(judgement)} can carry no model, so the forecast alone judges the mission."
    elif not judgement.study.fitted and not judgement.thin:
        first = judgement.study.unfitted[0]
        yield f"No model could be fitted ({first.name}: {first.reason}). Choose other --models."
    if (open_faults := need.remaining.open_faults) and need.remaining.required:
        yield (
            f"With the {wording.counted(open_faults, 'open fault')} fixed, the chance would be "
            f"{wording.chance(judgement.readiness.chance_by(0.0), need.criteria.needed_chance)}."
        )


def _by_the_table(judgement: Judgement) -> str:
    needed = judgement.need.criteria.needed_chance
    chance = wording.verdict_chance(judgement.chance, needed)
    odds = "high enough" if judgement.chance >= needed else "too low"
    sentence = f"The forecast puts the chance at {chance}, which is {odds}"
    if judgement.thin or not judgement.study.fitted:
        return f"{sentence}."
    if not judgement.models_agree:
        link = "but" if judgement.chance >= needed else "and"
        return f"{sentence}, {link} the best models find a criterion not met."
    if judgement.chance >= needed:
        return f"{sentence}, and the best models find the criteria met."
    return (
        f"{sentence}. The best models find the criteria met, but each trusts its own curve, and "
        "real projects often have later failures than those curves expect."
    )


def _history(judgement: Judgement) -> str:
    failures = judgement.study.data.failures
    if failures >= FEWEST_FAILURES:
        return f"A history with failures at fewer than {FEWEST_MOMENTS} times"
    return f"A history of {wording.counted(failures, 'failure') if failures else 'no failures'}"


def _too_thin(judgement: Judgement) -> str:
    remedy = (
        "Give exact failure times, or shorter intervals"
        if judgement.study.data.failures >= FEWEST_FAILURES
        else f"It takes {FEWEST_FAILURES}: include earlier testing or lower severities"
    )
    return (
        f"{_history(judgement)} cannot show how many remain. {remedy}. A soak test can be judged "
        "on its mission alone, with --require mission."
    )
