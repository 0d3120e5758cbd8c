"""The result of `decide`: the verdict and its chance, and on demand all that follows from them."""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from srecli.analysis.growth.change_point import ChangePoint, find_change_point
from srecli.analysis.growth.trend import direction
from srecli.analysis.on_demand import on_demand
from srecli.analysis.prediction.field import Field, field_of
from srecli.analysis.prediction.fixing import fixing_notes, what_if_of
from srecli.analysis.prediction.model_prediction import prediction_of
from srecli.analysis.release.assessment import CriterionResult, open_reports, results_of
from srecli.analysis.release.criteria.base import Criterion, ModelledCriterion
from srecli.analysis.release.criteria.mission import TimeToNextFailure
from srecli.analysis.release.criteria.reliability import MissionReliability
from srecli.analysis.release.futures import Future
from srecli.analysis.release.levers import Lever, levers_of
from srecli.analysis.release.promise import Promise
from srecli.analysis.release.reasons import reasons_for
from srecli.analysis.release.released_keys import ReleasedKeys, released_keys
from srecli.analysis.release.ship import (
    Deadline,
    Ship,
    ShipForecast,
    deadline_of,
    with_what_it_takes,
)
from srecli.analysis.release.verdict import Judgement
from srecli.data.doubts import Doubt
from srecli.data.failures import FailureData
from srecli.data.faults import OpenFault
from srecli.data.releases import with_earlier
from srecli.data.result import Result, internal
from srecli.forecast.caveats import WITH_A_REMEDY, caveats
from srecli.forecast.figures import (
    Forecast,
    Range,
    Ready,
    far_horizon_warnings,
    forecast_of,
    ready_of,
)
from srecli.forecast.forecaster import Forecaster
from srecli.forecast.posterior import Likeness
from srecli.models.numerics import quietly
from srecli.options import Moment
from srecli.questions import Criteria, Modelling, WhatIfOptions
from srecli.ranking.order import Ranking
from srecli.ranking.study import Study

if TYPE_CHECKING:
    from srecli.analysis.records.since import Since
    from srecli.formats.record import Provenance, Snapshot

FURTHER_TEST = 0.5
"""`forecast` looks ahead by this share of the test time so far."""


@dataclass(frozen=True, kw_only=True)
class Decision(Result):
    verdict: str
    chance: float
    """That every required criterion is truly met. NaN where no rule was given."""
    needed_chance: float
    doubts: tuple[Doubt, ...]
    uncorrected_faults: float | None
    """Found but not yet fixed, where the data records fixes. Known issues are left out."""
    promise: Promise
    deadline: Deadline | None
    like: Likeness | None
    history: str
    life: float | None
    ignore_open: bool
    level: float
    confidence: float | None
    compression: float
    judgement: Judgement = internal()
    shipping: ShipForecast = internal()
    product: str | None = None
    build: str | None = None
    note: str | None = None
    since: "Since | None" = None
    asked: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)
    """The keywords of `srecli.decide`."""

    @on_demand
    def ship(self) -> Ship:
        return self.shipping.ship

    @on_demand
    def levers(self) -> tuple[Lever, ...]:
        return levers_of(self.shipping)

    @on_demand
    def chance_once_fixed(self) -> float:
        return self.judgement.chance_once_fixed

    @on_demand
    def reasons(self) -> tuple[str, ...]:
        return tuple(reasons_for(self.judgement))

    @on_demand
    def criteria(self) -> tuple[CriterionResult, ...]:
        """The required ones, those for the whole product first."""
        return results_of(self.judgement)

    @on_demand
    def open(self) -> tuple[OpenFault, ...]:
        """The reports that have no fix, the worst and then the oldest first."""
        return open_reports(self.judgement)

    @on_demand
    def accepted(self) -> tuple[OpenFault, ...]:
        """The known issues that have no fix, in the same order."""
        return self.data.faults.accepted_reports() if self.data.faults else ()

    @on_demand
    def remaining(self) -> ReleasedKeys:
        return released_keys(self.result_on(self.judgement.done.remaining))

    @on_demand
    def mission(self) -> ReleasedKeys:
        return released_keys(self.result_on(self.judgement.done.mission))

    @on_demand
    def reliability(self) -> ReleasedKeys | None:
        criteria = self.judgement.done.of_kind(MissionReliability)
        return released_keys(self.result_on(criteria[0])) if criteria else None

    @on_demand
    def ready(self) -> Ready:
        """The further test time until the criteria truly hold, with the open faults fixed."""
        return ready_of(self.judgement.readiness, self.level)

    @on_demand
    def additional_test_time(self) -> float | None:
        """On HOLD, until the chance needed. On INCONCLUSIVE, the failure-free time to settle it."""
        return further_testing(self.judgement)

    @on_demand
    def target_date(self) -> datetime.date | None:
        """The day on which that further testing ends, where the data has dates."""
        return self.shipping.date_after(self.additional_test_time)

    @on_demand
    def operational_quality(self) -> float | None:
        """The share of all failures that have been found, by the middle model."""
        if not (model := self.result_on(self.judgement.done.remaining).model):
            return None
        prediction = prediction_of(self.study, model, self.compression)
        found, left = self.data.failures, float(prediction.remaining()[0])
        return found / (found + left) if math.isfinite(left) else None

    @on_demand
    def forecast(self) -> Forecast:
        tm = self.judgement.done.tm
        horizon, mission = FURTHER_TEST * self.data.total_time, tm and tm / self.compression
        return forecast_of(self.judgement.posterior, horizon, self.level, mission=mission)

    @on_demand
    def field(self) -> Field | None:
        return field_of(self.data, self.judgement.criteria.field, self.level)

    @on_demand
    def trend(self) -> str:
        return direction(self.laplace)

    @on_demand
    def laplace(self) -> float:
        return self.judgement.laplace

    @on_demand
    def change_point(self) -> ChangePoint | None:
        return find_change_point(self.data)

    @on_demand
    def model_warnings(self) -> tuple[str, ...]:
        """Those of the ranking. The forecast does not rest on the models."""
        own = self.data.origin.warnings
        return tuple(each for each in self.ranking.warnings if each not in own)

    @cached_property
    def remarks(self) -> tuple[str, ...]:
        """Those of the warnings that ask nothing of the reader, and so belong with the evidence."""
        judgement = self.judgement
        idle = [doubt for doubt in judgement.doubts.notes if doubt.withholds]
        if idle:  # A doubt that would stop the promise is worth settling now.
            stopping = {doubt.kind for doubt in self.promise.doubts}
            idle = [doubt for doubt in idle if doubt.kind not in stopping]
        remarks = [w for w in self.warnings if any(w.startswith(doubt.message) for doubt in idle)]
        # That the forecast may be too hopeful matters only where it gives hope.
        if not self.chance >= 0.5:
            remarks += [each for each in _caveats(judgement) if each not in WITH_A_REMEDY]
        return *remarks, *_fixing_notes(self.shipping)

    @property
    def remainder(self) -> Range:
        """The failures that the first limit on them counts or, without one, all that remain."""
        done = self.judgement.done
        limited = (each for each in done.required if each.option == "rc")
        return self.result_on(next(limited, done.main_count)).forecast

    def result_on(self, criterion: Criterion) -> CriterionResult:
        """Also for one that is not required."""
        own = (result for result in self.criteria if result.criterion is criterion)
        return next(own, None) or CriterionResult.of(criterion, self.judgement)

    @on_demand
    def provenance(self) -> "Provenance":
        from srecli.analysis.records.provenance import provenance_of

        return provenance_of(self.data, self.asked)

    def snapshot(self) -> "Snapshot":
        from srecli.analysis.records.snapshot import snapshot_of

        return snapshot_of(self)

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
def decide(
    data: FailureData,
    criteria: Criteria,
    modelling: Modelling,
    deadline: Moment | None = None,
    like: Sequence[FailureData] = (),
    scenario: WhatIfOptions | None = None,
) -> Decision:
    data = with_earlier(data, like)
    forecaster = Forecaster.helped_by(data.origin.earlier, data)
    judgement = Judgement(Study(data, **vars(modelling)), criteria, modelling, forecaster)
    shipping = ShipForecast(judgement, what_if_of(scenario or WhatIfOptions(), data))
    due = (
        None if deadline is None else with_what_it_takes(deadline_of(deadline, shipping), shipping)
    )
    return Decision(
        data=data,
        warnings=judgement.doubts.among(data.origin.warnings)
        + _fixing_notes(shipping)
        + _caveats(judgement),
        verdict=judgement.verdict,
        chance=judgement.chance,
        needed_chance=criteria.needed_chance,
        doubts=judgement.doubts.standing,
        uncorrected_faults=data.open_faults,
        promise=Promise(judgement),
        deadline=due,
        like=judgement.posterior.likeness,
        history=data.origin.history,
        life=None if criteria.life is None else judgement.done.remaining.life,
        ignore_open=criteria.ignore_open,
        level=criteria.level,
        confidence=criteria.confidence,
        compression=criteria.compression,
        judgement=judgement,
        shipping=shipping,
    )


def further_testing(judgement: Judgement) -> float | None:
    if not judgement.has_rule or judgement.why_no_date:
        return None
    if judgement.verdict != "INCONCLUSIVE":
        return judgement.readiness.time_for(judgement.criteria.needed_chance)
    if judgement.lacks_history or judgement.doubts.standing:
        return None
    return Future.silent(judgement).opening()


def _fixing_notes(shipping: ShipForecast) -> tuple[str, ...]:
    if not shipping.judgement.done.waits_for_fixes:
        return ()
    return tuple(fixing_notes(shipping.backlog, shipping.what_if))


def _caveats(judgement: Judgement) -> tuple[str, ...]:
    data, done = judgement.data, judgement.done
    modelled = [each for each in done.required if isinstance(each, ModelledCriterion)]
    if not modelled:
        return ()
    mission = (done.tm or 0) / judgement.criteria.compression
    return far_horizon_warnings(data, mission, "mission") + caveats(
        data,
        for_ever=any(each.needs_a_total for each in modelled),
        mission=any(isinstance(each, TimeToNextFailure | MissionReliability) for each in modelled),
        rising=direction(judgement.laplace) == "decay",
        hopeful=judgement.chance >= 0.5,
    )
