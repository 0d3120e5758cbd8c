"""Learn the constants of the backlog forecast and the ship date, and measure their record.

The forecasts of each meeting (see meetings.py) are held against the open faults and the gate that
followed.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np
from histories import History, equal_by_project
from learn_prior import SEED
from meetings import BACKLOG_DAYS, WITH_A_LIFE, Meeting, meetings_of, tracker_of
from simulated_histories import textbook_histories

from srecli.analysis.release.backtest import interval_score
from srecli.analysis.release.gate_opening import GateOpening
from srecli.data.cuts import span
from srecli.data.failures import Array, FailureData
from srecli.forecast.backlog import BacklogForecast, WhatIf
from srecli.forecast.fixing import LOG_TAILS, LOG_WAITS, FixingRecord
from srecli.forecast.forecaster import Forecaster
from srecli.forecast.scenarios import LEVEL_LASTS
from srecli.forecast.shipping_prior import GateCorrection, ShippingPrior
from srecli.models.numerics import quietly

LEVEL = 0.9
PACES = {
    "pace_spread": (0.3, 0.5, 0.7),
    "pace_memory": (10.0, 40.0),
    "clearing_days": (400.0, 800.0, 1600.0),
}
EVIDENCE = {
    "learning_rate": (0.7,),
    "lenience": (0.0, 0.2, 0.4, 0.6),
    "late_strictness": (0.0, 0.1, 0.2),
    "small_strictness": (0.0, 0.3, 0.6),
    "volatility": (1.4, 1.7, 2.0),
}
BY_THE_CALENDAR = {"release": {"yearly_lenience": (0.0, 0.2, 0.4, 0.6)}}
"""The values that are tried. A finer search would only fit the noise of so few projects, and
another learning rate is made up for by the volatility."""
ONLY_MEASURED = {"industrial-release", WITH_A_LIFE}
"""The records of the two industrial projects stop while failures still come, and no constants suit
both them and the releases that were followed to their end. The gate shows how the dates hold for a
rule that they were not learned on."""
SCORED_SHARES = np.array([1 / 16, 1 / 8, 1 / 4, 1 / 2, 3 / 4, 1])
"""These shares of the rest of the record part it into the spans in which the gate may open."""
_LEAST_CHANCE = 0.005
"""Added to the chance of what happened, so that one surprise cannot decide."""
_TEXTBOOK_PROJECTS = 8
"""Simulated tests count as so many projects, about a sixth of the tests, as for the prior. A real
test ends when it goes quiet, so the real ones alone hardly show a gate that opens."""
_UNLEARNED = ShippingPrior(
    log_wait=(0, 1), log_tail=(0, 1), pace_spread=0, pace_memory=1, clearing_days=1, gates={}
)
Priors = dict[str | None, ShippingPrior]
"""For each project, those learned without it; for None, those from all."""


def learn_shipping(
    histories: Sequence[History], forecaster_without: Callable[[str], Forecaster], simulated: int
) -> tuple[ShippingPrior | None, list[str]]:
    """The constants from all the projects, and the record with each left out in turn."""
    made = [  # A quarter as many as for the prior, since each is replayed many times.
        replace(history, project=f"textbook {number % _TEXTBOOK_PROJECTS}")
        for number, history in enumerate(textbook_histories(simulated // 4, SEED))
    ]
    trackers = {history: tracker for history in histories if (tracker := tracker_of(history))}
    if len({history.project for history in trackers}) < 2:
        return None, ["ship date: too few projects have reports with fix dates"]
    meetings = [
        meeting
        for each in (*histories, *made)
        for meeting in meetings_of(each, trackers.get(each), forecaster_without(each.project))
    ]
    priors = _with_waits(trackers, {meeting.project for meeting in meetings})
    tracked = {m.judgement.study: m for m in meetings if m.whole in trackers.values()}
    backlogs = list(tracked.values())
    priors = _with_gates(_with_paces(priors, backlogs), meetings)
    return priors[None], [*_backlog_record(backlogs, priors), *_gate_record(meetings, priors)]


def likeliest_wait(tracker: FailureData) -> tuple[float, float]:
    """The mean log of the Lomax scale and shape, by the likelihood of its first year."""
    data = span(tracker, until=min(tracker.end, 364))
    weights = FixingRecord.of(data, data.faults).posterior(np.zeros((1, 1)), 1.0)
    return float(weights.sum(axis=1) @ LOG_WAITS), float(weights.sum(axis=0) @ LOG_TAILS)


def _with_waits(trackers: dict[History, FailureData], projects: set[str]) -> Priors:
    names = np.array([history.project for history in trackers])
    waits, priors = np.array([likeliest_wait(tracker) for tracker in trackers.values()]), {}
    for left_out in (None, *projects):
        weights, own = equal_by_project(names[names != left_out]), waits[names != left_out]
        means = weights @ own
        spreads = np.maximum(np.sqrt(weights @ (own - means) ** 2), 0.3)
        wait, tail = map(tuple, np.column_stack([means, spreads]).round(2).tolist())
        priors[left_out] = replace(_UNLEARNED, log_wait=wait, log_tail=tail)
    return priors


def _with_paces(priors: Priors, meetings: Sequence[Meeting]) -> Priors:
    def losses(meeting: Meeting) -> list[float]:
        own = [replace(priors[meeting.project], **each) for each in tried]
        return backlog_scores(meeting, backlog_ranges(meeting, own)).sum(axis=1).tolist()

    tried = _candidates(PACES)
    table = np.array([losses(meeting) for meeting in meetings])
    return {
        left_out: replace(prior, **tried[_best(meetings, table, left_out)])
        for left_out, prior in priors.items()
    }


def _with_gates(priors: Priors, meetings: Sequence[Meeting]) -> Priors:
    """A kind of history of which there is none takes what suits all the others."""
    teaching = [each for each in meetings if ONLY_MEASURED.isdisjoint({each.group, each.gate})]
    gates: dict[str | None, dict[str, GateCorrection]] = {left_out: {} for left_out in priors}
    for kind in LEVEL_LASTS:
        own = [m for m in teaching if m.judgement.data.origin.history == kind] or teaching
        values = EVIDENCE | BY_THE_CALENDAR.get(kind, {})
        tried = [GateCorrection(**each) for each in _candidates(values)]
        table = np.array(
            [[gate_loss(m, t) for t in opening_times(m, priors[m.project], tried)] for m in own]
        )
        for left_out, learned in gates.items():
            learned[kind] = tried[_best(own, table, left_out)]
    return {left_out: replace(prior, gates=gates[left_out]) for left_out, prior in priors.items()}


def _candidates(values: dict[str, tuple[float, ...]]) -> list[dict[str, float]]:
    return [dict(zip(values, each, strict=True)) for each in product(*values.values())]


def _best(meetings: Sequence[Meeting], losses: Array, left_out: str | None) -> int:
    """The candidate (a column) that loses least in the other projects' meetings (the rows)."""
    rows = [row for row, meeting in enumerate(meetings) if meeting.project != left_out]
    return int(np.argmin(_mean([meetings[row] for row in rows], losses[rows])))


def _mean(meetings: Sequence[Meeting], figures: Array) -> Array:
    return equal_by_project([meeting.project for meeting in meetings]) @ figures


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
    """For each prior and each of BACKLOG_DAYS."""
    came = meeting.open_later
    return np.array(
        [
            [interval_score(r[0], r[2], count, LEVEL) for r, count in zip(own, came, strict=True)]
            for own in ranges
        ]
    )


@quietly
def opening_times(
    meeting: Meeting, prior: ShippingPrior, corrections: Sequence[GateCorrection]
) -> list[Array]:
    """On each path, for each correction."""
    backlog = replace(BacklogForecast.of(meeting.judgement.posterior), prior=prior)
    gate = GateOpening(meeting.judgement, backlog)
    probits = gate.probits(WhatIf())
    return [gate.crossings(probits, correction) for correction in corrections]


def gate_loss(meeting: Meeting, times: Array) -> float:
    """Minus the log of the chance given to the span in which it opened, or to its staying shut."""
    edges = meeting.rest * SCORED_SHARES
    said = np.diff(np.searchsorted(times, edges, "right") / len(times), prepend=0, append=1)
    return -math.log(said[np.searchsorted(edges, meeting.took)] + _LEAST_CHANCE)


def _backlog_record(meetings: list[Meeting], priors: Priors) -> Iterator[str]:
    ranges = np.array([backlog_ranges(m, [priors[m.project]])[0] for m in meetings])
    came = np.array([meeting.open_later for meeting in meetings])
    held = _mean(meetings, (ranges[..., 0] <= came) & (came <= ranges[..., 2]))
    above = _mean(meetings, came > ranges[..., 2])
    scores = _mean(meetings, np.vstack([*map(backlog_scores, meetings, ranges[:, None])]))
    yield f"open faults: {len({m.project for m in meetings})} projects, {len(meetings)} looks"
    for days, *figures in zip(BACKLOG_DAYS, held, above, scores, strict=True):
        yield "  {} days ahead: held {:.0%}, more were open {:.0%}, score {:.2f}".format(
            days, *figures
        )


def _gate_record(meetings: list[Meeting], priors: Priors) -> Iterator[str]:
    yield "ship date: with projects weighed equally (with looks weighed equally, of so many)"
    for group, gate in sorted({(meeting.group, meeting.gate) for meeting in meetings}):
        own = [meeting for meeting in meetings if (meeting.group, meeting.gate) == (group, gate)]
        paths = [_unseen_times(meeting, priors[meeting.project]) for meeting in own]
        likely, plan = np.quantile(paths, [0.5, 0.8], axis=1, method="inverted_cdf")
        took, rest = np.array([(meeting.took, meeting.rest) for meeting in own]).T
        close = (likely / 2 <= took) & (took <= 2 * likely)
        yield f"  {group}, {gate}: {len({m.project for m in own})} projects, {len(own)} looks"
        yield f"    open by the likely date {_share(own, took <= likely, likely <= rest)}"
        yield f"    by the date to plan on {_share(own, took <= plan, plan <= rest)}"
        yield f"    within a factor of 2 {_share(own, close, took < math.inf)}"


def _unseen_times(meeting: Meeting, prior: ShippingPrior) -> Array:
    correction = prior.gates[meeting.judgement.data.origin.history]
    return opening_times(meeting, prior, [correction])[0]


def _share(meetings: Sequence[Meeting], hits: Array, known: Array) -> str:
    """Among the meetings whose outcome the record shows."""
    if not known.any():
        return "never known"
    by_project = _mean([meetings[row] for row in np.flatnonzero(known)], hits[known])
    return f"{by_project:.0%} ({hits[known].mean():.0%} of {known.sum()})"
