"""Learn the field forecast's constants from real ship days, and print its record on unseen ones.

    python benchmarks/field.py FOLDER

`FOLDER/histories/SHIPPED.csv` lists weekly histories, each project's in order, with the columns
file, project, family, start, and released (the weeks before it shipped). Every family of projects
weighs the same. For the record, each family is forecast with constants learned from the others.
"""

import argparse
import csv
import datetime
import json
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, astuple, dataclass, replace
from pathlib import Path

import numpy as np
from histories import equal_by_project
from scipy.optimize import minimize, minimize_scalar
from scipy.special import expit, logit

import srecli
from srecli.analysis.prediction.field_alignment import (
    field_forecast,
)
from srecli.data.failures import Array
from srecli.forecast import field_model
from srecli.forecast.field import AlignedRelease, FieldForecast
from srecli.forecast.field_model import Evidence, FieldPrior, reports_to_come
from srecli.forecast.severity import Levels

SPANS = 4, 13, 26, 52
OTHER_SPANS = 2, 104
"""These are measured, and not learned from."""
WEEKS_OUT = 1, 4, 13
LEVEL, NEEDED, MULTIPLE = 0.9, 0.8, 2
FIRST_GUESS = FieldPrior(1.0, 0.5, 26.0, 0.5, 20.0, 0.5, 0.5, 0.5, 0.9)
PRIORITIES, SEVERE = "Blocker,Critical,Major,Minor,Trivial", (1, 2)
RIVAL_FACTOR = 3.7
"""The range that is put about "the same as the last release", to score it."""


@dataclass(frozen=True, eq=False)
class Shipped:
    family: str
    project: str
    release: AlignedRelease
    forecast: FieldForecast
    """Of the whole history, without earlier releases."""


@dataclass(frozen=True, eq=False)
class Case:
    """A forecast as it would have been made on one day, and the release as it turned out."""

    family: str
    forecast: FieldForecast
    outcome: AlignedRelease
    is_whole: bool
    """False where the earlier releases are withheld, to learn and measure the forecast without."""

    def actual(self, levels: Levels = None) -> float:
        return self.outcome.reports(0, self.forecast.span, levels)


def read_shipped(folder: Path, *, graded: bool = False) -> list[Shipped]:
    """A history that begins after its ship day is left out: it was collected for what came.

    `graded` takes only those that have a list of their reports, with severities, in `reports/`.
    """
    listing, shipped = folder / "histories" / "SHIPPED.csv", []
    for row in csv.DictReader(listing.read_text(encoding="utf-8").splitlines()):
        file, weeks = listing.parent / row["file"], int(row["released"])
        reports = file.parent / "reports" / file.name
        if not weeks or (graded and not reports.exists()):
            continue
        data, start = srecli.read(file, unit="weeks"), datetime.date.fromisoformat(row["start"])
        day, end = (start + datetime.timedelta(7 * n - 1) for n in (weeks, data.rows))
        data = data.with_origin(shipped=weeks)
        if graded:
            data = srecli.read(reports, start=start, end=end, shipped=day, severities=PRIORITIES)
        forecast = field_forecast(data, 1)
        release = replace(forecast.release, name=row["file"], day=day)
        if release.levels.all() or not graded:
            shipped.append(Shipped(row["family"], row["project"], release, forecast))
    return shipped


def cases_of(shipped: Sequence[Shipped], spans: Sequence[int]) -> Iterator[Case]:
    for place, each in enumerate(shipped):
        elders = [old.release for old in shipped[:place] if old.project == each.project]
        for span in filter(each.release.has_lasted, spans):
            for age in (weeks for weeks in (0, *WEEKS_OUT) if weeks < span):
                assert each.release.day is not None
                day = each.release.day + datetime.timedelta(weeks=age)
                known = (old.on(day) for old in elders)
                # Only whole weeks are known.
                earlier = tuple(
                    replace(old, age=math.floor(old.age)) for old in known if old.age >= 0
                )
                release = replace(each.release.on(day), has_shipped=age > 0)
                then = replace(each.forecast, release=release, span=span)
                yield Case(each.family, replace(then, earlier=earlier), each.release, True)
                if earlier and not age:
                    yield Case(each.family, then, each.release, False)


def _batches(cases: Sequence[Case]) -> list[tuple[Array, Evidence]]:
    """The cases with equally many earlier releases, with their places."""
    sizes = np.array([len(case.forecast.earlier) for case in cases])
    batches = []
    for size in np.unique(sizes):
        places = np.flatnonzero(sizes == size)
        each = [astuple(cases[place].forecast.evidence) for place in places]
        batches.append((places, Evidence(*np.array(each).swapaxes(0, 1))))
    return batches


def log_scorer(cases: Sequence[Case]) -> Callable[[FieldPrior], Array]:
    """Minus the log of the chance that each forecast gave to the count that came."""
    batches = _batches(cases)
    came = np.array([case.actual() - case.forecast.found() for case in cases])

    def scores(prior: FieldPrior) -> Array:
        chances = np.empty(len(cases))
        for places, evidence in batches:
            counts = reports_to_come(evidence, prior)
            chances[places] = counts.at_most(came[places]) - counts.at_most(came[places] - 1)
        return -np.log(np.maximum(chances, 1e-300))

    return scores


def learn(cases: Sequence[Case], start: FieldPrior = FIRST_GUESS) -> FieldPrior:
    """Every constant but `product_spread`."""

    def prior_at(point: Array) -> FieldPrior:
        return FieldPrior(*point[:2], *np.exp(point[2:-1]), expit(point[-1]))

    scores, weights = log_scorer(cases), equal_by_project([case.family for case in cases])
    first = astuple(start)[:-1]
    point = [*first[:2], *np.log(first[2:-1]), logit(first[-1])]
    best = minimize(
        lambda point: weights @ scores(prior_at(point)),
        point,
        method="L-BFGS-B",
        bounds=[(-7, 7)] * len(point),
        options={"ftol": 1e-8},
    )
    return FieldPrior(*(float(f"{value:.3g}") for value in astuple(prior_at(best.x))))


def left_out(cases: Sequence[Case], start: FieldPrior) -> dict[str, FieldPrior]:
    """For each family, the constants that the others teach."""
    families = sorted({case.family for case in cases})
    return {
        family: learn([case for case in cases if case.family != family], start)
        for family in families
    }


def product_spread(cases: Sequence[Case], unseen: dict[str, FieldPrior]) -> float:
    """Learned on families that were left out: the regression fits those that it has seen."""
    scorers = {
        family: log_scorer([case for case in cases if case.family == family])
        for family in {case.family for case in cases}
    }

    def score(spread: float) -> float:
        return sum(
            scores(replace(unseen[family], product_spread=spread)).mean()
            for family, scores in sorted(scorers.items())
        )

    return round(float(minimize_scalar(score, bounds=(0, 3), method="bounded").x), 2)


def _figures(ranges: Array, actual: Array, weights: Array) -> tuple[float, float, float]:
    """How often the range held, its interval score on ln(1 + count), and the median miss."""
    (low, median, high), came = np.log1p(ranges.T), np.log1p(actual)
    missed = np.maximum(low - came, 0) + np.maximum(came - high, 0)
    off = np.quantile(np.abs(median - came), 0.5, weights=weights, method="inverted_cdf")
    score = high - low + 2 / (1 - LEVEL) * missed
    return weights @ (missed < 1e-9), weights @ score, math.exp(off)


def _line(label: str, cases: Sequence[Case], levels: Levels = None, *, rival: bool = False) -> str:
    if not cases:
        return f"| {label} | 0 |"
    weights = equal_by_project([case.family for case in cases])
    actual = np.array([case.actual(levels) for case in cases])
    ranges = np.array([astuple(case.forecast.range(LEVEL, levels))[:3] for case in cases])
    held, score, off = _figures(ranges, actual, weights)
    width = math.exp(weights @ (np.log1p(ranges[:, 2]) - np.log1p(ranges[:, 0])))
    line = f"| {label} | {len(cases)} | {held:.0%} | {width:.1f} | {score:.2f} | {off:.2f} |"
    if not rival:
        return line
    last = np.array([c.forecast.yardsticks[-1].reports(0, c.forecast.span, levels) for c in cases])
    about = np.maximum(np.outer(1 + last, [1 / RIVAL_FACTOR, 1, RIVAL_FACTOR]) - 1, 0)
    return line + " {1:.2f} | {2:.2f} |".format(*_figures(about, actual, weights))


def _gate(cases: Sequence[Case]) -> Iterator[str]:
    """The rule --rc 2x, and the odds on several multiples."""
    judged = [(case, usual) for case in cases if (usual := case.forecast.usual())]

    def outcomes(multiple: float) -> Array:
        return np.array(
            [
                (case.forecast.chance_of_fewer([(None, limit)]), case.actual() < limit)
                for case, usual in judged
                for limit in [multiple * usual]
            ]
        ).reshape(-1, 2)

    chance, good = outcomes(MULTIPLE).T
    opened, good = chance >= NEEDED, good > 0
    yield (
        f"--rc {MULTIPLE}x: {sum(opened & good)} of {sum(good)} good releases passed, and "
        f"{sum(~opened & ~good)} of {sum(~good)} bad ones were stopped. "
        f"{sum(opened & ~good)} of {sum(opened)} RELEASEs were refuted."
    )
    short = np.array([case.forecast.is_tested_too_little for case, _ in judged])
    yield (
        f"The short-test doubt would have withheld {sum(opened & short)} of those RELEASEs, "
        f"{sum(opened & short & ~good)} of them rightly."
    )
    multiples = 0.5, 0.75, 1, 1.5, 2, 3
    chance, good = np.concatenate(list(map(outcomes, multiples))).T
    weights = equal_by_project([case.family for case, _ in judged] * len(multiples))
    for low, high in (0, 0.2), (0.2, 0.5), (0.5, 0.8), (0.8, 0.95), (0.95, 1):
        if (some := (low < chance) & (chance <= high)).any():
            said, true = (np.average(each[some], weights=weights[some]) for each in (chance, good))
            yield f"  Of {sum(some)} limits with a chance of about {said:.0%}, {true:.0%} were met."


def record(cases: Sequence[Case], graded: Sequence[Case]) -> Iterator[str]:
    """Each case's forecast already has the constants that it is to be measured with."""
    on_the_day = [case for case in cases if not case.forecast.release.age]
    helped = [case for case in on_the_day if case.forecast.yardsticks]
    spans = sorted({case.forecast.span for case in cases})
    yield "| forecast | cases | held | width | score | off by | last release: score | off by |"
    for span in spans:
        some = [case for case in helped if case.forecast.span == span]
        yield _line(f"{span} weeks", some, rival=True)
    for span in spans:
        some = [c for c in on_the_day if c.forecast.span == span and not c.forecast.earlier]
        yield _line(f"{span} weeks, no earlier release", some)
    usual = [case for case in cases if case.forecast.span == 26 and case.is_whole]
    for age in 0, *WEEKS_OUT:
        yield _line(f"26 weeks, {age} out", [c for c in usual if c.forecast.release.age == age])
    graded = [case for case in graded if case.forecast.yardsticks and not case.forecast.release.age]
    yield _line("26 weeks, the two worst severities", graded, SEVERE, rival=True)
    usual = [case for case in helped if case.forecast.span == 26]
    for family in sorted({case.family for case in usual}):
        yield _line(family, [case for case in usual if case.family == family], rival=True)
    if any(case.forecast.usual() for case in usual):
        yield from _gate(usual)


def relearn(folder: Path, into: Path) -> Iterator[str]:
    """Write the constants into a folder, and give the lines of their record."""
    shipped = read_shipped(folder)
    lessons = list(cases_of(shipped, SPANS))
    prior, file = learn(lessons), into / field_model.FILE.name
    unseen = left_out(lessons, prior)
    prior = replace(prior, product_spread=product_spread(lessons, unseen))
    file.write_text(json.dumps(asdict(prior), indent=2) + "\n", encoding="utf-8")
    yield f"Learned from {len(shipped)} ship days, and wrote {file}"
    priors = {}
    for family, own in unseen.items():
        others = [case for case in lessons if case.family != family]
        priors[family] = replace(own, product_spread=product_spread(others, unseen))
        yield f"Without {family}: {json.dumps(asdict(priors[family]))}"

    def unseen_by(cases: Iterable[Case]) -> list[Case]:
        return [
            replace(case, forecast=replace(case.forecast, prior=priors.get(case.family, prior)))
            for case in cases
        ]

    graded = unseen_by(cases_of(read_shipped(folder, graded=True), [26]))
    yield from record(unseen_by([*lessons, *cases_of(shipped, OTHER_SPANS)]), graded)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--into", type=Path, default=field_model.FILE.parent, help="the folder for the constants"
    )
    for line in relearn(**vars(parser.parse_args(arguments))):
        print(line, flush=True)


if __name__ == "__main__":
    main()
