"""A simulated project, whose state on every day is known."""

import datetime
import random
from dataclasses import dataclass, field
from typing import NamedTuple

FIRST = datetime.datetime(2025, 1, 6, tzinfo=datetime.UTC)
RELEASES = {"1.0": datetime.date(2025, 1, 31), "1.1": datetime.date(2025, 2, 28)}
MILESTONES = (*RELEASES, "2.0")


def at(day):
    return FIRST + datetime.timedelta(seconds=round(day * 86400))


class Standing(NamedTuple):
    time: datetime.datetime
    is_closed: bool
    level: int
    """From 1, the worst, to 4."""


@dataclass
class Issue:
    number: int
    kind: str
    """bug, feature or pull request."""
    title: str
    milestone: str
    standings: list[Standing]

    @property
    def created(self):
        return self.standings[0].time

    @property
    def now(self):
        return self.standings[-1]

    @property
    def steps(self):
        return list(zip(self.standings, self.standings[1:], strict=False))

    @property
    def last_closed(self):
        return max(
            (new.time for old, new in self.steps if new.is_closed > old.is_closed), default=None
        )


@dataclass
class Project:
    issues: dict[int, Issue] = field(default_factory=dict)
    filed: int = 0

    def file(self, day, kind="bug", level=3, title=None):
        self.filed += 1
        title = title or f"Simulated {kind} {self.filed}"
        milestone = MILESTONES[min(int(day // 26), 2)]
        issue = Issue(self.filed, kind, title, milestone, [Standing(at(day), False, level)])
        self.issues[issue.number] = issue
        return issue

    def change(self, issue, day, **changes):
        issue.standings.append(issue.now._replace(time=at(day), **changes))

    def newest_first(self, *kinds):
        kinds = kinds or ("bug", "feature")
        return [issue for issue in reversed(self.issues.values()) if issue.kind in kinds]

    @property
    def bugs(self):
        return self.newest_first("bug")[::-1]

    def levels_on(self, day):
        """The level of each bug that had been filed by the end of a day, and if it was open."""
        then = {}
        for bug in self.bugs:
            for time, is_closed, level in bug.standings:
                if time.date() <= day:
                    then[bug.number] = level, not is_closed
        return then

    def open_on(self, day):
        return {n: level for n, (level, is_open) in self.levels_on(day).items() if is_open}


def simulated_project(issues=60, seed=1):
    """Ten weeks of reports that thin out. Many are fixed, and some reopened or regraded."""
    chance, project = random.Random(seed), Project()
    for day in sorted(70 * chance.random() ** 2 for _ in range(issues)):
        kind = chance.choices(["bug", "feature", "pull request"], [15, 4, 1])[0]
        issue = project.file(day, kind, chance.randint(1, 4))
        while kind != "pull request" and chance.random() < (0.3 if issue.now.is_closed else 0.85):
            day += 0.01 + chance.expovariate(1 / 4)
            if chance.random() < 0.25:
                project.change(issue, day, level=(issue.now.level + chance.randint(0, 2)) % 4 + 1)
            else:
                project.change(issue, day, is_closed=not issue.now.is_closed)
    return project
