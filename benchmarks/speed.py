"""srecli's time, memory and accuracy, beside pysrat's and SurPyval's: `make bench` (Linux).

    speed.py PEERS_PYTHON [usual] [large] [peers] [accuracy] [--write]

Each name is one table of docs/reference/speed.md, and --write puts the new figures there. Every
job is a whole process. Musa's data comes from the pysrat package; the rest is simulated.
"""

import argparse
import datetime
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import srecli

SRECLI = Path(sys.executable).with_name("srecli")
PEERS = Path(__file__).with_name("peers.py")
PAGE = Path(__file__).parent.parent / "docs/reference/speed.md"
IMPORTS = (sys.executable, "-c", "import numpy, scipy.special, typer, rich.table")
FIVE = "goel-okumoto,musa-okumoto,yamada,jelinski-moranda,littlewood-verrall-linear"
TRACKER = "sample:tracker", "--where", "Issue Type=Bug", "--workdays", "mon-fri"
TIMES = "| job | seconds | times the imports | peak MB |", "|---|--:|--:|--:|"
VERDICTS = 0, 1, 3
SAME_MAXIMUM = 0.01
# A process inherits the peak memory of the one that starts it, so that one has to be small.
STOPWATCH = """
import os, sys, time
quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
start = time.perf_counter()
job = os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet)
_, status, usage = os.wait4(job, 0)
print(os.waitstatus_to_exitcode(status), time.perf_counter() - start, usage.ru_maxrss / 1024)
"""


def once(command: tuple[object, ...]) -> tuple[float, float]:
    """Seconds, and peak megabytes."""
    watched = [sys.executable, "-S", "-c", STOPWATCH, *map(str, command)]
    code, seconds, memory = map(float, subprocess.check_output(watched).split())
    if code not in (VERDICTS if {"decide", "track"} & set(command) else (0,)):
        sys.exit(f"exit {code:.0f}: {command}")
    return seconds, memory


def measured(label: str, *command: object) -> str:
    """A row with the median of five runs, or of fewer long ones. The imports are timed by turns."""
    runs: list[tuple[float, float, float]] = []
    while len(runs) < 5 and sum(run[0] for run in runs) < 10:
        floor, (seconds, memory) = once(IMPORTS)[0], once(command)
        runs.append((seconds, seconds / floor, memory))
    seconds, ratio, memory = map(statistics.median, zip(*runs, strict=True))
    return f"| {label} | {seconds:.2f} | {ratio:.1f} | {memory:.0f} |"


def simulated_times(folder: Path, failures: int) -> Path:
    times = np.sort(-np.log1p(np.random.default_rng(1).uniform(-0.865, 0, failures)))
    path = folder / f"times{failures}.csv"
    path.write_text("tbf\n" + "".join(f"{gap:.9g}\n" for gap in np.diff(times, prepend=0)))
    return path


def simulated_counts(folder: Path, rows: int) -> Path:
    counts = np.random.default_rng(1).poisson(6 * np.exp(-2 * np.arange(rows) / rows))
    path = folder / f"counts{rows}.csv"
    path.write_text("failures\n" + "".join(f"{count}\n" for count in counts))
    return path


def simulated_tracker(folder: Path, rows: int) -> Path:
    """About 190 bytes a row, so that a million rows come near the limit on size too."""
    path, start = folder / f"tracker{rows}.csv", datetime.datetime(2023, 1, 1)
    with path.open("w") as file:
        file.write(
            "Summary,Issue key,Issue Type,Priority,Component/s,Created,Resolved,Description\n"
        )
        for number, day in enumerate(np.random.default_rng(1).exponential(100, rows) % 365):
            found, fixed = (
                f"{start + datetime.timedelta(day + d):%d/%b/%y %I:%M %p}" for d in (0, 3)
            )
            file.write(
                f'Report,S-{number},Bug,High,c{number % 8},{found},{fixed},"a\n{"b" * 110}"\n'
            )
    return path


def simulated_product(folder: Path, rows: int, releases: int) -> tuple[Path, Path]:
    """An export of releases 30 weeks apart, and their ship days. The last is about to ship."""
    export, listed, random = (
        folder / "product.csv",
        folder / "releases.csv",
        np.random.default_rng(1),
    )
    shipped = np.datetime64("2019-01-07") + np.timedelta64(210, "D") * np.arange(releases)
    numbers = random.integers(releases, size=rows)
    days = np.where(numbers < releases - 1, 340, 140) * random.beta(1.2, 2, rows) - 140
    found = shipped[numbers] + days.astype(int) * np.timedelta64(1, "D")
    reports = (f"S-{i},{numbers[i] + 1}.0,{day},{day}\n" for i, day in enumerate(found))
    export.write_text("Issue key,Affects Version/s,Created,Resolved\n" + "".join(reports))
    listed.write_text("".join(f"{n}.0,{day}\n" for n, day in enumerate(shipped[:-1], 1)))
    return export, listed


def musa_files(peers_python: Path) -> dict[str, Path]:
    files = peers_python.parent.parent.glob("lib/*/site-packages/pysrat/datasets/musa/*.csv")
    return {file.stem: file for file in sorted(files)}


def usual(peers_python: Path) -> Iterator[str]:
    musa = musa_files(peers_python)
    yield from TIMES
    yield measured("the imports alone", *IMPORTS)
    yield measured("`--help`", SRECLI, "--help")
    yield measured("`decide`, 136 failures", SRECLI, "decide", musa["sys1"], "--tm", 100)
    yield measured("`decide`, 831 failures", SRECLI, "decide", musa["sys5"], "--tm", 100)
    yield measured("`decide`, 665 daily counts", SRECLI, "decide", musa["ss3g"], "--tm", 1)
    sample = *TRACKER, "--end", "2025-05-02", "--tm", 1
    yield measured("`decide`, the sample tracker", SRECLI, "decide", *sample)
    yield measured("`track`, its 17 weeks", SRECLI, "track", *sample)


def large(_: Path) -> Iterator[str]:
    yield from TIMES
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for size in 10_000, 100_000:
            times = simulated_times(folder, size)
            yield measured(f"`decide`, {size:,} failures", SRECLI, "decide", times, "--tm", 1e-3)
        counts = simulated_counts(folder, 100_000)
        yield measured("`decide`, 100,000 counts", SRECLI, "decide", counts, "--tm", 1)
        export, listed = simulated_product(folder, 20_000, 9)
        field = "--releases", listed, "--release", "9.0", "--field", "26w", "--rc", "2x"
        label = "`decide --field`, eight earlier releases in 20,000 rows"
        yield measured(label, SRECLI, "decide", export, *field)
        for size in 1_000_000, 100_000:
            export = simulated_tracker(folder, size)
            yield measured(f"`ingest`, a tracker's {size:,} rows", SRECLI, "ingest", export)
        grouped = SRECLI, "decide", export, "--tm", 1, "--group-by", "component"
        yield measured("`decide`, its eight components", *grouped)
        one_core = "taskset", "-c", min(os.sched_getaffinity(0))
        yield measured("the same on one core", *one_core, *grouped)


def peers(peers_python: Path) -> Iterator[str]:
    musa, peer = musa_files(peers_python), (peers_python, PEERS)
    yield from TIMES
    for file, size in (musa["sys1"], "136 failures"), (musa["sys5"], "831 failures"):
        yield measured(f"`fit`, every model with intervals, {size}", SRECLI, "fit", file)
        yield measured(f"pysrat, 11 models, {size}", *peer, "pysrat_fit", file)
        yield measured(f"`rank`, five models, {size}", SRECLI, "rank", file, "-m", FIVE)
        yield measured(f"SurPyval, the same five, {size}", *peer, "surpyval_rank", file)


def accuracy(peers_python: Path) -> Iterator[str]:
    files = musa_files(peers_python).values()
    found = {
        tool: json.loads(
            subprocess.check_output([peers_python, PEERS, f"{tool.lower()}_fit", *files])
        )
        for tool in ("pysrat", "SurPyval")
    }
    found["srecli"] = {
        file.name: {fit.model: fit.log_likelihood for fit in srecli.fit(srecli.read(file)).models}
        for file in files
    }

    def reaches_best(tool: str, file: str, model: str) -> bool:
        values = {name: results[file].get(model) for name, results in found.items()}
        finite = {name: v for name, v in values.items() if v is not None and np.isfinite(v)}
        return tool in finite and finite[tool] > max(finite.values()) - SAME_MAXIMUM

    yield from ("| peer | its fits | it reaches the best | srecli does |", "|---|--:|--:|--:|")
    for peer in "pysrat", "SurPyval":
        fits = [(file, model) for file, models in found[peer].items() for model in models]
        theirs, ours = (sum(reaches_best(tool, *fit) for fit in fits) for tool in (peer, "srecli"))
        yield f"| {peer} | {len(fits)} | {theirs} | {ours} |"


def write_table(number: int, rows: list[str]) -> None:
    parts = re.split(r"((?:^\|.*\n)+)", PAGE.read_text(encoding="utf-8"), flags=re.MULTILINE)
    parts[2 * number + 1] = "".join(f"{row}\n" for row in rows)
    PAGE.write_text("".join(parts), encoding="utf-8")


def main() -> None:
    tables = {table.__name__: table for table in (usual, large, peers, accuracy)}
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("peers_python", type=Path)
    parser.add_argument("tables", nargs="*", default=list(tables))
    parser.add_argument("--write", action="store_true")
    asked = parser.parse_intermixed_args()
    if unknown := set(asked.tables) - set(tables):
        parser.error(f"no table is called {unknown.pop()}")
    for name in asked.tables:
        rows = []
        for row in tables[name](asked.peers_python.absolute()):
            print(row, flush=True)
            rows.append(row)
        print()
        if asked.write:
            write_table(list(tables).index(name), rows)


if __name__ == "__main__":
    main()
