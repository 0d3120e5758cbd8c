"""Why the verdict is what it is, in sentences."""

from collections.abc import Iterator

from srecli import wording
from srecli.analysis.release.thin_history import FEWEST_MOMENTS, fewest_failures
from srecli.analysis.release.verdict import Judgement

_MOST_NAMED = 20


def reasons_for(judgement: Judgement) -> Iterator[str]:
    """The reason that decided comes first."""
    done = judgement.done
    withheld = judgement.verdict != judgement.by_the_table
    rules = [
        *(doubt.message for doubt in judgement.doubts.standing),
        *([too_thin(judgement)] if judgement.lacks_history else []),
    ]
    yield from rules if withheld else ()
    yield from broken_limits(judgement)
    yield _by_the_table(judgement)
    yield from () if withheld else rules
    if judgement.thin and not done.needs_history:
        yield f"{_history(judgement)} can carry no model, so the forecast alone judges the mission."
    elif not judgement.study.fitted and not judgement.thin:
        first = judgement.study.unfitted[0]
        yield f"No model could be fitted ({first.name}: {first.reason}). Choose other --models."
    if done.waits_for_fixes:
        chance = wording.chance(judgement.readiness.chance_by(0.0), done.options.needed_chance)
        faults = wording.counted(judgement.data.open_faults or 0, "open fault")
        yield f"With the {faults} fixed, the chance would be {chance}."


def broken_limits(judgement: Judgement) -> Iterator[str]:
    """Each limit on the open faults that is broken, with their ids."""
    faults = judgement.data.faults
    for criterion in judgement.done.required:
        if faults and criterion.quantity == "faults" and criterion.open_faults > criterion.limit:
            ids = [fault.id for fault in faults.open_reports(criterion.severities) if fault.id]
            named = f" ({wording.some(ids, _MOST_NAMED)})" * bool(ids)
            of = f" rated {criterion.severity_name}" * bool(criterion.severities)
            yield (
                f"{wording.counted(criterion.open_faults, 'open fault')}{of}{named}, where the "
                f"limit is {wording.number(criterion.limit)}."
            )


def _by_the_table(judgement: Judgement) -> str:
    needed = judgement.done.options.needed_chance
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
    if failures >= fewest_failures(judgement.study.data):
        return f"A history with failures at fewer than {FEWEST_MOMENTS} times"
    return f"A history of {wording.counted(failures, 'failure') if failures else 'no failures'}"


def too_thin(judgement: Judgement) -> str:
    fewest = fewest_failures(judgement.study.data)
    remedy = (
        "Give exact failure times, or shorter intervals"
        if judgement.study.data.failures >= fewest
        else f"It takes {fewest}: include earlier testing or lower severities"
    )
    return (
        f"{_history(judgement)} cannot show how many remain. {remedy}. A soak test can be judged "
        "on its mission alone, with --require mission."
    )
