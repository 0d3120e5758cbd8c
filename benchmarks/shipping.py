"""Learn the constants of the backlog forecast and the ship date, and measure their record.

The forecasts of each meeting (see meetings.py) are held against the open faults and the gate that
followed.
"""

import json
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, replace
from itertools import product
from pathlib import Path

import numpy as np
from histories import History, equal_by_project
from learn_weights import SEED
from meetings import BACKLOG_DAYS, INDUSTRIAL, SIMULATED, Meeting, meetings_of, tracker_of
from numpy.typing import ArrayLike
from simulated_histories import textbook_histories

from srecli.analysis.release.backtest import interval_score
from srecli.analysis.release.gate_opening import GateOpening
from srecli.analysis.release.ship import ShipForecast
from srecli.cli import parallel
from srecli.data.cuts import span
from srecli.data.failures import Array, FailureData
from srecli.forecast.backlog import BacklogForecast, WhatIf
from srecli.forecast.fixing import LOG_TAILS, LOG_WAITS, FixingRecord
from srecli.forecast.forecaster import Forecaster
from srecli.forecast.scenarios import LEVEL_LASTS
from srecli.forecast.shipping_prior import (
    FILE,
    LIKELY,
    PLAN,
    DateRecord,
    GateCorrection,
    ShippingPrior,
)
from srecli.models.numerics import quietly

PAGE = Path(__file__).parent.parent / "docs/trust/ship-date-record.md"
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
SCORED_SHARES = np.array([1 / 16, 1 / 8, 1 / 4, 1 / 2, 3 / 4, 1])
"""These shares of the rest of the record part it into the spans in which the gate may open."""
_LEAST_CHANCE = 0.005
"""Added to the chance of what happened, so that one surprise cannot decide."""
_TEXTBOOK_PROJECTS = 8
"""Simulated tests count as so many projects, about a sixth of the tests, as for the prior. A real
test ends when it goes quiet, so the real ones alone hardly show a gate that opens."""
_EVERY_THIRD = slice(None, None, 3)
"""The two dates that make no bet are slow, and are tried at these meetings."""
_UNLEARNED = ShippingPrior(
    log_wait=(0, 1), log_tail=(0, 1), pace_spread=0, pace_memory=1, clearing_days=1, gates={}
)
Priors = dict[str | None, ShippingPrior]
"""For each project, those learned without it; for None, those from all."""


def learn_shipping(
    histories: Sequence[History], forecaster_without: Callable[[str], Forecaster], simulated: int
) -> tuple[ShippingPrior | None, list[str]]:
    """The constants from all the projects, and the lines of their record, in Markdown."""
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
    tracked = {m.judgement.twin: m for m in meetings if m.whole in trackers.values()}
    backlogs = list(tracked.values())
    priors = _with_gates(_with_paces(priors, backlogs), meetings)
    groups: dict[tuple[str, ...], list[Meeting]] = {}
    for meeting in meetings:
        groups.setdefault((meeting.sort, meeting.source, str(meeting.gate)), []).append(meeting)
    bets = [_Bets(groups[key], priors) for key in sorted(groups)]
    records = (each.record() for each in bets if each.meetings[0].source != SIMULATED)
    learned = replace(priors[None], records=tuple(filter(None, records)))
    return learned, [*_bet_table(bets), *_two_dates_table(bets), *_backlog_table(backlogs, priors)]


def write(learned: ShippingPrior, record: Sequence[str], folder: Path, page: Path) -> None:
    """The page ends in the constants, so that a test can tell if either changes alone."""
    constants = json.dumps(asdict(learned), indent=2) + "\n"
    (folder / FILE.name).write_text(constants, encoding="utf-8")
    opening = (
        "# The ship date's measured record",
        "",
        "`python benchmarks/learn.py FOLDER` writes this page. [The ship date and the gate]"
        "(ship-date-and-gate.md#measured-record) says how to read it.",
    )
    closing = "", "## The constants", "", "```json", json.dumps(asdict(learned)), "```", ""
    page.write_text("\n".join([*opening, *record, *closing]), encoding="utf-8")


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
    teaching = list(filter(_teaches, meetings))
    gates: dict[str | None, dict[str, GateCorrection]] = {left_out: {} for left_out in priors}
    for kind in LEVEL_LASTS:
        own = [m for m in teaching if m.judgement.data.origin.history == kind] or teaching
        values = EVIDENCE | BY_THE_CALENDAR.get(kind, {})
        tried = [GateCorrection(**each) for each in _candidates(values)]
        table = _gate_losses_of(own, priors, tried)
        for left_out, learned in gates.items():
            learned[kind] = tried[_best(own, table, left_out)]
    return {left_out: replace(prior, gates=gates[left_out]) for left_out, prior in priors.items()}


def _gate_losses_of(meetings: list[Meeting], priors: Priors, tried: list[GateCorrection]) -> Array:
    return _for_each(meetings, lambda each: gate_losses(each, priors[each.project], tried))


def _for_each(meetings: Sequence[Meeting], figures: Callable[[Meeting], ArrayLike]) -> Array:
    """A row for each meeting, on every core."""
    places = range(len(meetings))
    return np.array(parallel.each(lambda place: figures(meetings[place]), places, heavy=True))


def _teaches(meeting: Meeting) -> bool:
    """The rest are only measured.

    The industrial releases, of two projects, stop while failures still come, and no constants suit
    both them and the others. A release's rule with a life shows how an unseen rule fares.
    """
    is_unseen_rule = meeting.sort == "release with fix dates" and meeting.gate == "life"
    return meeting.source != INDUSTRIAL and not is_unseen_rule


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


def _stand_in(meeting: Meeting, prior: ShippingPrior) -> GateOpening:
    backlog = replace(BacklogForecast.of(meeting.judgement.posterior), prior=prior)
    return GateOpening(meeting.judgement, backlog)


@quietly
def gate_losses(
    meeting: Meeting, prior: ShippingPrior, corrections: Sequence[GateCorrection]
) -> list[float]:
    gate = _stand_in(meeting, prior)
    probits = gate.probits(WhatIf())
    if not gate.smallness:  # Then those that differ only for small histories are worked out once.
        corrections = [replace(each, small_strictness=0.0) for each in corrections]
    losses = {each: gate_loss(meeting, gate.crossings(probits, each)) for each in set(corrections)}
    return [losses[each] for each in corrections]


def gate_loss(meeting: Meeting, times: Array) -> float:
    """Minus the log of the chance given to the span in which it opened, or to its staying shut."""
    edges = meeting.rest * SCORED_SHARES
    said = np.diff(np.searchsorted(times, edges, "right") / len(times), prepend=0, append=1)
    return -math.log(said[np.searchsorted(edges, meeting.took)] + _LEAST_CHANCE)


class _Bets:
    """The dates given at the meetings of one row of the record, each without its own project."""

    @quietly
    def __init__(self, meetings: list[Meeting], priors: Priors) -> None:
        self.meetings = meetings
        paths = _for_each(
            meetings, lambda each: _stand_in(each, priors[each.project]).further_times(WhatIf())
        )
        self.likely, self.plan = np.quantile(paths, [LIKELY, PLAN], axis=1, method="inverted_cdf")
        self.took, self.rest = np.array([(each.took, each.rest) for each in meetings]).T

    @property
    def names(self) -> str:
        first = self.meetings[0]
        return f"{', '.join(filter(None, [first.sort, first.source]))} | {first.gate}"

    def record(self) -> DateRecord | None:
        """None where no history went on long enough to tell."""
        likely, plan = ((self.took <= date)[date <= self.rest] for date in (self.likely, self.plan))
        if not len(plan):
            return None
        first, shares = self.meetings[0], (round(float(each.mean()), 2) for each in (likely, plan))
        return DateRecord(
            sort=first.sort,
            gate=first.gate,
            known=len(plan),
            likely=next(shares),
            plan=next(shares),
        )


def _heading(title: str, *columns: str) -> list[str]:
    return ["", f"## {title}", "", f"| {' | '.join(columns)} |", "|" + "---|" * len(columns)]


def _bet_table(bets: Sequence[_Bets]) -> Iterator[str]:
    dates = "open by the likely date", "by the date to plan on", "within a factor of 2"
    yield from _heading("Dates with odds", "history", "gate", "projects", *dates, "odds shown")
    for each in bets:
        own, took, record = each.meetings, each.took, each.record()
        shown = record and record.bears_out and own[0].source != SIMULATED
        cells = (
            str(len({meeting.project for meeting in own})),
            _share(own, took <= each.likely, each.likely <= each.rest),
            _share(own, took <= each.plan, each.plan <= each.rest),
            _share(own, _is_close(each.likely, took), took < math.inf),
            "yes" if shown else "no",
        )
        yield f"| {each.names} | {' | '.join(cells)} |"


def _two_dates(meeting: Meeting) -> tuple[float, float]:
    dates = ShipForecast(meeting.judgement, WhatIf(), is_latest=False)
    return dates.soonest, dates.on_trend


def _two_dates_table(bets: Sequence[_Bets]) -> Iterator[str]:
    dates = "no sooner than the soonest", "open by the date on the trend", "within a factor of 2"
    yield from _heading("The two dates without odds", "history", "gate", *dates)
    for each in bets:
        own, took, rest = (all_[_EVERY_THIRD] for all_ in (each.meetings, each.took, each.rest))
        soonest, on_trend = _for_each(own, _two_dates).T
        seen = np.array([meeting.seen_after for meeting in own])
        cells = (
            _share(own, seen >= soonest, (took < math.inf) & (soonest < math.inf)),
            _share(own, took <= on_trend, on_trend <= rest),
            _share(own, _is_close(on_trend, took), (took < math.inf) & (on_trend < math.inf)),
        )
        yield f"| {each.names} | {' | '.join(cells)} |"


def _backlog_table(meetings: list[Meeting], priors: Priors) -> Iterator[str]:
    ranges = np.array([backlog_ranges(m, [priors[m.project]])[0] for m in meetings])
    came = np.array([meeting.open_later for meeting in meetings])
    held = _mean(meetings, (ranges[..., 0] <= came) & (came <= ranges[..., 2]))
    above = _mean(meetings, came > ranges[..., 2])
    scores = _mean(meetings, np.vstack([*map(backlog_scores, meetings, ranges[:, None])]))
    title = f"The open faults, at {len(meetings)} looks"
    yield from _heading(title, "days ahead", "the 90% range held", "more were open", "score")
    for figures in zip(BACKLOG_DAYS, held, above, scores, strict=True):
        yield "| {} | {:.0%} | {:.0%} | {:.2f} |".format(*figures)


def _is_close(said: Array, took: Array) -> Array:
    return (said / 2 <= took) & (took <= 2 * said)


def _share(meetings: Sequence[Meeting], hits: Array, known: Array) -> str:
    """Among the meetings whose outcome is known; in brackets, with projects weighed equally."""
    if not known.any():
        return "-"
    by_project = _mean([meetings[row] for row in np.flatnonzero(known)], hits[known])
    return f"{hits[known].mean():.0%} of {known.sum()} ({by_project:.0%})"
