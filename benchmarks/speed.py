"""srecli's time, memory and accuracy, beside pysrat's and SurPyval's: `make bench` (Linux).

Every job is a whole process. Musa's data comes from the pysrat package; the rest is simulated.
"""

import datetime
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import srecli

SRECLI = Path(sys.executable).with_name("srecli")
PEERS = Path(__file__).with_name("peers.py")
IMPORTS = (sys.executable, "-c", "import numpy, scipy.special, typer, rich.table")
FIVE = "goel-okumoto,musa-okumoto,yamada,jelinski-moranda,littlewood-verrall-linear"
SAME_MAXIMUM = 0.01


def once(command: tuple[object, ...]) -> tuple[float, float]:
    """Seconds, and peak megabytes."""
    start = time.perf_counter()
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(list(map(str, command)), stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in ((0, 1, 3) if "decide" in command else (0,)):
        sys.exit(f"exit {process.returncode}: {command}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def measure(label: str, *command: object) -> float:
    """The median of five runs, or one long run. The imports are timed before each."""
    runs: list[tuple[float, float, float]] = []
    while len(runs) < 5 and sum(run[0] for run in runs) < 20:
        floor, (seconds, memory) = once(IMPORTS)[0], once(command)
        runs.append((seconds, seconds / floor, memory))
    seconds, ratio, memory = map(statistics.median, zip(*runs, strict=True))
    print(f"| {label} | {seconds:.2f} | {ratio:.1f} | {memory:.0f} |", flush=True)
    return seconds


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


def compare_times(peers_python: Path, musa: Path, scratch: Path) -> None:
    print("| job | seconds | times the imports | peak MB |\n|---|--:|--:|--:|")
    measure("the imports alone", *IMPORTS)
    measure("`--help`", SRECLI, "--help")
    for name, size in ("sys1", 136), ("sys5", 831):
        file = musa / f"{name}.csv"
        measure(f"`fit`, 19 models with intervals, {size} failures", SRECLI, "fit", file)
        measure(f"pysrat, 11 models, {size} failures", peers_python, PEERS, "pysrat_fit", file)
        measure(f"`rank`, five models, {size} failures", SRECLI, "rank", file, "-m", FIVE)
        measure(
            f"SurPyval, the same five, {size} failures", peers_python, PEERS, "surpyval_rank", file
        )
        measure(f"`decide`, all models, {size} failures", SRECLI, "decide", file, "--tm", 100)
    measure("`decide`, 665 daily counts", SRECLI, "decide", musa / "ss3g.csv", "--tm", 1)
    for size in 1_000, 10_000, 100_000:
        measure(
            f"`decide`, {size:,} failures",
            SRECLI,
            "decide",
            simulated_times(scratch, size),
            "--tm",
            1e-3,
        )
    measure(
        "`decide`, 100,000 counts", SRECLI, "decide", simulated_counts(scratch, 100_000), "--tm", 1
    )
    for size in 1_000_000, 100_000:
        export = simulated_tracker(scratch, size)
        measure(f"`ingest`, a tracker's {size:,} rows", SRECLI, "ingest", export)
    grouped = SRECLI, "decide", export, "--tm", 1, "--group-by", "component"
    measure("`decide`, its eight components", *grouped)
    measure("the same on one core", "taskset", "-c", min(os.sched_getaffinity(0)), *grouped)


def compare_maxima(peers_python: Path, musa: Path) -> None:
    files = sorted(musa.glob("*.csv"))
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

    print("\n| peer | its fits | it reaches the best | srecli does |\n|---|--:|--:|--:|")
    for peer in "pysrat", "SurPyval":
        fits = [(file, model) for file, models in found[peer].items() for model in models]
        theirs, ours = (sum(reaches_best(tool, *fit) for fit in fits) for tool in (peer, "srecli"))
        print(f"| {peer} | {len(fits)} | {theirs} | {ours} |")


if __name__ == "__main__":
    python = Path(sys.argv[1]).absolute()
    (data,) = python.parent.parent.glob("lib/*/site-packages/pysrat/datasets/musa")
    with tempfile.TemporaryDirectory() as folder:
        compare_times(python, data, Path(folder))
    compare_maxima(python, data)
