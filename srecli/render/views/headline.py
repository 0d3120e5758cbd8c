"""The verdict in one sentence, with the cause that really blocks."""

from srecli import wording
from srecli.analysis.release.criteria.base import Criterion
from srecli.analysis.release.decision import Decision
from srecli.render.document import Headline
from srecli.render.views import phrases, ship_phrases
from srecli.render.views.base import TONES


def headline(decision: Decision) -> Headline:
    return Headline(f"{decision.verdict}: {_cause(decision)}.", TONES[decision.verdict])


def why_withheld(decision: Decision) -> str | None:
    """What stands between a high enough chance and a RELEASE."""
    if decision.verdict != "INCONCLUSIVE" or not decision.judgement.is_likely_enough:
        return None
    if decision.doubts:
        return "the record is in doubt"
    if decision.judgement.lacks_history:
        return "the history is too short to show it"
    return "the best models disagree"


def _cause(decision: Decision) -> str:
    judgement, needed, why = decision.judgement, decision.needed_chance, why_withheld(decision)
    done, bar = judgement.done, wording.percent(needed)
    if not judgement.has_rule:
        return "no rule was given. This is what you could promise today"
    forecasts = [each for each in done.required if each.quantity != "faults"]
    if done.broken_limits:
        fact = _too_many_open(done.broken_limits[0])
        if not forecasts:
            return fact
        rest = done.chance(judgement.posterior, forecasts)
        short = "" if rest >= needed else f" where {bar} is needed"
        return f"{fact}, and the rest has {_a_chance(rest, needed)}{short}"
    if not forecasts:
        rest_of_it = f", but {why}" if why else ". No limit was set on the failures to come"
        return f"the open faults are within their limits{rest_of_it}"
    if not why and all(r.is_final for r in decision.criteria if r.criterion in forecasts):
        result = min(decision.criteria, key=lambda each: (each.met, not each.is_final))
        count, limit = wording.number(result.forecast.median), wording.number(result.limit)
        return f"there were {count} {result.criterion.title.lower()}, where the limit is {limit}"
    odds = _a_chance(decision.chance, needed)
    if why:
        return f"{odds} that the criteria are met, but {why}"
    is_over = any(0 < each.limit <= each.open_faults for each in forecasts)
    if is_over or decision.chance < needed <= decision.chance_once_fixed:
        return _open_faults_block(decision, max(each.open_faults for each in forecasts))
    if ship_phrases.is_in_use(decision.data):
        return f"{odds} that the criteria are met, where {bar} is needed"
    return f"{odds} that the criteria are met, and a release needs {bar}"


def _open_faults_block(decision: Decision, count: float) -> str:
    needed, them = decision.needed_chance, "it" if count == 1 else "them"
    faults = f"{wording.counted(count, 'fault')} {'is' if count == 1 else 'are'} open"
    odds = _a_chance(decision.chance_once_fixed, needed)
    if decision.chance_once_fixed >= needed:
        return f"{faults}, and fixing {them} would give {odds}"
    return (
        f"{faults}, and even fixing {them} leaves {odds} where {wording.percent(needed)} is needed"
    )


def _a_chance(chance: float, needed: float) -> str:
    return f"{phrases.with_article(wording.verdict_chance(chance, needed))} chance"


def _too_many_open(criterion: Criterion) -> str:
    if criterion.unknown_because:
        return "the open faults of that day are unknown"
    faults = wording.counted(criterion.open_faults, "fault")
    rated = f" rated {criterion.severity_name}" if criterion.severities else ""
    allowed = f" (the limit is {wording.number(criterion.limit)})" if criterion.limit else ""
    return f"{faults}{rated} {'is' if criterion.open_faults == 1 else 'are'} open{allowed}"
