"""How often each doubt withholds a RELEASE that was right, and what each one catches.

    python benchmarks/doubts.py FOLDER

Every case is a tracker's export, simulated or made from a real release's reports. A case counts
if it would have been a RELEASE but for its doubts. The commits are all simulated. Last come the
signs alone, at looks at real histories. histories.py describes the folder.
"""

import argparse
import csv
import datetime
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np
from histories import LIMIT, History, read_histories
from simulation import BURSTS, TIME

import srecli
from srecli.analysis.release.doubts import changed_code, impossible_time, silence
from srecli.analysis.release.verdict import Judgement
from srecli.data.calendar import DAY, Calendar
from srecli.data.failures import CodeChanges, FailureCounts
from srecli.forecast.forecaster import Forecaster
from srecli.models.numerics import quietly
from srecli.questions import Criteria, Modelling
from srecli.ranking.study import Study

FIRST, DAYS = datetime.date(2025, 1, 6), 180
FINISHED = {
    "exponential": np.exp(-9 * TIME),
    "delayed S": TIME * np.exp(-12 * TIME),
    "Rayleigh": TIME * np.exp(-((TIME / 0.3) ** 2)),
}
STOPPED = {
    "stopped": np.exp(-2 * TIME) * (TIME < 1 / 3),
    "slackened to 3%": np.exp(-2 * TIME) * np.where(TIME < 1 / 3, 1, 0.03),
}
STALE_DAYS, UNRATED = 28, 0.05
"""The slips that are put in: how stale --end is, and the share left unrated."""
COMMITS = {"5 commits a day": 5.0, "1 commit a day": 1.0}
WEEKLY_CHURN, COMMIT_SPREAD, REWRITTEN = 0.04, 1.5, 0.3
"""The code changed in a week, the standard deviation of a commit's log size, and a late rewrite."""
BUSY = 10
"""So many failures in the last row show that somebody is testing."""
Days = list[datetime.date]


@quietly
def doubts_of(
    found: Days, unrated: float = 0.0, tm: str | None = None, **options: Any
) -> set[str] | None:
    """The kinds that withhold its RELEASE; None if it would get none anyway."""
    random, modelling = np.random.default_rng(len(found)), Modelling(models="goel-okumoto")
    rows = (f"{day},{day},{'High' if random.random() >= unrated else ''}\n" for day in found)
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "bugs.csv")).write_text("Created,Resolved,Priority\n" + "".join(rows))
        data = srecli.read(file, **options)
    criteria = Criteria(rc=LIMIT, tm=tm, require="both" if tm else "remaining")
    said = Judgement(Study(data, **vars(modelling)), criteria, modelling, Forecaster())
    return (
        {doubt.kind for doubt in said.doubts.standing} if said.if_undoubted == "RELEASE" else None
    )


def simulated(rate: np.ndarray, failures: int, bursts: str, runs: int) -> Iterator[Days]:
    random = np.random.default_rng(failures)
    for _ in range(runs):
        counts = BURSTS[bursts](random, failures * rate / rate.sum())
        yield [FIRST + datetime.timedelta(int(t)) for t in np.repeat(TIME * DAYS, counts)]


def finished_releases(histories: list[History]) -> Iterator[tuple[Days, Days]]:
    """The reports of each release that died out, and its first day and one at twice that age."""
    for history in histories:
        file = history.path and history.path.parent / "reports" / history.path.name
        if file and file.exists() and history.start and history.ready_at > 0:
            rows = csv.DictReader(file.read_text().splitlines())
            found = [datetime.date.fromisoformat(row["Created"]) for row in rows]
            weeks = min(2 * history.ready_at, history.data.end)
            yield found, [history.start, history.start + datetime.timedelta(7 * weeks - 1)]


def with_each_slip(
    found: Days, first: datetime.date, last: datetime.date, **options: Any
) -> Iterator[tuple[str, set[str] | None]]:
    """Each kind of doubt, with the doubts of the reading that could raise it."""
    known = [day for day in found if day <= last]
    period = options | {"start": str(first), "end": str(last)}
    vouched = period | {"tested": True}
    yield "silence", doubts_of(known, **period)
    stale = str(last - datetime.timedelta(STALE_DAYS))
    yield "later-reports", doubts_of(known, **vouched | {"end": stale})
    yield "no-severity", doubts_of(known, UNRATED, severity="1-2", **vouched)
    yield "hours", doubts_of(known, tm="8h", workdays="mon-fri", **vouched)
    yield "impossible-time, hours", with_a_slipped_digit(known, first, last, **vouched)


def with_a_slipped_digit(
    found: Days, first: datetime.date, last: datetime.date, **options: Any
) -> set[str] | None:
    """Days of 4 to 12 hours, one of which is typed ten times too long."""
    random = np.random.default_rng(len(found))
    hours = random.integers(4, 13, (last - first).days + 1)
    hours[random.integers(len(hours))] *= 10
    rows = (f"{first + datetime.timedelta(day)},{spent}\n" for day, spent in enumerate(hours))
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "hours.csv")).write_text("date,hours\n" + "".join(rows))
        return doubts_of(found, effort=str(file), **options)


def unfinished(failures: int, runs: int) -> Iterator[tuple[str, set[str] | None]]:
    """Tests that are a quarter done, and only seem to have the time that would finish them."""
    today = FIRST + datetime.timedelta(DAYS // 4)
    period = {"start": str(FIRST), "tested": True}
    for found in simulated(FINISHED["exponential"], failures, "none", runs):
        known = [day for day in found if day < today]
        with mock.patch.object(impossible_time, "today", return_value=today):
            doubts = doubts_of(known, end=str(today + datetime.timedelta(365)), **period)
        yield "impossible-time", doubts
        rows = (f"{FIRST + datetime.timedelta(day)},8\n" for day in range(DAYS // 4))
        with tempfile.TemporaryDirectory() as folder:
            (file := Path(folder, "hours.csv")).write_text(f"{''.join(rows)}{today},8000\n")
            yield "impossible-time, hours", doubts_of(known, effort=str(file), **period)


def rewrites_seen(commits_a_day: float, rewritten: float, runs: int = 1000) -> int:
    """Of so many tests with steady commits, and one late rewrite of this share of the code."""
    random, seen = np.random.default_rng(1), 0
    for _ in range(runs):
        days = random.integers(1, DAYS + 1, random.poisson(commits_a_day * DAYS))
        sizes = random.lognormal(-(COMMIT_SPREAD**2) / 2, COMMIT_SPREAD, len(days))
        lines = np.append(1000 * WEEKLY_CHURN / 7 / commits_a_day * sizes, 1000 * rewritten)
        changes = CodeChanges(np.append(days, DAYS - 10.0), lines, ksloc=1)
        data = FailureCounts(np.ones(DAYS), np.ones(DAYS)).with_origin(changes=changes)
        seen += changed_code.find(data, {}) is not None
    return seen


def real_signs(histories: list[History]) -> None:
    """The signs at each look, whatever the verdict. The hours are a row's, as if it were a day."""
    looks = [look.data for history in histories for look in history.looks()]
    looks = [data for data in looks if data.kind == "counts"]
    cliffs = [data for data in looks if silence.find_cliff(data) is not None]
    busy = sum(data.counts[-1] >= BUSY for data in cliffs)
    print(f"real looks: a cliff in {len(cliffs)} of {len(looks)}, {busy} with a busy last row")
    by_effort = [data for data in looks if np.ptp(data.lengths) > 0.1 * data.lengths.mean()]
    long = 0
    for data in by_effort:
        days = np.datetime64(FIRST) + np.arange(data.rows) * DAY
        calendar = Calendar(FIRST, days, data.ends, days[-1].item(), pace=data.lengths.mean())
        long += impossible_time.find_long_day(data.with_origin(calendar=calendar), {}) is not None
    print(f"real looks with rows of unequal effort: one far longer in {long} of {len(by_effort)}")


def tally(label: str, cases: Iterable[tuple[str, set[str] | None]]) -> None:
    judged = [(kind, doubts) for kind, doubts in cases if doubts is not None]
    tried = Counter(kind for kind, _ in judged)
    raised = Counter(kind for kind, doubts in judged if kind.partition(",")[0] in doubts)
    print(f"{label}: " + "; ".join(f"{k} {raised[k]} of {n}" for k, n in tried.items()), flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    last = FIRST + datetime.timedelta(DAYS - 1)
    tests = [
        found
        for rate in FINISHED.values()
        for bursts in BURSTS
        for size in (40, 150, 500)
        for found in simulated(rate, size, bursts, 6)
    ]
    tally("simulated, finished", (c for f in tests for c in with_each_slip(f, FIRST, last)))
    histories = read_histories(parser.parse_args().folder)
    real = finished_releases(histories)
    tally(
        "real, finished",
        (c for f, ends in real for c in with_each_slip(f, *ends, history="release")),
    )
    for size in 40, 150:
        for bursts in "none", "clusters":
            cases = (
                found for rate in STOPPED.values() for found in simulated(rate, size, bursts, 20)
            )
            said = (doubts_of(found, start=str(FIRST), end=str(last)) for found in cases)
            tally(
                f"simulated, stopped at {size} failures, bursts {bursts}",
                (("silence", s) for s in said),
            )
    tally("simulated, a quarter done", unfinished(150, 20))
    for label, commits in COMMITS.items():
        steady, late = rewrites_seen(commits, 0.0), rewrites_seen(commits, REWRITTEN)
        print(f"{label}: changed-code in {steady} of 1000 steady tests, {late} with a rewrite")
    real_signs(histories)
