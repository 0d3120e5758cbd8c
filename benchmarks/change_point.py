"""False alarms and power of the change point, and how often it fires on real histories.

python benchmarks/change_point.py [FOLDER of srecli CSV files] [--runs N]
"""

import argparse
import time
from collections import defaultdict
from itertools import product
from pathlib import Path

import numpy as np
from simulation import BURSTS, FORMS, SHAPES, TIME, history

import srecli
from srecli.analysis.growth.change_point import find_change_point

SIZES = 50, 200, 1000
JUMPS = 2, 3, 5, 10, 1 / 5
NEAR = 0.07
"""A jump counts as found if it is placed within this share of the test time."""


def false_alarms(random: np.random.Generator, runs: int) -> None:
    alarms = defaultdict(list)
    for shape, bursts, form, size in product(SHAPES, BURSTS, FORMS, SIZES):
        for _ in range(runs):
            data = history(random, SHAPES[shape], size, BURSTS[bursts], FORMS[form])
            fired = find_change_point(data) is not None
            for row in shape, form, f"{size} failures", "all":
                alarms[row, bursts].append(fired)
    print(f"{'False alarms':16}" + "".join(f"{bursts:>13}" for bursts in BURSTS))
    for row in *SHAPES, *FORMS, *(f"{size} failures" for size in SIZES), "all":
        print(f"{row:16}" + "".join(f"{np.mean(alarms[row, b]):13.1%}" for b in BURSTS))


def power(random: np.random.Generator, runs: int) -> None:
    print(f"\n{'Jumps found':28}" + "".join(f"{f'x {jump:g}':>7}" for jump in JUMPS))
    for size, bursts in product(SIZES, BURSTS):
        found = defaultdict(list)
        for jump, form, _ in product(JUMPS, FORMS, range(2 * runs)):
            at = random.integers(5, 11) / 15
            rate = SHAPES["exponential"] * np.where(at < TIME, jump, 1)
            point = find_change_point(history(random, rate, size, BURSTS[bursts], FORMS[form]))
            found[jump].append(point is not None and abs(point.time - at) < NEAR)
        label = f"{size} failures, {bursts}"
        print(f"{label:28}" + "".join(f"{np.mean(found[jump]):7.0%}" for jump in JUMPS))


def real_histories(folder: Path) -> None:
    files = [file for file in sorted(folder.glob("*.csv")) if file.name != "INDEX.csv"]
    histories = [srecli.read(file) for file in files]
    began = time.process_time()
    points = [point for data in histories if (point := find_change_point(data))]
    each = (time.process_time() - began) / len(files)
    rises = sum(point.ratio > 1 for point in points)
    print(f"\n{len(points)} of {len(files)} histories have one ({rises} rises): {each:.4f} s each")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--runs", type=int, default=50, help="for each kind of history")
    arguments = parser.parse_args()
    false_alarms(np.random.default_rng(1), arguments.runs)
    power(np.random.default_rng(2), arguments.runs)
    if arguments.folder:
        real_histories(arguments.folder)
