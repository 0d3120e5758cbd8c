"""Learn the constants of the backlog forecast and the ship date, and measure their record.

A history counts if `reports/` beside it has a file of the same name, with the columns Created and
Resolved. Every four weeks the gate is tried on the reports as they then stood. At some of those
meetings the forecasts are made, to be held against the open faults and the gate that followed.
"""

import csv
import datetime
import math
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

import numpy as np
from histories import History, equal_by_project

import srecli
from srecli.analysis.release.backtest import interval_score
from srecli.analysis.release.gate_opening import GateOpening
from srecli.analysis.release.verdict import Judgement
from srecli.data.cuts import span
from srecli.data.failures import Array, FailureData
from srecli.forecast.backlog import BacklogForecast, WhatIf
from srecli.forecast.fixing import LOG_TAILS, LOG_WAITS, FixingRecord
from srecli.forecast.forecaster import Forecaster
from srecli.forecast.shipping_prior import ShippingPrior
from srecli.models.numerics import quietly
from srecli.questions import Criteria, Modelling
from srecli.ranking.study import Study

GATES = {
    "under 5 remain": Criteria(rc=5, require="remaining"),
    "under 15 remain, at most 5 open": Criteria(rc=15, max_open=5, require="remaining"),
    "two weeks to a failure": Criteria(tm=14, require="mission"),
}
BETWEEN_MEETINGS, FEWEST_FAILURES, LEVEL = 28, 20, 0.9
FORECAST_WEEKS = 8, 12, 20, 32, 48, 72
BACKLOG_DAYS = 28, 91
GATE_DAYS = 28 * np.array([1, 2, 3, 4, 6, 8, 12, 16, 24, 32])
"""The chance that the gate has opened is scored at each of these that the record reaches."""
FAR_OUT = 0.1
"""What a likely date that is wrong by over a factor of 2 adds to the loss: people quote it."""
LEAST_KEPT = {0.5: 0.45, 0.8: 0.75}
"""How often the gate must have opened by the date of each chance. True odds come before a close
date, so any shortfall is added to the loss in full."""
PACES = {
    "pace_spread": (0.3, 0.5, 0.7),
    "pace_memory": (10.0, 40.0),
    "clearing_days": (400.0, 800.0, 1600.0),
}
EVIDENCE = {
    "learning_rate": (0.5, 0.8, 1.2),
    "lenience": (0.3, 0.6, 0.9, 1.2, 1.5),
    "late_strictness": (0.0, 0.15, 0.3),
    "volatility": (1.0, 1.3),
}
"""The values that are tried. A finer search would only fit the noise of so few projects."""
_UNLEARNED = ShippingPrior(
    log_wait=(0, 1),
    log_tail=(0, 1),
    pace_spread=0,
    pace_memory=1,
    clearing_days=1,
    learning_rate=1,
    lenience=0,
    late_strictness=0,
    volatility=1,
)


@dataclass(frozen=True, eq=False)
class Meeting:
    """A look at a tracker, and what followed it."""

    project: str
    gate: str
    judgement: Judgement
    rest: float
    """The days that the record goes on for."""
    took: float
    """The days until the gate opened: half a meeting before it was seen to; inf if it never did."""
    open_later: tuple[float, ...]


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
def meetings_of(project: str, tracker: FailureData, forecaster: Forecaster) -> list[Meeting]:
    looks: dict[str, list[Judgement]] = {gate: [] for gate in GATES}
    opened = {}
    for day in range(2 * BETWEEN_MEETINGS, int(tracker.end) + 1, BETWEEN_MEETINGS):
        study = Study(span(tracker, until=day))
        if study.data.failures < FEWEST_FAILURES:
            continue
        for gate in GATES.keys() - opened.keys():
            said = Judgement(study, GATES[gate], Modelling(), forecaster)
            if said.chance >= said.criteria.needed_chance and said.verdict == "RELEASE":
                opened[gate] = day - BETWEEN_MEETINGS / 2
            elif day // 7 in FORECAST_WEEKS and day + max(BACKLOG_DAYS) <= tracker.end:
                looks[gate].append(said)
        if len(opened) == len(GATES):
            break
    return [
        Meeting(
            project,
            gate,
            said,
            tracker.end - said.data.end,
            opened.get(gate, math.inf) - said.data.end,
            tuple(span(tracker, until=said.data.end + days).open_faults for days in BACKLOG_DAYS),
        )
        for gate, own in looks.items()
        for said in own
    ]


def likeliest_wait(tracker: FailureData) -> tuple[float, float]:
    """The mean log of the Lomax scale and shape, by the likelihood of its first year."""
    data = span(tracker, until=min(tracker.end, 364))
    weights = FixingRecord.of(data, data.faults).posterior(np.zeros((1, 1)), 1.0)
    return float(weights.sum(axis=1) @ LOG_WAITS), float(weights.sum(axis=0) @ LOG_TAILS)


def _with_waits(prior: ShippingPrior, projects: Sequence[str], waits: Array) -> ShippingPrior:
    weights = equal_by_project(projects)
    means = weights @ waits
    spreads = np.sqrt(weights @ (waits - means) ** 2)
    wait, tail = map(tuple, np.column_stack([means, np.maximum(spreads, 0.3)]).round(2).tolist())
    return replace(prior, log_wait=wait, log_tail=tail)


def _candidates(values: dict[str, tuple[float, ...]]) -> list[dict[str, float]]:
    return [dict(zip(values, each, strict=True)) for each in product(*values.values())]


@quietly
def backlog_ranges(meeting: Meeting, priors: Sequence[ShippingPrior]) -> Array:
    """For each prior and each of BACKLOG_DAYS: low, median and high."""
    first = BacklogForecast.of(meeting.judgement.posterior)
    times = np.unique([np.linspace(0, days, 5) for days in BACKLOG_DAYS])
    arrivals, ends = first.arrivals(times), np.searchsorted(times, BACKLOG_DAYS)
    chances = (1 - LEVEL) / 2, 0.5, (1 + LEVEL) / 2
    counts = [
        replace(first, prior=prior).open_faults(times, arrivals, WhatIf()) for prior in priors
    ]
    ranges = np.quantile(np.array(counts)[..., ends], chances, axis=1, method="inverted_cdf")
    return ranges.transpose(1, 2, 0)


def backlog_scores(meeting: Meeting, ranges: Array) -> Array:
    came = meeting.open_later
    return np.array(
        [interval_score(r[0], r[2], n, LEVEL) for r, n in zip(ranges, came, strict=True)]
    )


@quietly
def opening_times(meeting: Meeting, priors: Sequence[ShippingPrior]) -> list[Array]:
    """On each path, for each prior. They differ only in how the evidence comes."""
    backlog = replace(BacklogForecast.of(meeting.judgement.posterior), prior=priors[0])
    probits = GateOpening(meeting.judgement, backlog).probits(WhatIf())
    gates = (GateOpening(meeting.judgement, replace(backlog, prior=prior)) for prior in priors)
    return [gate.crossings(probits) for gate in gates]


def gate_figures(meeting: Meeting, times: Array) -> list[float]:
    """The loss, and the time for each chance of LEAST_KEPT.

    The loss is the Brier score of the odds, and a little more if the likely date was far out.
    """
    days = GATE_DAYS[meeting.rest >= GATE_DAYS]
    said = np.searchsorted(times, days, "right") / len(times)
    likely, plan = np.quantile(times, list(LEAST_KEPT), method="inverted_cdf")
    far_out = meeting.took < math.inf and not likely / 2 <= meeting.took <= 2 * likely
    return [np.mean((said - (meeting.took <= days)) ** 2) + FAR_OUT * far_out, likely, plan]


def _mean(meetings: Sequence[Meeting], figures: Array) -> Array:
    return equal_by_project([meeting.project for meeting in meetings]) @ figures


def _share_kept(meetings: Sequence[Meeting], promised: Array) -> float:
    """Of the times that the record reaches, those by which the gate had opened."""
    known = [(m, time) for m, time in zip(meetings, promised, strict=True) if time <= m.rest]
    kept = np.array([meeting.took <= time for meeting, time in known])
    return float(_mean([meeting for meeting, _ in known], kept)) if known else math.nan


def _gate_losses(meetings: Sequence[Meeting], figures: Array) -> Array:
    """For each candidate, from its `gate_figures` at each meeting."""
    losses, *times = figures.T
    shortfalls = (
        np.fmax([least - _share_kept(meetings, each) for each in promised], 0)
        for least, promised in zip(LEAST_KEPT.values(), times, strict=True)
    )
    return _mean(meetings, losses.T) + sum(shortfalls)


def learn_shipping(
    histories: Sequence[History], forecaster_without: Callable[[str], Forecaster]
) -> tuple[ShippingPrior | None, list[str]]:
    """The constants from all the projects, and the record with each left out in turn."""
    trackers = [(h.project, tracker) for h in histories if (tracker := tracker_of(h))]
    meetings = [
        m for p, tracker in trackers for m in meetings_of(p, tracker, forecaster_without(p))
    ]
    if len({meeting.project for meeting in meetings}) < 2:
        return None, ["ship date: too few projects have reports with fix dates"]
    names = np.array([project for project, _ in trackers])
    waits = np.array([likeliest_wait(tracker) for _, tracker in trackers])
    priors = {
        left_out: _with_waits(_UNLEARNED, names[names != left_out], waits[names != left_out])
        for left_out in (None, *set(names.tolist()))
    }

    def learn(values: dict, cases: list[Meeting], figures_of: Callable, losses: Callable) -> None:
        tried = _candidates(values)
        figures = np.array(
            [figures_of(m, [replace(priors[m.project], **each) for each in tried]) for m in cases]
        )
        for left_out, prior in priors.items():
            rows = [row for row, meeting in enumerate(cases) if meeting.project != left_out]
            best = np.argmin(losses([cases[row] for row in rows], figures[rows]))
            priors[left_out] = replace(prior, **tried[best])

    backlogs = list({meeting.judgement.study: meeting for meeting in meetings}.values())
    learn(
        PACES,
        backlogs,
        lambda m, ps: [backlog_scores(m, r).sum() for r in backlog_ranges(m, ps)],
        _mean,
    )
    learn(
        EVIDENCE,
        meetings,
        lambda m, ps: [gate_figures(m, t) for t in opening_times(m, ps)],
        _gate_losses,
    )
    return priors[None], [*_backlog_record(backlogs, priors), *_gate_record(meetings, priors)]


def _backlog_record(meetings: list[Meeting], priors: dict) -> Iterator[str]:
    ranges = np.array([backlog_ranges(m, [priors[m.project]])[0] for m in meetings])
    came = np.array([meeting.open_later for meeting in meetings])
    weights = equal_by_project([meeting.project for meeting in meetings])
    held = weights @ ((ranges[..., 0] <= came) & (came <= ranges[..., 2]))
    above = weights @ (came > ranges[..., 2])
    scores = weights @ list(map(backlog_scores, meetings, ranges))
    yield f"open faults: {len({m.project for m in meetings})} projects, {len(meetings)} looks"
    for days, *figures in zip(BACKLOG_DAYS, held, above, scores, strict=True):
        yield "  {} days ahead: held {:.0%}, more were open {:.0%}, score {:.2f}".format(
            days, *figures
        )


def _gate_record(meetings: list[Meeting], priors: dict) -> Iterator[str]:
    for gate in GATES:
        own = [meeting for meeting in meetings if meeting.gate == gate]
        if not own:
            continue
        paths = [opening_times(meeting, [priors[meeting.project]])[0] for meeting in own]
        likely, plan = np.quantile(paths, [0.5, 0.8], axis=1, method="inverted_cdf")
        took = np.array([meeting.took for meeting in own])
        close = ((likely / 2 <= took) & (took <= 2 * likely))[took < math.inf]
        opened = [meeting for meeting in own if meeting.took < math.inf]
        figures = _share_kept(own, likely), _share_kept(own, plan), _mean(opened, close)
        yield (
            "ship date, {} ({} looks): open by the likely date {:.0%}, by the date to plan on "
            "{:.0%}, within a factor of 2 {:.0%}".format(gate, len(own), *figures)
        )
