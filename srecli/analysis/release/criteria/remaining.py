"""--rc: fewer failures than the limit remain, of all severities or of some."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from srecli import wording
from srecli.analysis.prediction.model_prediction import ModelPrediction
from srecli.analysis.release.criteria.base import ModelledCriterion
from srecli.analysis.release.criteria.severity_limits import limits_on, named_levels
from srecli.analysis.release.later_data import LaterData
from srecli.data.durations import length_of
from srecli.data.failures import Array, FailureData
from srecli.data.units import split_duration
from srecli.forecast.figures import Range, remaining_range
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.readiness import Condition
from srecli.forecast.severity import FewerOfEach, SeverityShares
from srecli.forecast.shipping_prior import Gate
from srecli.options import Duration
from srecli.questions import USUAL_RC, Criteria


@dataclass(frozen=True, kw_only=True, eq=False)
class RemainingFailures(ModelledCriterion):
    """The failures not yet found, and the faults found and not yet fixed."""

    name, label = "remaining", "remaining failures"
    quantity, bound = "count", "under"
    needs_history = True
    option = "rc"

    life: float
    """The operation over which failures are counted; inf for ever."""
    life_in_words: str
    shares: SeverityShares

    @classmethod
    def from_options(cls, options: Criteria, data: FailureData) -> list[Self]:
        """The first is for all severities. It is there, though not required, if only some count."""
        rc = options.rc if options.field is None else ()
        limits = limits_on(data, rc, "--rc")
        if not limits and (options.limits_remaining or options.limits_mission):
            limits = {None: USUAL_RC}
        named = named_levels(data, rc, "--rc")
        life = math.inf if options.life is None else length_of(options.life, data, "--life")
        faults, shares = None if options.ignore_open else data.faults, SeverityShares.of(data)
        return [
            cls(
                data=data,
                limit=limit,
                required=options.limits_remaining and levels in limits,
                severities=levels,
                named=named.get(levels),
                counts_open_faults=not options.ignore_open,
                open_faults=faults.open_count(levels) if faults else 0.0,
                compression=options.compression,
                life=life,
                life_in_words=_in_words(options.life, life, data),
                shares=shares,
            )
            for levels, limit in ({None: math.nan} | limits).items()
        ]

    @property
    def title(self) -> str:
        if self.needs_a_total:
            return super().title
        life = self.life_in_words
        return f"In {life}, {self.severity_name}" if self.severities else f"Failures in {life}"

    @property
    def span(self) -> float:
        return self.life / self.compression

    @property
    def needs_a_total(self) -> bool:
        return math.isinf(self.life)

    @property
    def measured_as(self) -> Gate:
        return "for ever" if self.needs_a_total else "life"

    def by_forecast(self, posterior: PosteriorPaths, level: float, after: float = 0.0) -> Range:
        life = self.life / self.compression
        whole = remaining_range(posterior, level, life, after)
        if self.severities is None:
            return whole
        chances = (1 - level) / 2, 0.5, (1 + level) / 2
        own = self.shares.quantiles(self.severities, posterior.failures_in(life, after), chances)
        unbounded = np.isinf([whole.low, whole.median, whole.high])
        return Range.of(*np.where(unbounded, np.inf, own).tolist())

    def condition(self, open_faults: float = 0.0) -> Condition:
        limits = ((self.severities, self.limit - open_faults),)
        return FewerOfEach(limits, self.shares, self.life / self.compression)

    def is_refuted_by(self, later: LaterData) -> bool:
        came = later.failures_in(self.life / self.compression, self.severities)
        return came + self.open_faults >= self.limit

    def remark(self, value: float, prediction: ModelPrediction) -> str | None:
        return "the remaining failures are unbounded" if math.isinf(value) else None

    def by_model(self, prediction: ModelPrediction, after: Array | float = 0.0) -> Array:
        share = self.shares.mean(self.severities)
        if self.needs_a_total:
            return share * prediction.remaining(after)
        return share * prediction.expected_failures(self.life, after)

    def met_by_model(self, prediction: ModelPrediction, after: Array) -> Array:
        return self.by_model(prediction, after) < self.limit

    def risk(self, value: float) -> float:
        return value / self.limit - 1


def _in_words(given: Duration | None, life: float, data: FailureData) -> str:
    """A life with a unit stays as it was given: 1 year, and not 261 working days."""
    if given is not None and split_duration(given, "--life")[1]:
        return wording.duration(*split_duration(given, "--life"))
    return wording.time(life, data, 3)
