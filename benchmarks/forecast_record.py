"""The record of the forecast and the verdict: what srecli said at each look, against what followed.

Shares and scores weigh every project the same. RELEASEs are counted history by history.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from histories import LIMIT, WEEKS, History, Look, equal_by_project

from srecli.analysis.growth.trend import direction, laplace_factor
from srecli.analysis.release.backtest import interval_score
from srecli.analysis.release.verdict import Judgement
from srecli.data.cuts import span
from srecli.forecast.candidates import Candidates
from srecli.forecast.figures import Range, ready_of, remaining_range
from srecli.forecast.forecaster import Forecaster
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.prior import Priors
from srecli.models.numerics import quietly
from srecli.questions import Criteria, Modelling
from srecli.ranking.study import Study

LEVEL = 0.9
CHANCES = 0.6, 0.7, 0.8, 0.9, 0.95
BINS = 0, 0.05, 0.2, 0.5, 0.8, 0.95, 1.001
SMALL = 20
"""A look at fewer failures than this is at a small history."""
LIKE_AHEAD, LIKE_RELEASES, LIKE_FAILURES = 26, (3, 8), 10
"""`--like` is tried this many weeks ahead, with so many earlier releases, from so many failures."""

SECTIONS: dict[str, Callable[[Look], bool]] = {
    "test": lambda look: look.history.kind == "test",
    "release, followed to its end": lambda look: look.history.complete,
    f"release, followed to its end, from {SMALL} failures": lambda look: (
        look.history.complete and look.data.failures >= SMALL
    ),
    f"release, followed to its end, under {SMALL} failures": lambda look: (
        look.history.complete and look.data.failures < SMALL
    ),
    "release, industrial": lambda look: look.history.type == "industrial-release",
    "ongoing": lambda look: look.history.kind == "ongoing",
    "ongoing, in operation": lambda look: look.history.type == "operational",
    "any kind, while failures grow more frequent": lambda look: (
        direction(laplace_factor(look.data)) == "decay"
    ),
}


@dataclass(frozen=True)
class Outcome:
    project: str
    said: Range
    came: float


@dataclass(frozen=True)
class Said:
    """What srecli said at a look, each figure beside what came."""

    look: Look
    near: Outcome
    far: Outcome
    remaining: Outcome
    ready: Outcome
    """As ages of the history."""
    released_at: frozenset[float]
    """Those of `CHANCES` at which the verdict was RELEASE."""
    bets: dict[str, list[tuple[float, bool]]]
    """Chances that were stated, and whether the thing came true."""

    @property
    def finished(self) -> bool:
        return self.remaining.came < LIMIT


def record(histories: Sequence[History], unseen: Mapping[str, Priors]) -> Iterator[str]:
    """`unseen` has, for each project, the priors that were learned without it."""
    replays = [[said_at(look, unseen[each.project]) for look in each.looks()] for each in histories]
    for title, belongs in SECTIONS.items():
        chosen = [[said for said in replay if belongs(said.look)] for replay in replays]
        if chosen := [replay for replay in chosen if replay]:
            yield from _section(title, chosen)
    releases = [history for history in histories if history.complete and history.start]
    pairs = [p for one in releases for p in _alone_and_helped(one, releases, unseen[one.project])]
    for label, outcomes in zip(("alone", "with --like"), zip(*pairs, strict=True), strict=False):
        yield f"{len(pairs)} early looks, {LIKE_AHEAD} weeks ahead, {label}: {_scored(outcomes)}"


@quietly
def said_at(look: Look, priors: Priors) -> Said:
    study, history = Study(look.data), look.history

    def judged(chance: float) -> Judgement:
        criteria = Criteria(rc=LIMIT, require="remaining", chance=chance)
        return Judgement(study, criteria, Modelling(), Forecaster(priors=priors))

    now = judged(CHANCES[0])
    return Said(
        look,
        _failures_in(look.near, look, now.posterior),
        _failures_in(look.far, look, now.posterior),
        Outcome(history.project, remaining_range(now.posterior, LEVEL), look.came_in(math.inf)),
        Outcome(history.project, ready_of(now.readiness, LEVEL).plus(look.now), history.ready_at),
        frozenset(c for c in CHANCES if now.chance >= c and judged(c).verdict == "RELEASE"),
        _bets(look, now),
    )


def _failures_in(time: float, look: Look, posterior: PosteriorPaths) -> Outcome:
    said = Range.of(*posterior.failures_in(time).central(LEVEL))
    return Outcome(look.history.project, said, look.came_in(time))


def _bets(look: Look, now: Judgement) -> dict[str, list[tuple[float, bool]]]:
    history = look.history
    gap = min(float(np.median(now.posterior.time_to_failures())), 10 * look.far)
    missions = {history.on_edge(look.now + share * gap) - look.now for share in (0.1, 0.3, 1, 3)}
    deadlines = [share * look.now for share in (0.5, 1, 2)] if history.complete else []
    return {
        "the criterion is met": [(now.chance, look.came_in(math.inf) < LIMIT)],
        "it is met by a deadline": [
            (now.readiness.chance_by(time), look.came_in(math.inf, time) < LIMIT)
            for time in deadlines
            if time < look.far
        ],
        "a mission has no failure": [
            (now.posterior.chance_of_none(time), look.came_in(time) == 0)
            for time in missions
            if 0 < time < look.far
        ],
    }


def _section(title: str, replays: Sequence[Sequence[Said]]) -> Iterator[str]:
    looks = [said for replay in replays for said in replay]
    projects = {said.look.history.project for said in looks}
    yield f"{title}: {len(projects)} projects, {len(replays)} histories, {len(looks)} looks"
    yield f"  a quarter ahead: {_scored([said.near for said in looks])}"
    yield f"  to the end of the record: {_scored([said.far for said in looks])}"
    more = _mean([said.remaining for said in looks], lambda o: o.came > o.said.high)
    yield f"  more remained than the upper limit: {more:.1%}"
    if ready := [s.ready for s in looks if not s.finished and not math.isnan(s.ready.came)]:
        held = _mean(ready, lambda o: o.said.low <= o.came <= o.said.high)
        close = _mean(ready, lambda o: 0.5 <= o.said.median / o.came <= 2)
        yield f"  age when ready: held {held:.0%}, within a factor of 2 {close:.0%}"
    for needed in CHANCES:
        yield f"  --chance {needed}: {_verdicts(replays, needed)}"
    for claim in looks[0].bets:
        if bets := [(s.look.history.project, *bet) for s in looks for bet in s.bets[claim]]:
            yield f"  said, came true, cases that {claim}: {_calibration(bets)}"


def _mean(outcomes: Sequence[Outcome], figure: Callable[[Outcome], float]) -> float:
    weights = equal_by_project([outcome.project for outcome in outcomes])
    return float(weights @ [figure(outcome) for outcome in outcomes])


def _scored(outcomes: Sequence[Outcome]) -> str:
    held = _mean(outcomes, lambda o: o.said.low <= o.came <= o.said.high)
    above = _mean(outcomes, lambda o: o.came > o.said.high)
    score = _mean(outcomes, lambda o: interval_score(o.said.low, o.said.high, o.came, LEVEL))
    over = _mean(outcomes, lambda o: o.came > o.said.median)
    return f"held {held:.0%} (above {above:.1%}, above the median {over:.0%}), score {score:.2f}"


def _verdicts(replays: Sequence[Sequence[Said]], needed: float) -> str:
    released = [looks for looks in replays if any(needed in said.released_at for said in looks)]
    firsts = [next(said for said in looks if needed in said.released_at) for looks in released]
    withdrawn = sum(
        any(needed in one.released_at - then.released_at for one, then in pairwise(looks))
        for looks in released
    )
    return (
        f"{sum(not said.finished for said in firsts)} of {len(firsts)} first releases refuted, "
        f"{withdrawn} withdrawn; {sum(looks[-1].finished for looks in released)} of "
        f"{sum(looks[-1].finished for looks in replays)} finished released"
    )


def _calibration(bets: Sequence[tuple[str, float, bool]]) -> str:
    projects, said, came = map(np.array, zip(*bets, strict=True))
    weights = equal_by_project(list(projects))
    return "; ".join(
        f"{np.average(said[b], weights=weights[b]):.0%} "
        f"{np.average(came[b], weights=weights[b]):.0%} {b.sum()}"
        for low, high in pairwise(BINS)
        if (b := (low <= said) & (said < high)).any()
    )


def _alone_and_helped(
    release: History, releases: Sequence[History], priors: Priors
) -> Iterator[tuple[Outcome, ...]]:
    """Early looks at a release, without and with its product's earlier ones as they then stood."""
    fewest, most = LIKE_RELEASES
    own = [old for old in releases if old.project == release.project]
    earlier = sorted((old for old in own if old.start < release.start), key=lambda old: old.start)
    for week in WEEKS[:5] if len(earlier) >= fewest else ():
        look = Look(release, week)
        if release.between(-1, week) < LIKE_FAILURES or look.far < LIKE_AHEAD:
            continue
        then = (
            span(old.data, until=min((release.start - old.start).days // 7 + week, old.data.end))
            for old in earlier[-most:]
        )
        known = tuple(Candidates.of(data) for data in then if data.failures)
        yield tuple(
            _failures_in(LIKE_AHEAD, look, Forecaster(like, priors).posterior_of(look.data))
            for like in ((), known)
        )
