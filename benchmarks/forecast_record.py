"""The forecast's record: what srecli said at each look, against what followed, as a manual page.

Shares and scores weigh every project the same. RELEASEs are counted history by history.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
from histories import LIMIT, WEEKS, History, Look, equal_by_project

import srecli
from srecli.analysis.growth.trend import direction, laplace_factor
from srecli.analysis.release.backtest import interval_score
from srecli.analysis.release.verdict import Judgement
from srecli.data.cuts import span
from srecli.data.failures import FailureCounts
from srecli.forecast.candidates import Candidates
from srecli.forecast.figures import Range, ready_of, remaining_range
from srecli.forecast.forecaster import Forecaster
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.readiness import FewerThan, chance_now
from srecli.forecast.weights import LearnedWeights
from srecli.models.numerics import quietly
from srecli.questions import Criteria, Modelling
from srecli.ranking.study import Study

PAGE = Path(__file__).parent.parent / "docs/trust/forecast-record.md"
LEVEL = 0.9
CHANCES = 0.6, 0.7, 0.8, 0.9, 0.95
BINS = 0, 0.05, 0.2, 0.5, 0.8, 0.95, 1
SMALL = 20
"""A look at fewer failures than this is at a small history."""
LIKE_AHEAD, LIKE_RELEASES, LIKE_FAILURES = 26, (3, 8), 10
"""`--like` is tried this many weeks ahead, with so many earlier releases, from so many failures."""
SHARES_OF_THE_FAILURES = 0.1, 0.25
"""Limits that a team might set on the rest of a test, as shares of the failures so far."""
MEASURED = "## What was measured"

COLUMNS: dict[str, Callable[[Look], bool]] = {
    "tests": lambda look: look.history.kind == "test",
    f"releases, from {SMALL} failures": lambda look: (
        look.history.complete and look.data.failures >= SMALL
    ),
    f"releases, under {SMALL} failures": lambda look: (
        look.history.complete and look.data.failures < SMALL
    ),
    "industrial releases": lambda look: look.history.type == "industrial-release",
    "ongoing": lambda look: look.history.kind == "ongoing",
    "of these, in operation": lambda look: look.history.type == "operational",
    "any kind, while the rate rises": lambda look: direction(laplace_factor(look.data)) == "decay",
}
Bet = tuple[float, bool]
"""A chance that was stated, and whether the thing came true."""


@dataclass(frozen=True)
class Forecast:
    project: str
    said: Range
    came: float


@dataclass(frozen=True)
class Said:
    """What srecli said at a look, each figure beside what came."""

    look: Look
    near: Forecast
    far: Forecast
    remaining: Forecast
    ready: Forecast
    """As ages of the history."""
    released_at: frozenset[float]
    """Those of `CHANCES` at which the verdict was RELEASE."""
    bets: dict[str, list[Bet]]

    @property
    def finished(self) -> bool:
        return self.remaining.came < LIMIT


Replay = list[Said]
"""The looks at one history, in order."""


def page(
    histories: Sequence[History],
    unseen: Mapping[str, LearnedWeights],
    aside: Sequence[History],
    without_aside: LearnedWeights,
    weights: LearnedWeights,
) -> str:
    """`unseen` has, for each project, weights that were learned without its family."""
    replays = [[said_at(look, unseen[each.project]) for look in each.looks()] for each in histories]
    apart = [[said_at(look, without_aside) for look in each.looks()] for each in aside]
    families = sorted({history.family for history in aside})
    parts = [
        "# The forecast's measured record",
        "`python benchmarks/learn.py FOLDER` writes this page. [The forecast](forecast.md) says "
        "how it is measured, what follows from it, and whose the histories are.",
        "## Ranges",
        "Each family of projects was forecast with weights that were learned without it.",
        _ranges(replays),
        "## Families that were set aside",
        f"No choice of features, scenarios or score looked at these: {', '.join(families)}.",
        _ranges(apart),
        "## Are the odds true?",
        "Each cell has the chance that srecli gave on average, how often it came true, and the "
        "number of cases. A test stops while failures still come, so its record gives only a lower "
        "bound on those that remained.",
        _odds(replays),
        "## How much chance to ask",
        f"The rule is `--rc {LIMIT}`. A history's first RELEASE is refuted if {LIMIT} or more "
        "failures followed it. A release is finished if fewer followed its last look.",
        _verdicts(replays),
        "## Earlier releases",
        f"These are looks at weeks {WEEKS[0]} to {WEEKS[4]} of a release, {LIKE_AHEAD} weeks "
        "ahead, with {} to {} earlier releases as they then stood.".format(*LIKE_RELEASES),
        _earlier_releases(histories, unseen),
        what_was_measured(weights),
    ]
    return "\n\n".join(parts) + "\n"


@quietly
def said_at(look: Look, weights: LearnedWeights) -> Said:
    study, history = Study(look.data), look.history

    def judged(chance: float) -> Judgement:
        criteria = Criteria(rc=LIMIT, require="remaining", chance=chance)
        return Judgement(study, criteria, Modelling(), Forecaster(weights=weights))

    now = judged(CHANCES[0])
    is_released = now.chance >= CHANCES[0] and now.verdict == "RELEASE"
    return Said(
        look,
        _failures_in(look.near, look, now.posterior),
        _failures_in(look.far, look, now.posterior),
        Forecast(history.project, remaining_range(now.posterior, LEVEL), look.came_in(math.inf)),
        Forecast(history.project, ready_of(now.readiness, LEVEL).plus(look.now), history.ready_at),
        frozenset(needed for needed in CHANCES if is_released and now.chance >= needed),
        _bets(look, now.posterior),
    )


def _failures_in(time: float, look: Look, posterior: PosteriorPaths) -> Forecast:
    said = Range.of(*posterior.failures_in(time).central(LEVEL))
    return Forecast(look.history.project, said, look.came_in(time))


def _bets(look: Look, posterior: PosteriorPaths) -> dict[str, list[Bet]]:
    def fewer_than(limit: float, time: float) -> Bet:
        return chance_now(posterior, [FewerThan(limit, time)]), look.came_in(time) < limit

    gap = min(float(np.median(posterior.time_to_failures())), 10 * look.far)
    ends = {look.history.on_edge(look.now + share * gap) for share in (0.1, 0.3, 1, 3)}
    return {
        f"fewer than {LIMIT} remain": [fewer_than(LIMIT, math.inf)],
        "the rest of the record brings under a tenth, or a quarter, as many again": [
            fewer_than(share * look.data.failures, look.far) for share in SHARES_OF_THE_FAILURES
        ],
        "a mission has no failure": [
            (posterior.chance_of_none(end - look.now), look.came_in(end - look.now) == 0)
            for end in sorted(ends)
            if 0 < end - look.now < look.far
        ],
    }


def _table(headers: Sequence[str], rows: Sequence[Sequence[str]], words: int = 1) -> str:
    """The first columns hold words, and the others figures."""
    rule = "|" + "---|" * words + "--:|" * (len(headers) - words)
    head, *body = (f"| {' | '.join(row)} |" for row in (headers, *rows))
    return "\n".join([head, rule, *body])


def _columns(replays: Sequence[Replay]) -> dict[str, list[Said]]:
    looks = [said for replay in replays for said in replay]
    columns = {title: [s for s in looks if belongs(s.look)] for title, belongs in COLUMNS.items()}
    return {title: own for title, own in columns.items() if own}


def _mean(forecasts: Sequence[Forecast], figure: Callable[[Forecast], float]) -> float:
    weights = equal_by_project([forecast.project for forecast in forecasts])
    return float(weights @ [figure(forecast) for forecast in forecasts])


def _held(forecasts: Sequence[Forecast]) -> str:
    if not forecasts:
        return ""
    return f"{_mean(forecasts, lambda f: f.said.low <= f.came <= f.said.high):.0%}"


def _above(forecasts: Sequence[Forecast]) -> str:
    return f"{_mean(forecasts, lambda f: f.came > f.said.high):.1%}"


def _score(forecasts: Sequence[Forecast]) -> str:
    score = _mean(forecasts, lambda f: interval_score(f.said.low, f.said.high, f.came, LEVEL))
    return f"{score:.2f}"


def _ranges(replays: Sequence[Replay]) -> str:
    def ready(looks: list[Said]) -> list[Forecast]:
        return [s.ready for s in looks if not s.finished and not math.isnan(s.ready.came)]

    figures: dict[str, Callable[[list[Said]], object]] = {
        "projects": lambda looks: len({s.look.history.project for s in looks}),
        "histories": lambda looks: len({s.look.history for s in looks}),
        "looks": len,
        "the 90% range held, a quarter of the history ahead": lambda looks: _held(
            [s.near for s in looks]
        ),
        "the 90% range held, to the end of the record": lambda looks: _held([s.far for s in looks]),
        "more came than its upper limit": lambda looks: _above([s.far for s in looks]),
        "its interval score on ln(1 + count); lower is better": lambda looks: _score(
            [s.far for s in looks]
        ),
        f"the 90% range held the age at which under {LIMIT} remained": lambda looks: _held(
            ready(looks)
        ),
    }
    columns = _columns(replays)
    rows = [[name, *(str(of(own)) for own in columns.values())] for name, of in figures.items()]
    return _table(["", *columns], rows)


def _odds(replays: Sequence[Replay]) -> str:
    columns, rows = _columns(replays), []
    for claim in next(iter(columns.values()))[0].bets:
        for low, high in pairwise(BINS):
            cells = [_came_true(own, claim, low, high) for own in columns.values()]
            rows.append([claim if low == 0 else "", f"{low:.0%} to {high:.0%}", *cells])
    return _table(["that", "was given", *columns], rows, words=2)


def _came_true(looks: Sequence[Said], claim: str, low: float, high: float) -> str:
    bets = [(said.look.history.project, *bet) for said in looks for bet in said.bets[claim]]
    if not bets:
        return ""
    projects, given, came = map(np.array, zip(*bets, strict=True))
    chosen = (low <= given) & ((given < high) | (high == 1))
    if not chosen.any():
        return ""
    weights = equal_by_project(list(projects))[chosen]
    given, came = (np.average(values[chosen], weights=weights) for values in (given, came))
    return f"{given:.0%}: {came:.0%} ({chosen.sum()})"


def _verdicts(replays: Sequence[Replay]) -> str:
    releases = [replay for replay in replays if replay and replay[0].look.history.complete]
    others = [replay for replay in replays if replay and not replay[0].look.history.complete]
    finished = [replay for replay in releases if replay[-1].finished]
    rows = []
    for needed in CHANCES:
        released = _first_releases(releases, needed)
        withdrawn = sum(
            any(needed in one.released_at - then.released_at for one, then in pairwise(replay))
            for replay in releases
        )
        rows.append(
            [
                f"{needed:g}",
                _refuted(released),
                f"{withdrawn} of {len(released)}",
                f"{len(_first_releases(finished, needed))} of {len(finished)}",
                _refuted(_first_releases(others, needed)),
            ]
        )
    headers = "first RELEASEs refuted", "taken back at a later look", "finished ones released"
    return _table(["`--chance`", *headers, "refuted on the other kinds"], rows)


def _first_releases(replays: Sequence[Replay], needed: float) -> list[Said]:
    firsts = (next((s for s in replay if needed in s.released_at), None) for replay in replays)
    return [first for first in firsts if first]


def _refuted(releases: Sequence[Said]) -> str:
    return f"{sum(not said.finished for said in releases)} of {len(releases)}"


def _earlier_releases(histories: Sequence[History], unseen: Mapping[str, LearnedWeights]) -> str:
    releases = [history for history in histories if history.complete and history.start]
    pairs = [p for one in releases for p in _alone_and_helped(one, releases, unseen[one.project])]
    rows = [
        [label, str(len(pairs)), _held(forecasts), _above(forecasts), _score(forecasts)]
        for label, forecasts in zip(
            ("alone", "with `--like`"), zip(*pairs, strict=True), strict=False
        )
    ]
    return _table(["", "looks", "the 90% range held", "more came", "interval score"], rows)


def _alone_and_helped(
    release: History, releases: Sequence[History], weights: LearnedWeights
) -> Iterator[tuple[Forecast, ...]]:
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
            _failures_in(LIKE_AHEAD, look, Forecaster(like, weights).posterior_of(look.data))
            for like in ((), known)
        )


def what_was_measured(weights: LearnedWeights) -> str:
    """The shipped coefficients and some forecasts, by which a test ties this page to the code."""
    features = list(next(iter(weights.scenarios.values())))
    by_scenario = [
        [f"`{name}`", *(f"{own[name]:.2f}" for own in weights.scenarios.values())]
        for name in features
    ]
    by_curve = [[f"`{name}`", f"{value:.2f}"] for name, value in weights.curves.items()]
    return "\n\n".join(
        [
            MEASURED,
            "srecli ships these coefficients, learned from all the families. "
            "[The equations](equations.md) define the features.",
            _table(["feature of a curve", "coefficient"], by_curve),
            _table(["feature of the history", *(f"`{s}`" for s in weights.scenarios)], by_scenario),
            "With them it gives these figures. A test holds the code to them, so no constant can "
            "change until this page is written again. They also serve to check another "
            "implementation. The counts are constructed.",
            _worked_forecasts(weights),
        ]
    )


@quietly
def _worked_forecasts(weights: LearnedWeights) -> str:
    def weekly(*counts: int) -> FailureCounts:
        return FailureCounts(np.array(counts, float), np.ones(len(counts)))

    hump = 4, 11, 19, 14, 22, 9, 7, 8, 2, 3, 0, 1
    earlier = tuple(Candidates.of(weekly(*(n + more for n in hump), *[0] * 24)) for more in (0, 1))
    cases = [
        ("`sample:sys1`", srecli.read("sample:sys1"), "test", ()),
        ("`sample:ntds`", srecli.read("sample:ntds"), "test", ()),
        ("2 0 1 0 0 0", weekly(2, 0, 1, 0, 0, 0), "test", ()),
        *((" ".join(map(str, hump)), weekly(*hump), kind, ()) for kind in ("release", "ongoing")),
        ("4 11 19 14 22 9, after two such releases", weekly(*hump[:6]), "release", earlier),
    ]
    rows = []
    for name, data, kind, like in cases:
        posterior = Forecaster(like, weights).posterior_of(data.with_origin(history=kind))
        again = posterior.expected(data.total_time).mean()
        under = chance_now(posterior, [FewerThan(20)])
        rows.append([name, f"`{kind}`", f"{again:.2f}", f"{under:.3f}"])
    headers = "mean failures in as long again", "chance that under 20 remain"
    return _table(["data", "`--history`", *headers], rows, words=2)
