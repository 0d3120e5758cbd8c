"""How often each doubt withholds a RELEASE that was right, and what `silence` catches.

    python benchmarks/doubts.py FOLDER

Every case is a tracker's export, simulated or made from a real release's reports. A case counts
if it would have been a RELEASE but for its doubts. histories.py describes the folder.
"""

import argparse
import csv
import datetime
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from histories import LIMIT, History, read_histories
from simulation import BURSTS, TIME

import srecli
from srecli.analysis.release.verdict import Judgement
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
STALE_DAYS, UNRATED, WEEKLY_CHURN = 28, 0.05, 0.02
"""The slips that are put in: how stale --end is, the share without a severity, the code changed."""
Days = list[datetime.date]


@quietly
def doubts_of(
    found: Days, unrated: float = 0.0, tm: str | None = None, **options: Any
) -> set[str] | None:
    """The kinds that withhold its RELEASE; None if it would get none anyway."""
    random, modelling = np.random.default_rng(len(found)), Modelling(models="goel-okumoto")
    rows = (f"{day},{day},{'High' * (random.random() >= unrated)}\n" for day in found)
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
    # Over a longer test, even this steady churn does change a fifth of the code in a quarter.
    if (last - first).days > DAYS:
        return
    with tempfile.TemporaryDirectory() as folder:
        weeks = (first + datetime.timedelta(day) for day in range(0, (last - first).days, 7))
        rows = "".join(f"{day},{1000 * WEEKLY_CHURN:g}\n" for day in weeks)
        (changes := Path(folder, "changes.csv")).write_text(rows)
        yield "changed-code", doubts_of(known, changes=str(changes), ksloc=1, **vouched)


def tally(label: str, cases: Iterable[tuple[str, set[str] | None]]) -> None:
    judged = [(kind, doubts) for kind, doubts in cases if doubts is not None]
    tried = Counter(kind for kind, _ in judged)
    raised = Counter(kind for kind, doubts in judged if kind in doubts)
    print(f"{label}: " + ", ".join(f"{k} {raised[k]} of {n}" for k, n in tried.items()), flush=True)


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
    real = finished_releases(read_histories(parser.parse_args().folder))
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
