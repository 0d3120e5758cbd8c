"""The levers: the few things that would most change the answer, each tried on the real gate.

None hides a failure, so no cut, filter or more hopeful --history is among them.
"""

import math
import shlex
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from srecli import wording
from srecli.analysis.release.criteria.remaining import RemainingFailures
from srecli.analysis.release.futures import Future, Tally, first_opening, tally_of, with_open_faults
from srecli.analysis.release.promise import usual_lives
from srecli.analysis.release.ship import ShipForecast
from srecli.analysis.release.verdict import Judgement
from srecli.data.failures import Array, FailureData
from srecli.data.faults import NO_SEVERITY, FaultLog
from srecli.forecast.figures import has_a_date

MOST_LEVERS = 3
_LEAST_GAIN, _SOONER = 0.05, 0.75
"""A lever that does not open the gate must add this much to the chance, or leave at most this share
of the wait, to be worth a line."""
_LEAST_LUCK = 0.05
"""A silence that is less likely than this is no plan."""
_MOST_NAMED = 3


@dataclass(frozen=True, kw_only=True)
class Lever:
    what: str
    chance: float
    verdict: str
    """Both are those of the gate once it is done."""
    loosens: bool = False
    """Whether it asks less of the software, and does not make it better."""
    option: str | None = None
    """What to add to the command to try it."""
    to_go: float | None = None
    """For a looser rule that does not open the gate, the further test time that it leaves."""


@dataclass(frozen=True)
class _Fixes:
    """Some open faults to fix."""

    what: str
    tally: Tally

    def made(self, judgement: Judgement) -> Judgement:
        def less(tally: Tally) -> Tally:
            return {sort: count - self.tally.get(sort, 0.0) for sort, count in tally.items()}

        return judgement.with_other_faults(lambda data: with_open_faults(data, less))

    def and_then(self, what: str) -> str:
        return f"{self.what}, and {what}" if self.what else what[0].upper() + what[1:]


def levers_of(shipping: ShipForecast) -> tuple[Lever, ...]:
    """Those that open the gate come first, and then those that leave the rule as it is."""
    now = shipping.judgement
    if now.verdict == "RELEASE" or not now.has_rule or now.done.unknown_because:
        return ()
    if now.is_withheld_by_a_doubt:
        what = "Settle the doubt, if that leaves the forecast as it is"
        return (Lever(what=what, chance=now.chance, verdict=now.if_undoubted),)
    fixes = _fixes_needed(now)
    fixed = fixes.made(now)
    levers = [*_accepting(shipping), *_mission_alone(shipping)]
    if fixes.what:
        levers.append(_tried(fixes.what, fixed, now))
    if fixed.if_undoubted != "RELEASE":
        levers += [*_quiet_testing(now, fixes, shipping.silence), *_with_a_life(shipping, fixes)]
    levers = [lever for lever in levers if _is_worthwhile(lever, now)]
    if now.done.broken_limits and all(lever.loosens for lever in levers):
        levers.append(_unavoidable_fixes(now))
    levers.sort(key=lambda lever: (lever.verdict != "RELEASE", lever.loosens, -lever.chance))
    return tuple(levers[:MOST_LEVERS])


def _is_worthwhile(lever: Lever, now: Judgement) -> bool:
    if lever.verdict == "RELEASE" or lever.to_go is not None:
        return True
    return now.chance < min(lever.chance - _LEAST_GAIN, now.criteria.needed_chance)


def _unavoidable_fixes(now: Judgement) -> Lever:
    faults = now.data.faults
    assert faults is not None
    rows = _over_the_limits(now, faults)
    return _tried(_fixing(faults, rows), _Fixes("", tally_of(faults, rows)).made(now), now)


def _tried(what: str, then: Judgement, now: Judgement, loosening: str | None = None) -> Lever:
    """Today's doubts go with it. One that only the imagined testing raises does not."""
    verdict, raised = then.if_undoubted, {doubt.kind for doubt in now.raised_doubts}
    if raised and verdict == "RELEASE" and any(d.kind in raised for d in then.doubts.standing):
        verdict = "INCONCLUSIVE"
    return Lever(
        what=what, chance=then.chance, verdict=verdict, loosens=bool(loosening), option=loosening
    )


def _fixes_needed(now: Judgement) -> _Fixes:
    """The fewest that open the gate or, if none do, all that count against it."""
    faults = now.data.faults
    if faults is None or not now.done.waits_for_fixes:
        return _Fixes("", {})
    rows = _in_order_of_need(now, faults)

    @cache
    def judged(count: int) -> Judgement:
        return _Fixes("", tally_of(faults, rows[:count])).made(now)

    count = len(rows)
    if judged(count).if_undoubted == "RELEASE":
        count = bisect_left(range(count), True, key=lambda n: judged(n).if_undoubted == "RELEASE")
    elif judged(count).chance == judged(needed := len(_over_the_limits(now, faults))).chance:
        count = needed
    return _Fixes(_fixing(faults, rows[:count]), tally_of(faults, rows[:count]))


def _worst_first(faults: FaultLog, chosen: Array) -> Array:
    rows = np.flatnonzero(chosen)
    return rows[np.lexsort((faults.found[rows], faults.levels[rows]))]


def _over_the_limits(now: Judgement, faults: FaultLog) -> Array:
    """The rows that must be fixed to meet every limit on the open faults."""
    chosen = np.zeros(len(faults.weights), bool)
    for criterion in reversed(now.done.broken_limits):
        rows = _worst_first(faults, criterion.counted_faults & ~chosen)
        still_open = np.cumsum(faults.weights[rows][::-1])[::-1]
        chosen[rows[still_open > criterion.limit]] = True
    return _worst_first(faults, chosen)


def _in_order_of_need(now: Judgement, faults: FaultLog) -> Array:
    """Those that break a limit, and then the others that count."""
    first = _over_the_limits(now, faults)
    others = np.zeros(len(faults.weights), bool)
    for criterion in now.done.required:
        if criterion.counts_open_faults and criterion.quantity != "faults":
            others |= criterion.counted_faults
    others[first] = False
    return np.append(first, _worst_first(faults, others))


def _fixing(faults: FaultLog, rows: Array) -> str:
    if not len(rows):
        return ""
    ids = [] if faults.ids is None else [str(name) for name in faults.ids[rows] if name]
    if len(ids) == len(rows) <= _MOST_NAMED:
        return f"Fix {wording.reports_listed(ids)}"
    count = float(faults.weights[rows].sum())
    of_all = faults.open_count(with_accepted=not faults.is_open()[rows].all())
    if count >= of_all:
        return "Fix the open fault" if count == 1 else f"Fix the {count:,.10g} open faults"
    worst = " worst" if len(np.unique(faults.levels[faults.is_open()])) > 1 else ""
    return f"Fix {'the ' if worst else ''}{count:,.10g}{worst} of the {of_all:,.10g} open faults"


def _quiet_testing(now: Judgement, fixes: _Fixes, silence: Future) -> Iterator[Lever]:
    if now.lacks_history or now.why_no_date:
        return
    judged = cache(lambda time: fixes.made(silence.after(time)))
    (longest,) = now.posterior.time_until_chance_of_none([_LEAST_LUCK])
    time = first_opening(now.data, judged, not_after=longest)
    if math.isinf(time):
        return
    verb = "run" if now.data.origin.history == "ongoing" else "test"
    what = f"{verb} {wording.time(time, now.data, up=True)} without a failure"
    if (luck := now.posterior.chance_of_none(time)) < 0.5:
        what += f" (odds of that: {wording.odds(luck)})"
    yield _tried(fixes.and_then(what), judged(time), now)


def _loosened(what: str, option: str, then: Judgement, shipping: ShipForecast) -> Lever:
    """With the wait that it leaves, where that is much shorter than today's."""
    lever = _tried(f"{what} with {option}", then, shipping.judgement, option)
    if then.if_undoubted == "RELEASE":
        return lever
    to_go = ShipForecast(then, shipping.what_if, is_latest=False).time_named(shipping.trusted)
    is_sooner = has_a_date(to_go, then.data) and to_go <= _SOONER * shipping.to_go
    return replace(lever, to_go=to_go) if is_sooner else lever


def _accepting(shipping: ShipForecast) -> Iterator[Lever]:
    """The open faults of the mildest severity, or of all in the milder half of the scale."""
    now = shipping.judgement
    faults, scale = now.data.faults, now.data.origin.severity_scale
    if not (faults and scale and "severity" in faults.headings and now.done.waits_for_fixes):
        return
    still_open = np.unique(faults.levels[faults.is_open()]).tolist()
    mild = [n for n in still_open if n != NO_SEVERITY and n > (scale.lowest + 1) / 2]
    if not mild:
        return
    levels, then = mild[-1:], now.with_other_faults(partial(_accepted, mild[-1:]))
    if then.if_undoubted != "RELEASE":
        levels, then = mild, now.with_other_faults(partial(_accepted, mild))
    words = ",".join(scale.names.get(level, str(level)) for level in levels)
    option = "--accept " + shlex.quote(f"{faults.headings['severity']}={words}")
    count = faults.open_count() - (then.data.open_faults or 0)
    yield _loosened(f"Accept {wording.counted(count, 'known issue')}", option, then, shipping)


def _accepted(levels: list[int], data: FailureData) -> FailureData:
    if (faults := data.faults) is None:
        return data
    accepted = np.isin(faults.levels, levels)
    if faults.accepted is not None:
        accepted |= faults.accepted
    return data.with_origin(faults=replace(faults, accepted=accepted, history=None))


def _mission_alone(shipping: ShipForecast) -> Iterator[Lever]:
    """Where the limit on the remaining failures was never asked for, or cannot be judged yet."""
    now = shipping.judgement
    limits_both = now.criteria.limits_mission and now.criteria.limits_remaining
    if limits_both and (now.lacks_history or not now.criteria.rc):
        then = now.asking(require="mission")
        yield _loosened("Judge the mission alone", "--require mission", then, shipping)


def _with_a_life(shipping: ShipForecast, fixes: _Fixes) -> Iterator[Lever]:
    """The longest life that opens the gate, or else one about as long as the record."""
    now = shipping.judgement
    counts = [each for each in now.done.of_kind(RemainingFailures) if each.required]
    if not counts or now.criteria.life is not None or now.lacks_history:
        return
    if now.criteria.limits_mission and not now.criteria.rc:
        return  # Nobody asked for that limit, and the mission alone is the plainer rule.
    lives = usual_lives(now)
    for life in reversed(lives[1:] or lives):
        then, option = now.asking(life=life), f"--life {life}"
        what = f"count only {then.done.remaining.life_in_words} of use"
        if then.if_undoubted == "RELEASE":
            break
        if fixes.what and (fixed := fixes.made(then)).if_undoubted == "RELEASE":
            yield _loosened(fixes.and_then(what), option, fixed, shipping)
            return
    yield _loosened(what.capitalize(), option, then, shipping)
