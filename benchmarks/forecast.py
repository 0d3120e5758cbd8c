"""The record of the forecast and the verdict on real projects that the prior has not seen.

    python benchmarks/forecast.py FOLDER

The projects are dealt into ten groups. Each group is forecast, look by look, with a prior learned
from the other nine, and what srecli says is held against what followed. histories.py describes the
folder. It takes about ten minutes.
"""

import argparse
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
from histories import FEWEST, LIMIT, WEEKS, History, Look, read_histories, textbook_histories
from learn_prior import Lesson, learn, looks_in

from srecli.analysis.release.assessment import opinion_on
from srecli.analysis.release.backtest import interval_score
from srecli.analysis.release.verdict import Judgement
from srecli.data.cuts import span
from srecli.forecast.candidates import Candidates
from srecli.forecast.figures import Range, ready_of, remaining_range
from srecli.forecast.forecaster import Forecaster
from srecli.forecast.prior import Prior, learned_prior
from srecli.models.numerics import quietly
from srecli.questions import Criteria, Modelling
from srecli.ranking.study import Study

LEVEL, GROUPS = 0.9, 10
CHANCES = 0.6, 0.7, 0.8, 0.9, 0.95
BINS = 0, 0.05, 0.2, 0.5, 0.8, 0.95, 1.001
LIKE_AHEAD, LIKE_RELEASES = 26, (3, 8)
Outcome = tuple[Range, float]


@dataclass(frozen=True)
class Said:
    """What srecli said at a look, each figure beside what came."""

    near: Outcome
    far: Outcome
    remaining: Outcome
    ready: Outcome
    """As ages of the release."""
    chance: float
    models_agree: bool
    bets: dict[str, list[tuple[float, bool]]]
    """Chances that were stated, and whether the thing came true."""

    @property
    def finished(self) -> bool:
        return self.remaining[1] < LIMIT

    def releases(self, needed: float) -> bool:
        return self.chance >= needed and self.models_agree


def priors_without_each_project(folder: Path) -> dict[str, Prior]:
    lessons = [Lesson.of(look) for look in looks_in(folder)]
    projects = sorted({lesson.look.history.project for lesson in lessons})
    priors = {}
    for group in (projects[n::GROUPS] for n in range(GROUPS)):
        others = [lesson for lesson in lessons if lesson.look.history.project not in group]
        priors |= dict.fromkeys(group, learn(others, learned_prior()))
    return priors


@quietly
def said_at(look: Look, prior: Prior, with_models: bool = True) -> Said:
    criteria, history = Criteria(rc=LIMIT, require="remaining"), look.history
    now = Judgement(Study(look.data), criteria, Modelling(), Forecaster(prior=prior))
    posterior, ready_at = now.posterior, history.ready_at

    def failures_in(time: float) -> Outcome:
        return Range.of(*posterior.failures_in(time).central(LEVEL)), look.came_in(time)

    gap = float(np.median(posterior.time_to_failures()))
    missions = {history.on_edge(look.now + share * gap) - look.now for share in (0.1, 0.3, 1, 3)}
    deadlines = [share * look.now for share in (0.5, 1, 2)] if history.kind == "release" else []
    bets = {
        "the criterion is met": [(now.chance, look.came_in(math.inf) < LIMIT)],
        "it is met by a deadline": [
            (now.readiness.chance_by(time), look.came_in(math.inf, time) < LIMIT)
            for time in deadlines
            if time < look.far
        ],
        "a mission has no failure": [
            (posterior.chance_of_none(time), look.came_in(time) == 0)
            for time in missions
            if 0 < time < look.far
        ],
    }
    return Said(
        failures_in(look.near),
        failures_in(look.far),
        (remaining_range(posterior, LEVEL), look.came_in(math.inf)),
        (ready_of(now.readiness, LEVEL).plus(look.now), ready_at),
        now.chance,
        now.chance >= min(CHANCES) and (not with_models or _models_agree(now)),
        bets,
    )


def _models_agree(now: Judgement) -> bool:
    opinion = opinion_on(now.need.remaining, now.study, now.ranking.names)
    return not now.thin and opinion is not None and opinion.met


def replay(history: History, prior: Prior) -> list[Said]:
    return [said_at(look, prior) for look in history.looks()]


def scored(outcomes: Sequence[Outcome]) -> str:
    below = np.mean([came < said.low for said, came in outcomes])
    above = np.mean([came > said.high for said, came in outcomes])
    score = np.mean([interval_score(said.low, said.high, came, LEVEL) for said, came in outcomes])
    return f"held {1 - below - above:.0%} (above {above:.1%}), score {score:.2f}"


def record(kind: str, replays: Sequence[Sequence[Said]]) -> Iterator[str]:
    replays = [looks for looks in replays if looks]
    looks = [said for each in replays for said in each]
    yield f"{kind}: {len(replays)} histories, {len(looks)} looks"
    yield f"  a quarter ahead: {scored([said.near for said in looks])}"
    yield f"  to the end of the record: {scored([said.far for said in looks])}"
    left = [said.remaining for said in looks]
    yield f"  more remained than the upper limit: {np.mean([n > r.high for r, n in left]):.1%}"
    if kind != "test":
        errors = [abs(math.log1p(said.median) - math.log1p(came)) for said, came in left]
        yield f"  remaining failures off by a factor of {math.exp(np.median(errors)):.2f}"
    if ready := [s.ready for s in looks if not s.finished and not math.isnan(s.ready[1])]:
        held = np.mean([said.low <= came <= said.high for said, came in ready])
        ratios = np.array([said.median / came for said, came in ready])
        late, early = np.mean(ratios > 2), np.mean(ratios < 0.5)
        yield (
            f"  age when ready: held {held:.0%}, within a factor of 2 {1 - late - early:.1%} "
            f"(said too late {late:.0%}, too early {early:.0%})"
        )
    for needed in CHANCES:
        yield f"  --chance {needed}: {_verdicts(replays, needed)}"
    for claim in looks[0].bets:
        if bets := [bet for said in looks for bet in said.bets[claim]]:
            yield f"  said, came true, cases that {claim}: {_calibration(bets)}"


def _verdicts(replays: Sequence[Sequence[Said]], needed: float) -> str:
    released = [looks for looks in replays if any(said.releases(needed) for said in looks)]
    firsts = [next(said for said in looks if said.releases(needed)) for looks in released]
    withdrawn = sum(
        any(one.releases(needed) and not then.releases(needed) for one, then in pairwise(looks))
        for looks in released
    )
    return (
        f"{sum(not said.finished for said in firsts)} of {len(firsts)} first releases refuted, "
        f"{withdrawn} withdrawn; {sum(looks[-1].finished for looks in released)} of "
        f"{sum(looks[-1].finished for looks in replays)} finished released"
    )


def _calibration(bets: Sequence[tuple[float, bool]]) -> str:
    said, came = np.array(bets, float).T
    bins = [(low <= said) & (said < high) for low, high in pairwise(BINS)]
    return "; ".join(
        f"{said[b].mean():.0%} {came[b].mean():.0%} {b.sum()}" for b in bins if b.any()
    )


def alone_and_helped(
    release: History, histories: Sequence[History], prior: Prior
) -> Iterator[tuple[Outcome, ...]]:
    """Early looks at a release, without and with its product's earlier ones as they then stood."""
    fewest, most = LIKE_RELEASES
    dated = [old for old in histories if old.start and old.project == release.project]
    earlier = sorted((old for old in dated if old.start < release.start), key=lambda old: old.start)
    for week in WEEKS[:5] if len(earlier) >= fewest else ():
        look = Look(release, week)
        if release.between(-1, week) < FEWEST / 2 or look.far < LIKE_AHEAD:
            continue
        known = tuple(
            Candidates.of(span(old.data, until=(release.start - old.start).days // 7 + week))
            for old in earlier[-most:]
        )
        futures = (Forecaster(like, prior).posterior_of(look.data) for like in ((), known))
        ranges = (
            Range.of(*posterior.failures_in(LIKE_AHEAD).central(LEVEL)) for posterior in futures
        )
        yield tuple((said, look.came_in(LIKE_AHEAD)) for said in ranges)


def measure(folder: Path) -> Iterator[str]:
    priors = defaultdict(learned_prior, priors_without_each_project(folder))
    histories = read_histories(folder)
    with ProcessPoolExecutor() as workers:
        for kind in "release", "test":
            chosen = [history for history in histories if history.kind == kind]
            yield f"{len({history.project for history in chosen})} projects"
            unseen = [priors[history.project] for history in chosen]
            yield from record(kind, list(workers.map(replay, chosen, unseen)))
        fresh = list(textbook_histories(100, seed=2))
        yield from record("simulated", list(workers.map(replay, fresh, [learned_prior()] * 100)))
    releases = [history for history in histories if history.kind == "release" and history.start]
    pairs = [p for r in releases for p in alone_and_helped(r, releases, priors[r.project])]
    for label, outcomes in zip(("alone", "with --like"), zip(*pairs, strict=True), strict=True):
        yield f"{len(pairs)} early looks, {LIKE_AHEAD} weeks ahead, {label}: {scored(outcomes)}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    for line in measure(parser.parse_args().folder):
        print(line, flush=True)
