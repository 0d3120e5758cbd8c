"""How often the 90% interval of `compare` holds the true ratio, simulated and on real histories.

python benchmarks/compare.py [FOLDER of srecli CSV files, named PROJECT--RELEASE.csv] [--runs N]
"""

import argparse
from collections import defaultdict
from itertools import pairwise, product
from pathlib import Path

import numpy as np
from simulation import BURSTS, SHAPES, history

import srecli
from srecli.analysis.growth.count_ratio import Count, count_with_bursts, ratio_interval
from srecli.data import cuts
from srecli.data.failures import FailureCounts, FailureData

LEVEL = 0.9
FORMS = {"times": 0, "2 counts": 2, "4 counts": 4, "8 counts": 8, "30 counts": 30}
SIZES = 10, 50, 500
RATIOS = 1, 0.5, 3


def interval(data: FailureData, base: FailureData) -> tuple[float, float] | None:
    return ratio_interval(count_with_bursts(data), count_with_bursts(base), LEVEL)


def simulated(random: np.random.Generator, runs: int) -> None:
    held, found = defaultdict(list), defaultdict(list)
    for shape, bursts, form, size, ratio in product(SHAPES, BURSTS, FORMS, SIZES, RATIOS):
        for _ in range(runs):
            data, base = (
                history(random, SHAPES[shape], failures, BURSTS[bursts], FORMS[form])
                for failures in (size * ratio, size)
            )
            low, high = interval(data, base) or (0, np.inf)
            for row in form, f"{size} failures", "all":
                held[row, bursts].append(low <= ratio <= high)
                if ratio == 0.5:
                    found[row, bursts].append(high < 1)
    for title, table in ("Ratio held", held), ("Halving seen", found):
        print(f"{title:16}" + "".join(f"{bursts:>13}" for bursts in BURSTS))
        for row in *FORMS, *(f"{size} failures" for size in SIZES), "all":
            print(f"{row:16}" + "".join(f"{np.mean(table[row, b]):13.0%}" for b in BURSTS))


def halves(data: FailureCounts, rows: int, run: int) -> list[FailureCounts]:
    """The first rows dealt out in runs, as A B B A, so that both halves have the same true rate."""
    first = np.isin(np.arange(rows) // run % 4, (0, 3))
    return [FailureCounts(data.counts[:rows][part], np.ones(rows // 2)) for part in (first, ~first)]


def by_project(outcomes: dict[str, list[bool]]) -> str:
    share = np.mean([np.mean(each) for each in outcomes.values()])
    return f"{share:.0%} of {sum(map(len, outcomes.values()))}, in {len(outcomes)} projects"


def split_histories(projects: dict[str, list[FailureCounts]]) -> None:
    print("\nReal histories dealt into halves: the interval holds 1 (and one without bursts)")
    for rows, run in (8, 1), (16, 1), (32, 1), (64, 1), (32, 2), (64, 4):
        held, naive = defaultdict(list), defaultdict(list)
        for project, histories in projects.items():
            for data in histories:
                if data.rows < rows or np.ptp(data.lengths[:rows]) or data.counts[:rows].sum() < 10:
                    continue
                pair = halves(data, rows, run)
                plain = (Count(half.failures, 1, 1e6) for half in pair)
                for table, ends in (held, interval(*pair)), (naive, ratio_interval(*plain, LEVEL)):
                    table[project].append(ends[0] <= 1 <= ends[1])
        print(f"{rows:3} rows in runs of {run}: {by_project(held)} ({by_project(naive)[:3]})")


def successive_releases(projects: dict[str, list[FailureCounts]]) -> None:
    print("\nSuccessive releases that clearly differ at an age: the same one leads at 52 weeks")
    for age in 4, 8, 16, 26:
        kept, pairs = defaultdict(list), 0
        for project, histories in projects.items():
            for old, new in pairwise(data for data in histories if data.total_time >= 52):
                ends = interval(cuts.span(new, until=age), cuts.span(old, until=age))
                pairs += 1
                if ends and not ends[0] <= 1 <= ends[1]:
                    later = [cuts.span(data, until=52).failures for data in (old, new)]
                    kept[project].append((later[1] > later[0]) == (ends[0] > 1))
        print(f"{age:3} weeks, {pairs} pairs: {by_project(kept)}")


def real_histories(folder: Path) -> None:
    projects = defaultdict(list)
    for file in sorted(folder.glob("*.csv")):
        if file.name != "INDEX.csv" and (data := srecli.read(file)).kind == "counts":
            projects[file.stem.partition("--")[0]].append(data)
    split_histories(projects)
    releases = {file.stem.partition("--")[0] for file in folder.glob("*--v[0-9]*.csv")}
    successive_releases({name: projects[name] for name in sorted(releases)})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--runs", type=int, default=10, help="for each kind of pair")
    arguments = parser.parse_args()
    simulated(np.random.default_rng(1), arguments.runs)
    if arguments.folder:
        real_histories(arguments.folder)
