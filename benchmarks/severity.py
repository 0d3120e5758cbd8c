"""How well a tracker's share of severe reports so far foretells that of its later ones.

    python benchmarks/severity.py FOLDER

Each history with priorities is cut after a third and two thirds of its reports. Given how many
came later, the severe ones among them are scored under each value of `STEADINESS`.
"""

import argparse
import csv
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from histories import equal_by_project, read_histories
from scipy.stats import betabinom

from srecli.data.failures import FailureTimes
from srecli.data.severity_scale import SeverityScale
from srecli.forecast.severity import SeverityShares

PRIORITIES = ("Blocker", "Critical", "Major", "Minor", "Trivial")
SEVERE = (1,), (1, 2), (1, 2, 3)
TRIED = 10, 20, 40, 80, 160, 1e9


def levels_by_project(folder: Path) -> Iterator[tuple[str, np.ndarray]]:
    for history in read_histories(folder):
        if history.path and (file := history.path.parent / "reports" / history.path.name).exists():
            rows = sorted(csv.DictReader(file.read_text().splitlines()), key=lambda r: r["Created"])
            words = [row.get("Priority") for row in rows]
            if len(words) >= 15 and set(words) <= set(PRIORITIES):
                yield history.project, np.array([PRIORITIES.index(word) + 1 for word in words])


def outcomes(levels: np.ndarray, steadiness: float) -> Iterator[tuple[float, bool, bool]]:
    """The log score, whether the 90% range held, and whether more came than its upper end."""
    for seen in len(levels) // 3, 2 * len(levels) // 3:
        data = FailureTimes(np.ones(seen), severities=levels[:seen])
        shares = SeverityShares.of(data.with_origin(severity_scale=SeverityScale(5)), steadiness)
        for severe in SEVERE:
            total, share = sum(shares.weights.values()), shares.mean(severe)
            said = betabinom(len(levels) - seen, total * share, total * (1 - share))
            came, (low, high) = np.isin(levels[seen:], severe).sum(), said.ppf([0.05, 0.95])
            yield -said.logpmf(came), low <= came <= high, came > high


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    projects, trackers = zip(*levels_by_project(parser.parse_args().folder), strict=True)
    print(f"{len(trackers)} histories of {len(set(projects))} projects")
    for steadiness in TRIED:
        means = [np.mean(list(outcomes(levels, steadiness)), axis=0) for levels in trackers]
        score, held, above = equal_by_project(projects) @ means
        print(f"{steadiness:>6g}: log score {score:.3f}, held {held:.0%}, more came {above:.1%}")
