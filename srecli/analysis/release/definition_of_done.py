"""A team's definition of done: a list of criteria, all of which must hold."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from srecli.analysis.release.criteria import CRITERIA
from srecli.analysis.release.criteria.base import Criterion, ModelledCriterion
from srecli.analysis.release.criteria.mission import TimeToNextFailure
from srecli.analysis.release.criteria.remaining import RemainingFailures
from srecli.data.failures import FailureData
from srecli.errors import blaming
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.readiness import Readiness, chance_now
from srecli.forecast.severity import joined
from srecli.models.numerics import quietly
from srecli.questions import Criteria

Kind = TypeVar("Kind", bound=Criterion)


@dataclass(frozen=True)
class DefinitionOfDone:
    options: Criteria
    criteria: tuple[Criterion, ...]
    """Those for the whole product first. Two are always there, whether required or not."""

    @classmethod
    def of(
        cls, options: Criteria, data: FailureData, held: Sequence[Criterion] = ()
    ) -> "DefinitionOfDone":
        """`held` are taken as they are, in place of those with the same keys."""
        with blaming(data.origin.source):
            made = {
                each.key: each for kind in CRITERIA for each in kind.from_options(options, data)
            }
        criteria = (made | {each.key: each for each in held}).values()
        return cls(options, tuple(sorted(criteria, key=lambda each: each.severities is not None)))

    def of_kind(self, kind: type[Kind]) -> list[Kind]:
        return [criterion for criterion in self.criteria if isinstance(criterion, kind)]

    @property
    def remaining(self) -> RemainingFailures:
        """The one for all severities."""
        return self.of_kind(RemainingFailures)[0]

    @property
    def main_count(self) -> Criterion:
        """What a plain --rc limits, whether or not one was given."""
        counts = [each for each in self.criteria if each.option == "rc" and not each.severities]
        return counts[-1]

    @property
    def mission(self) -> TimeToNextFailure:
        return self.of_kind(TimeToNextFailure)[0]

    @property
    def tm(self) -> float | None:
        return None if self.options.tm is None else self.mission.limit

    @property
    def required(self) -> list[Criterion]:
        return [criterion for criterion in self.criteria if criterion.required]

    @property
    def broken_limits(self) -> list[Criterion]:
        """The limits on the open faults that are not met."""
        limits = (each for each in self.required if each.quantity == "faults")
        return [each for each in limits if each.unknown_because or each.open_faults > each.limit]

    @property
    def unknown_because(self) -> str | None:
        return next(filter(None, (each.unknown_because for each in self.required)), None)

    @property
    def needs_history(self) -> bool:
        return any(criterion.needs_history for criterion in self.required)

    @property
    def rests_on_the_test(self) -> bool:
        """Whether the rule, or without one the promise, goes by the course of the test so far."""
        criteria = self.required or [self.main_count]
        return any(isinstance(criterion, ModelledCriterion) for criterion in criteria)

    @property
    def counts_open_faults(self) -> bool:
        return any(criterion.counts_open_faults for criterion in self.required)

    @property
    def waits_for_fixes(self) -> bool:
        """Whether any fault that is open now counts against a required criterion."""
        return any(criterion.open_faults for criterion in self.required)

    @quietly
    def chance(self, posterior: PosteriorPaths, among: Iterable[Criterion] | None = None) -> float:
        """That every required criterion, or each of some, is truly met. NaN if there is none."""
        criteria = self.required if among is None else among
        return chance_now(
            posterior, joined([each.condition(each.open_faults) for each in criteria])
        )

    def readiness(self, posterior: PosteriorPaths) -> Readiness:
        """The time until they truly hold, were every fault fixed at once."""
        return Readiness(posterior, joined([each.condition() for each in self.required]))
