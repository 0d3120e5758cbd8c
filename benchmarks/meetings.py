"""Histories replayed meeting by meeting, until the real gate opens.

A release that was followed to its end is counted by week, and has a meeting every fourth. Its fixes
count if `reports/` beside it has a file of the same name, with the columns Created and Resolved.
Any other history has a meeting after each twentieth of its record, and rules that are set at the
first of them.
"""

import csv
import datetime
import math
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np
from histories import FEWEST, History

import srecli
from srecli.analysis.release.thin_history import FEWEST_FAILURES
from srecli.analysis.release.verdict import Judgement
from srecli.data.cuts import span
from srecli.data.failures import FailureData
from srecli.data.units import Unit
from srecli.forecast.forecaster import Forecaster
from srecli.forecast.shipping_prior import Gate, sort_of
from srecli.models.numerics import quietly
from srecli.questions import Criteria, Modelling
from srecli.ranking.study import Study

FORECAST_WEEKS = 8, 12, 20, 32, 48, 72
"""The meetings of a release at which a date is given, if a quarter's record follows."""
_QUARTER_WEEKS = 13
_FEWEST_TRACKED = 20
"""Smaller releases have no reports, so an earlier look would know that more must come."""
_SHARES, _LAST_FORECAST = np.linspace(0.2, 1, 17), 0.71
"""The meetings of any other history, as shares of its record. Every second one gives a date, for
as long as about three tenths of the record follow."""
BACKLOG_DAYS = 28, 91
INDUSTRIAL, SIMULATED = "industrial", "simulated"


@dataclass(frozen=True, eq=False)
class Meeting:
    """A look at a history, and what followed it."""

    project: str
    source: str
    """INDUSTRIAL, SIMULATED or empty."""
    judgement: Judgement
    whole: FailureData
    took: float
    """The time until the gate opened: half a meeting before it was seen to; inf if it never did."""
    seen_after: float
    """The time until the meeting that found it open."""

    @property
    def sort(self) -> str:
        return sort_of(self.judgement.data)

    @property
    def gate(self) -> Gate | None:
        """A rule with a limit on the open faults goes by that."""
        return self.judgement.done.required[-1].measured_as

    @property
    def rest(self) -> float:
        """The time that the record goes on for."""
        return self.whole.end - self.judgement.data.end

    @property
    def open_later(self) -> list[float | None]:
        """Of a tracker, after each of BACKLOG_DAYS."""
        now = self.judgement.data.end
        return [span(self.whole, until=now + days).open_faults for days in BACKLOG_DAYS]


@dataclass(frozen=True, eq=False)
class Schedule:
    source: str
    """Empty, or what keeps its record apart from the rest of its sort."""
    data: FailureData
    rules: Sequence[Criteria]
    meetings: Sequence[float]
    forecasts: Sequence[float]
    """The meetings at which a date is given."""


def tracker_of(history: History) -> FailureData | None:
    file = history.path and history.path.parent / "reports" / history.path.name
    if not (file and file.exists() and history.start):
        return None
    rows = csv.DictReader(file.read_text(encoding="utf-8").splitlines())
    end = str(history.start + datetime.timedelta(7 * int(history.data.end) - 1))
    reports = (f"{row['Created']},{row['Resolved']}\n" for row in rows if row["Created"] <= end)
    period = {"start": str(history.start), "end": end, "interval": "1w"}
    with tempfile.TemporaryDirectory() as folder:
        (copy := Path(folder, "reports.csv")).write_text("Created,Resolved\n" + "".join(reports))
        return srecli.read(copy, complete=True, tested=True, history=history.kind, **period)


@quietly
def meetings_of(
    history: History, tracker: FailureData | None, forecaster: Forecaster
) -> list[Meeting]:
    """Those at which a date was given, since the gate had not yet opened."""
    return [
        meeting
        for schedule in _schedules(history, tracker)
        if schedule.forecasts
        for meeting in _played(history.project, schedule, forecaster)
    ]


def _schedules(history: History, tracker: FailureData | None) -> Iterator[Schedule]:
    is_release = history.complete and history.kind == "release"
    if tracker:
        weeks, given = _weeks(history, _FEWEST_TRACKED)
        rules = *_weekly_rules(7), Criteria(rc=15, max_open=5), Criteria(rc=10, life=182)
        yield Schedule("", tracker, rules, 7 * weeks, list(7 * given))
    if is_release:
        weeks, given = _weeks(history, FEWEST)
        own = [week for week in given if not tracker or history.between(-1, week) < _FEWEST_TRACKED]
        weekly = replace(history.data, unit=Unit("weeks"))
        yield Schedule("", weekly, _weekly_rules(1), weeks, own)
        return
    edges = sorted({history.on_edge(share * history.data.end) for share in _SHARES})
    if times := [time for time in edges if history.between(-1, time) >= FEWEST_FAILURES]:
        given = [time for time in times[::2] if time <= _LAST_FORECAST * history.data.end]
        rules = _scaled_rules(times[0], history.between(-1, times[0]))
        source = INDUSTRIAL if history.kind == "release" else SIMULATED if history.complete else ""
        yield Schedule(source, history.data, rules, times, given)


def _weeks(history: History, fewest: int) -> tuple[np.ndarray, np.ndarray]:
    """Those with a meeting, and those at which a date is given."""
    last = int(history.data.end)
    weeks = np.array(
        [week for week in range(8, last + 1, 4) if history.between(-1, week) >= fewest]
    )
    return weeks, weeks[np.isin(weeks, FORECAST_WEEKS) & (weeks + _QUARTER_WEEKS <= last)]


def _weekly_rules(week: float) -> list[Criteria]:
    return [Criteria(rc=5), Criteria(tm=2 * week, require="mission")]


def _scaled_rules(time: float, failures: float) -> list[Criteria]:
    """From the test so far, and lenient, since few of these records go on until failures cease."""
    limit = max(5, failures / 2)
    mission = Criteria(tm=1.5 * time / failures, require="mission")
    return [Criteria(rc=limit), Criteria(rc=limit, life=time), mission]


def _played(project: str, schedule: Schedule, forecaster: Forecaster) -> Iterator[Meeting]:
    @cache
    def on_the_day(time: float) -> Judgement:
        """Every rule shares its forecast and its models."""
        study = Study(span(schedule.data, until=time))
        return Judgement(study, Criteria(), Modelling(), forecaster)

    for rule in schedule.rules:
        looks, before, seen = [], 0.0, math.inf
        for time in map(float, schedule.meetings):
            said = replace(on_the_day(time), criteria=rule, twin=on_the_day(time))
            if said.is_likely_enough and said.verdict == "RELEASE":
                seen = time
                break
            if time in schedule.forecasts and not said.lacks_history:
                looks.append(said)
            elif not looks and time >= schedule.forecasts[-1]:
                break
            before = time
        for said in looks:
            waits = (before + seen) / 2 - said.data.end, seen - said.data.end
            yield Meeting(project, schedule.source, said, schedule.data, *waits)
