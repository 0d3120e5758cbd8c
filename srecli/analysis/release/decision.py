"""The result of `decide`: the verdict, its chance and reasons, and the further testing needed."""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from srecli.analysis.growth.change_point import ChangePoint, find_change_point
from srecli.analysis.growth.trend import direction
from srecli.analysis.on_demand import on_demand
from srecli.analysis.prediction.fixing import fixing_notes, what_if_of
from srecli.analysis.prediction.model_prediction import prediction_of
from srecli.analysis.release.assessment import (
    Assessment,
    CriterionResult,
    assessment_of,
    forecast_on,
    open_reports,
    results_of,
)
from srecli.analysis.release.criteria.mission import TimeToNextFailure
from srecli.analysis.release.criteria.reliability import MissionReliability
from srecli.analysis.release.criteria.remaining import RemainingFailures
from srecli.analysis.release.deadline import Deadline, deadline_of, with_what_it_takes
from srecli.analysis.release.quiet_time_needed import quiet_time_needed
from srecli.analysis.release.reasons import reasons_for
from srecli.analysis.release.ship import Ship, ShipForecast
from srecli.analysis.release.verdict import Judgement
from srecli.data.doubts import Doubt
from srecli.data.durations import Moment
from srecli.data.failures import FailureData
from srecli.data.faults import OpenFault
from srecli.data.result import Result, internal
from srecli.forecast.caveats import caveats
from srecli.forecast.figures import (
    Forecast,
    Range,
    Ready,
    far_horizon_warnings,
    forecast_of,
    in_sight,
    ready_of,
)
from srecli.forecast.forecaster import Forecaster
from srecli.forecast.posterior import Likeness
from srecli.models.numerics import quietly
from srecli.questions import Criteria, Modelling, Scenario
from srecli.ranking.order import Ranking
from srecli.ranking.study import Study

if TYPE_CHECKING:
    from srecli.analysis.records.since import Since
    from srecli.formats.record import Provenance, Snapshot

FURTHER_TEST = 0.5
"""`forecast` looks ahead by this share of the test time so far."""


@dataclass(frozen=True, kw_only=True)
class Outcome(Result):
    """The part of a decision for which the models are ranked only if the verdict needs them."""

    verdict: str
    chance: float
    """That every required criterion is truly met."""
    needed_chance: float
    doubts: tuple[Doubt, ...]
    ship: Ship
    uncorrected_faults: float | None
    """Found but not yet fixed, where the data records fixes."""
    judgement: Judgement = internal()
    remainder: Range = internal()
    """The failures that the first limit on them counts or, without one, all that remain."""


@dataclass(frozen=True, kw_only=True)
class Decision(Outcome):
    chance_once_fixed: float
    reasons: tuple[str, ...]
    criteria: tuple[CriterionResult, ...]
    """The required ones, those for the whole product first."""
    open: tuple[OpenFault, ...]
    """The reports that have no fix, the worst and then the oldest first."""
    remaining: Assessment
    mission: Assessment
    reliability: Assessment | None
    ready: Ready
    """The further test time until the criteria truly hold, with the open faults fixed by then."""
    additional_test_time: float | None
    """On HOLD, until the chance needed. On INCONCLUSIVE, the failure-free time to settle it."""
    target_date: datetime.date | None
    """The day on which that further testing ends, where the data has dates."""
    deadline: Deadline | None
    operational_quality: float | None
    forecast: Forecast
    like: Likeness | None
    trend: str
    laplace: float
    change_point: ChangePoint | None
    history: str
    life: float | None
    ignore_open: bool
    level: float
    confidence: float | None
    compression: float
    product: str | None = None
    build: str | None = None
    note: str | None = None
    since: "Since | None" = None
    asked: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)
    """The keywords of `srecli.decide`."""

    @on_demand
    def provenance(self) -> "Provenance":
        from srecli.analysis.records.provenance import provenance_of

        return provenance_of(self.data, self.asked)

    def snapshot(self) -> "Snapshot":
        from srecli.analysis.records.snapshot import snapshot_of

        return snapshot_of(self.judgement, self.forecast.horizon)

    @property
    def study(self) -> Study:
        return self.judgement.study

    @property
    def ranking(self) -> Ranking:
        return self.judgement.ranking

    @property
    def life_in_words(self) -> str:
        return self.judgement.done.remaining.life_in_words


@quietly
def outcome_of(
    data: FailureData,
    criteria: Criteria,
    modelling: Modelling,
    like: Sequence[FailureData],
    scenario: Scenario,
) -> Outcome:
    study = Study(data, **vars(modelling))
    judgement = Judgement(study, criteria, modelling, Forecaster.helped_by(like, data))
    ship, done = ShipForecast(judgement, what_if_of(scenario, data)), judgement.done
    dates = ship.ship()
    return Outcome(
        data=data,
        warnings=judgement.doubts.among(data.origin.warnings)
        + tuple(fixing_notes(ship.backlog, ship.what_if) if done.waits_for_fixes else ())
        + far_horizon_warnings(data, (done.tm or 0) / criteria.compression, "mission")
        + _caveats(judgement, dates),
        verdict=judgement.verdict,
        chance=judgement.chance,
        needed_chance=criteria.needed_chance,
        doubts=judgement.doubts.standing,
        ship=dates,
        uncorrected_faults=data.open_faults,
        judgement=judgement,
        remainder=forecast_on(
            next(
                (each for each in done.of_kind(RemainingFailures) if each.required), done.remaining
            ),
            judgement,
        ),
    )


def _caveats(judgement: Judgement, ship: Ship) -> tuple[str, ...]:
    data, done = judgement.data, judgement.done
    remaining = [each for each in done.of_kind(RemainingFailures) if each.required]
    missions = *done.of_kind(TimeToNextFailure), *done.of_kind(MissionReliability)
    return caveats(
        data,
        for_ever=any(each.needs_a_total for each in remaining),
        mission=any(each.required for each in missions),
        rising=direction(judgement.laplace) == "decay",
        hopeful=judgement.chance >= 0.5,
        dated=in_sight(ship.median, data)
        and not judgement.lacks_history
        and judgement.readiness.chance_by(0.0) < judgement.criteria.needed_chance,
    )


@quietly
def decide(
    data: FailureData,
    criteria: Criteria,
    modelling: Modelling,
    deadline: Moment | None = None,
    like: Sequence[FailureData] = (),
    scenario: Scenario | None = None,
) -> Decision:
    outcome = outcome_of(data, criteria, modelling, like, scenario or Scenario())
    judgement, ship = outcome.judgement, outcome.ship.forecast
    study, done, posterior = judgement.study, judgement.done, judgement.posterior
    by_then = None if deadline is None else with_what_it_takes(deadline_of(deadline, ship), ship)
    reliability = [assessment_of(each, judgement) for each in done.of_kind(MissionReliability)]
    remaining, quality = assessment_of(done.remaining, judgement), None
    if remaining.model:
        prediction = prediction_of(study, remaining.model, criteria.compression)
        if math.isfinite(left := float(prediction.remaining()[0])):
            quality = data.failures / (data.failures + left)
    further = further_testing(judgement)
    warnings = outcome.warnings + tuple(
        each for each in judgement.ranking.warnings if each not in data.origin.warnings
    )
    return Decision(
        **vars(replace(outcome, warnings=warnings)),
        chance_once_fixed=judgement.readiness.chance_by(0.0),
        reasons=tuple(reasons_for(judgement)),
        criteria=results_of(judgement),
        open=open_reports(judgement),
        remaining=remaining,
        mission=assessment_of(done.mission, judgement),
        reliability=next(iter(reliability), None),
        ready=ready_of(judgement.readiness, criteria.level),
        additional_test_time=further,
        target_date=None if further is None else data.date_at(data.end + further),
        deadline=by_then,
        operational_quality=quality,
        forecast=_forecast(judgement),
        like=posterior.likeness,
        trend=direction(judgement.laplace),
        laplace=judgement.laplace,
        change_point=find_change_point(data),
        history=data.origin.history,
        life=None if criteria.life is None else done.remaining.life,
        ignore_open=criteria.ignore_open,
        level=criteria.level,
        confidence=criteria.confidence,
        compression=criteria.compression,
    )


def further_testing(judgement: Judgement) -> float | None:
    if judgement.verdict != "INCONCLUSIVE":
        return judgement.readiness.time_for(judgement.criteria.needed_chance)
    if judgement.lacks_history or judgement.doubts.standing:
        return None
    return quiet_time_needed(judgement)


def _forecast(judgement: Judgement) -> Forecast:
    posterior, done = judgement.posterior, judgement.done
    mission = done.tm and done.tm / done.options.compression
    horizon = FURTHER_TEST * posterior.data.total_time
    return forecast_of(posterior, horizon, done.options.level, mission=mission)
