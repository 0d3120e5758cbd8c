"""Why the verdict is what it is, in sentences."""

from collections.abc import Iterator

from srecli import wording
from srecli.analysis.release.thin_history import FEWEST_MOMENTS, fewest_failures
from srecli.analysis.release.verdict import Judgement

_MOST_NAMED = 20


def reasons_for(judgement: Judgement) -> Iterator[str]:
    """The reason that decided comes first."""
    done = judgement.done
    if not judgement.has_rule:
        yield "No rule was given, so there is nothing to pass."
        yield from (doubt.message for doubt in judgement.doubts.standing)
        return
    withheld = judgement.verdict != judgement.by_the_table
    rules = [
        *(doubt.message for doubt in judgement.doubts.standing),
        *([too_thin(judgement)] if judgement.lacks_history else []),
    ]
    yield from rules if withheld else ()
    yield from broken_limits(judgement)
    yield _by_the_table(judgement)
    yield from () if withheld else rules
    if not done.rests_on_the_test:
        return
    if judgement.thin and not done.needs_history:
        yield f"{_history(judgement)} can carry no model, so the forecast alone judges the mission."
    elif not judgement.study.fitted and not judgement.thin:
        first = judgement.study.unfitted[0]
        yield f"No model could be fitted ({first.name}: {first.reason}). Choose other --models."
    if done.waits_for_fixes:
        chance = wording.chance(judgement.chance_once_fixed, done.options.needed_chance)
        faults = wording.counted(judgement.data.open_faults or 0, "open fault")
        yield f"With the {faults} fixed, the chance would be {chance}."


def broken_limits(judgement: Judgement) -> Iterator[str]:
    """Each limit on the open faults that is broken, with their ids."""
    for criterion in judgement.done.broken_limits:
        of = f" rated {criterion.severity_name}" if criterion.severities else ""
        if criterion.unknown_because:
            yield f"The open faults{of} are unknown: {criterion.unknown_because}."
            continue
        ids = [wording.report_name(fault.id) for fault in criterion.open_reports if fault.id]
        named = f" ({wording.some(ids, _MOST_NAMED)})" if ids else ""
        yield (
            f"{wording.counted(criterion.open_faults, 'open fault')}{of}{named}, where the "
            f"limit is {wording.number(criterion.limit)}."
        )


def _by_the_table(judgement: Judgement) -> str:
    needed = judgement.done.options.needed_chance
    chance = wording.verdict_chance(judgement.chance, needed)
    odds = "high enough" if judgement.chance >= needed else "too low"
    sentence = f"The forecast puts the chance at {chance}, which is {odds}"
    asks_models = any(map(judgement.asks_models_about, judgement.done.required))
    if judgement.thin or not asks_models or not judgement.study.fitted:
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
