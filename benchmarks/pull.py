"""The requests, time and memory of a pull of 5,000 simulated issues: `make bench-pull` (Linux).

It prints the table of docs/reference/pull.md. Gitea is real, and the others are stand-ins, whose
time says nothing of the service's. Every server is on loopback.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

import stand_ins
from real_trackers import RealGitea
from speed import SRECLI, STOPWATCH
from stand_ins.jira import EMAIL

ISSUES, CHANGED = 5000, 50


def measured(url: str, folder: str) -> tuple[int, float, float]:
    """Requests, seconds, and peak megabytes."""
    command = f"{SRECLI} pull {url} -o {folder}/bugs.csv --format json > {folder}/pulled.json"
    watched = [sys.executable, "-S", "-c", STOPWATCH, "sh", "-c", command]
    code, seconds, memory = map(float, subprocess.check_output(watched).split())
    if code:
        sys.exit(f"exit {code:.0f}: {command}")
    return json.loads(Path(folder, "pulled.json").read_text())["requests"], seconds, memory


def pulled_twice(url: str, project: stand_ins.Project, publish: Callable[[], None]) -> list:
    with tempfile.TemporaryDirectory() as folder:
        publish()
        first = measured(url, folder)
        for bug in project.bugs[:CHANGED]:
            project.change(bug, 200, is_closed=not bug.now.is_closed)
        publish()
        return [first, measured(url, folder)]


def main() -> None:
    print("| service | first: requests | seconds | MB | second: requests | seconds | MB |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for kind in stand_ins.KINDS:
        if kind is stand_ins.Gitea:
            continue
        os.environ["SRECLI_TOKEN"] = stand_ins.TOKEN
        os.environ["JIRA_EMAIL"] = EMAIL if kind is stand_ins.JiraCloud else ""
        with stand_ins.serving(kind(stand_ins.simulated_project(ISSUES))) as server:
            pulls = pulled_twice(server.url, server.project, lambda: None)
        cells = [f"{requests:,} | | {memory:.0f}" for requests, _, memory in pulls]
        print(f"| {kind.__name__} | {' | '.join(cells)} |", flush=True)

    project = stand_ins.simulated_project(ISSUES)
    with RealGitea.running() as gitea:
        os.environ["SRECLI_TOKEN"] = gitea.token
        pulls = pulled_twice(gitea.url, project, lambda: gitea.load(project))
    cells = [f"{requests:,} | {seconds:.0f} | {memory:.0f}" for requests, seconds, memory in pulls]
    print(f"| Gitea | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
