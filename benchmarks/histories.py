"""Real histories from a folder, and the looks that a team would have taken at each.

Every `INDEX.csv` under `FOLDER/histories` lists the files beside it, with the columns file,
project, type, start and after (the reports known to have come after the record). `KINDS` has the
types. Further tests lie in `FOLDER/sets`, where sys1-times.csv and sys1-daily.csv are one project.
"""

import csv
import datetime
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

import srecli
from srecli.data.cuts import span
from srecli.data.failures import Array, FailureData

KINDS = {
    "per-release": "release",
    "small-release": "release",
    "industrial-release": "release",
    "open-source-tracker": "ongoing",
    "tracker": "ongoing",
    "operational": "ongoing",
}
"""The `--history` of each type in the index. Any other type is a test."""
FOLLOWED_TO_THE_END = "per-release", "small-release", "simulated-textbook"
"""The types whose every failure is known. The others stop while failures still come."""
LIMIT = 5
"""The r_c at which releases are judged."""
WEEKS = 6, 8, 10, 13, 16, 20, 25, 31, 39, 49, 62, 78
"""When a release that was followed to its end is looked at."""
SHARES = 0.4, 0.5, 0.6, 0.7, 0.8
"""When any other history is looked at, as shares of its record."""
FEWEST = 5
"""Smaller histories were not collected, so an earlier look would know that more must come."""


@dataclass(frozen=True, eq=False)
class History:
    project: str
    type: str
    data: FailureData
    after: float = 0.0
    start: datetime.date | None = None
    path: Path | None = None

    @property
    def kind(self) -> str:
        """What `--history` calls it."""
        return self.data.origin.history

    @property
    def family(self) -> str:
        """Projects whose names begin with one word share a team or a source, as nasa-cm1 does."""
        return self.project.partition("-")[0]

    @property
    def complete(self) -> bool:
        """Whether the failures that remained at a look are known, and not only a lower bound."""
        return self.type in FOLLOWED_TO_THE_END

    def between(self, start: float, end: float) -> float:
        ends, slack = self.data.ends, 1e-9 * self.data.total_time
        return float(self.data.counts[(ends > start + slack) & (ends <= end + slack)].sum())

    def on_edge(self, time: float) -> float:
        ends = self.data.ends
        return min(time, ends[-1]) if self.data.kind == "times" else ends[abs(ends - time).argmin()]

    @cached_property
    def ready_at(self) -> float:
        """When fewer than LIMIT were still to come; NaN unless the record shows it dying out."""
        data = self.data
        left = data.failures + self.after - data.cumulative
        died_out = left[-1] < LIMIT and self.between(0.75 * data.end, data.end) < LIMIT
        return data.ends[np.argmax(left < LIMIT)] if self.complete and died_out else math.nan

    def looks(self, shares: Sequence[float] = SHARES) -> list["Look"]:
        data = self.data
        if self.complete and self.kind == "release":
            times = [data.ends[week - 1] for week in WEEKS if 2 * week <= data.rows]
        else:
            times = sorted({self.on_edge(share * data.end) for share in shares} - {data.end})
        return [Look(self, now) for now in times if self.between(-1, now) >= FEWEST]


@dataclass(frozen=True, eq=False)
class Look:
    history: History
    now: float

    @cached_property
    def data(self) -> FailureData:
        return span(self.history.data, until=self.now)

    def ahead(self, share: float) -> float:
        """About this share of the test so far, and at least the next row."""
        ends = self.history.data.ends
        next_row = ends[ends > self.now * (1 + 1e-9)][0]
        return max(self.history.on_edge((1 + share) * self.now), next_row) - self.now

    @property
    def near(self) -> float:
        return self.ahead(0.25)

    @property
    def far(self) -> float:
        """The rest of the record."""
        return self.history.data.end - self.now

    def came_in(self, span: float, after: float = 0.0) -> float:
        came = self.history.between(self.now + after, self.now + after + span)
        return came + self.history.after if math.isinf(span) else came


def read_histories(folder: Path) -> list[History]:
    listed = [
        History(
            row["project"],
            row["type"],
            srecli.read(index.parent / row["file"], history=KINDS.get(row["type"], "test")),
            float(row["after"] or 0),
            datetime.date.fromisoformat(row["start"]) if row["start"] else None,
            index.parent / row["file"],
        )
        for index in sorted((folder / "histories").rglob("INDEX.csv"))
        for row in csv.DictReader(index.read_text(encoding="utf-8").splitlines())
    ]
    return listed + [
        History(path.stem.rpartition("-")[0] or path.stem, "system-test", srecli.read(path))
        for path in sorted((folder / "sets").glob("*.csv"))
    ]


def equal_by_project(projects: Sequence[str]) -> Array:
    """A weight for each case, such that every project weighs the same and all add up to 1."""
    sizes = Counter(projects)
    return np.array([1 / (sizes[project] * len(sizes)) for project in projects])
