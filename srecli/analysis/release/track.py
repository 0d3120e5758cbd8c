"""The result of `track`: what `decide` would have said at each look, and the surprises."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass, replace

from srecli import wording
from srecli.analysis.on_demand import on_demand
from srecli.analysis.prediction.field import Field
from srecli.analysis.release.assessment import CriterionForecast, CriterionResult
from srecli.analysis.release.decision import Decision
from srecli.analysis.release.levers import Lever
from srecli.analysis.release.looks import (
    MOST_LOOKS,
    SURPRISE_LEVEL,
    look_times,
    too_many_looks,
    usual_step,
)
from srecli.analysis.release.promise import Promise
from srecli.analysis.release.ship import Deadline, Ship, ShipForecast, deadline_of
from srecli.analysis.release.verdict import Judgement
from srecli.data.cuts import span
from srecli.data.doubts import Doubt
from srecli.data.durations import length_of, today
from srecli.data.failures import FailureData
from srecli.data.faults import OpenFault
from srecli.data.result import Result, internal
from srecli.errors import InputError
from srecli.forecast.backlog import WhatIf
from srecli.forecast.figures import Range, Ready, has_a_date, ready_of
from srecli.forecast.posterior import Likeness, PosteriorPaths
from srecli.models.numerics import quietly
from srecli.options import Duration
from srecli.progress import tracked
from srecli.ranking.study import fitted_together

_RECENT_STEPS = 4
"""One look's date can jump by a month, so its course is told over this many."""
_LOOKS_A_BATCH = 16


@dataclass(frozen=True, kw_only=True)
class Look:
    time: float
    date: datetime.date | None
    failures: float
    verdict: str
    chance: float
    remaining: CriterionForecast
    ready: Ready
    """This and `ship` are the further test time from this look."""
    found: float
    """Since the look before or, at the first look, since the start."""
    expected: Range | None
    """What the look before forecast for `found`."""
    unsurprising: Range | None
    """The same at 95%, whatever the level. Outside it, `found` is a surprise."""
    surprise: str | None
    open_faults: float | None
    thin: bool
    """Too few failures, or at too few times, to tell what remains or when it will be ready."""
    like: Likeness | None
    data: FailureData = internal()
    shipping: ShipForecast = internal()
    last: Decision = internal()

    @on_demand
    def ship(self) -> Ship:
        return self.shipping.ship

    @on_demand
    def deadline(self) -> Deadline | None:
        """It stays where it is, however it was given, while the looks draw near."""
        due = self.last.deadline
        if due is None or self.shipping.is_latest:
            return due
        return deadline_of(due.date or self.last.data.end + due.time - self.time, self.shipping)

    @property
    def cannot_tell(self) -> bool:
        """Whether it has too little to go by for the kind of date that the last look gives."""
        judgement = self.shipping.judgement
        is_unproven = self.last.shipping.trusted and not self.shipping.trusted
        return bool(judgement.lacks_history or judgement.why_no_date or is_unproven)

    @property
    def to_go(self) -> float:
        """The likely time or, where the last look's odds are not trusted, that on the trend."""
        return self.shipping.time_named(self.last.shipping.trusted)

    @property
    def has_a_date(self) -> bool:
        return not self.cannot_tell and has_a_date(self.to_go, self.data)


@dataclass(frozen=True, kw_only=True)
class Track(Result):
    verdict: str
    """That of the last look."""
    needed_chance: float
    level: float
    every: float
    """The usual test time between two looks."""
    criteria: tuple[CriterionResult, ...]
    """These, what follows down to the deadline, and what is on demand are the last look's."""
    doubts: tuple[Doubt, ...]
    open: tuple[OpenFault, ...]
    accepted: tuple[OpenFault, ...]
    promise: Promise
    deadline: Deadline | None
    history: str
    looks: tuple[Look, ...]
    decision: Decision = internal()
    """The last look in full."""
    left_out: int = internal()
    """The early looks that were not wanted."""

    @on_demand
    def ship(self) -> Ship:
        return self.decision.ship

    @on_demand
    def levers(self) -> tuple[Lever, ...]:
        return self.decision.levers

    @on_demand
    def field(self) -> Field | None:
        return self.decision.field

    @property
    def closing_in(self) -> tuple[Look, float] | None:
        """A look of some weeks ago, and how far the ship date has slipped for each day since."""
        now = self.looks[-1]
        recent = [look for look in self.looks[-1 - _RECENT_STEPS : -2] if look.has_a_date]
        if not (recent and now.has_a_date and now.to_go):
            return None
        passed = now.time - recent[0].time
        return recent[0], (passed + now.to_go - recent[0].to_go) / passed


@quietly
def track_of(decision: Decision, every: Duration | None = None, latest: int | None = None) -> Track:
    """The looks that led up to a decision, or only the `latest` of them."""
    data = decision.data
    step = usual_step(data) if every is None else every
    times = look_times(data, step)
    left_out = max(len(times) + 1 - latest, 0) if latest else 0
    if len(times) - left_out >= MOST_LOOKS:
        raise too_many_looks()
    before = None
    if left_out:
        before = decision.judgement.forecaster.posterior_of(span(data, until=times[left_out - 1]))
    looks, refusals = [], []
    for judgement in _judgements(decision.judgement, times[left_out:]):
        if isinstance(judgement, InputError):
            refusals.append(judgement)
            continue
        looks.append(_look(judgement, before, decision))
        before = judgement.posterior
    return Track(
        data=data,
        warnings=decision.warnings + _refused(refusals),
        verdict=decision.verdict,
        needed_chance=decision.needed_chance,
        level=decision.level,
        every=length_of(step, data, "--every"),
        criteria=decision.criteria,
        doubts=decision.doubts,
        open=decision.open,
        accepted=decision.accepted,
        promise=decision.promise,
        deadline=decision.deadline,
        history=decision.history,
        looks=tuple(looks),
        decision=decision,
        left_out=left_out,
    )


def _judgements(now: Judgement, times: list[float]) -> Iterator[Judgement | InputError]:
    """Each look, and then the present. A batch of looks shares the work of fitting."""
    batch: list[Judgement | InputError] = []
    for done in tracked(range(len(times)), "Judging each look"):
        if not batch:
            batch = [_then(now, time) for time in times[done : done + _LOOKS_A_BATCH]]
            judged = (each for each in batch if isinstance(each, Judgement))
            fitted_together([each.study for each in judged if each.asks_the_models])
        yield batch.pop(0)
    yield now


def _then(now: Judgement, time: float) -> Judgement | InputError:
    """An option such as --s or --rc 2x may suit the whole history, and not its beginning."""
    try:
        then = now.on(span(now.study.data, until=time))
        _ = then.done
    except InputError as error:
        return error
    return then


def _refused(errors: list[InputError]) -> tuple[str, ...]:
    if not errors:
        return ()
    return (f"{wording.counted(len(errors), 'early look')} left out: then {errors[0].cause}.",)


def _look(judgement: Judgement, before: PosteriorPaths | None, last: Decision) -> Look:
    data, level = judgement.study.data, judgement.criteria.level
    is_last = judgement is last.judgement
    # A what-if is about the days to come, and would rewrite what was said at an earlier look.
    shipping = last.shipping if is_last else ShipForecast(judgement, WhatIf(), is_latest=False)
    look = Look(
        time=data.end,
        date=today(data),
        failures=data.failures,
        verdict=judgement.verdict,
        chance=judgement.chance,
        remaining=CriterionResult.of(judgement.done.main_count, judgement).forecast,
        ready=ready_of(judgement.readiness, level),
        found=data.failures,
        expected=None,
        unsurprising=None,
        surprise=None,
        open_faults=data.open_faults,
        thin=judgement.thin,
        like=judgement.posterior.likeness,
        data=data,
        shipping=shipping,
        last=last,
    )
    if before is None:
        return look
    found = round(data.failures - before.data.failures, 9)
    coming = before.failures_in(data.end - before.data.end)
    usual = Range.of(*coming.central(SURPRISE_LEVEL))
    return replace(
        look,
        found=found,
        expected=Range.of(*coming.central(level)),
        unsurprising=usual,
        surprise="more" if found > usual.high else "fewer" if found < usual.low else None,
    )
