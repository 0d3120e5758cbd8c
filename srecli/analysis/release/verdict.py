"""The verdict: one table of the models against the forecast's chance, and three rules."""

from dataclasses import dataclass, replace
from functools import cached_property

from srecli.analysis.release.assessment import opinion_on
from srecli.analysis.release.requirement import Measure, Requirement
from srecli.analysis.release.thin_history import is_thin
from srecli.data.failures import FailureData
from srecli.forecast.forecaster import Forecaster
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.readiness import Readiness
from srecli.questions import Criteria, Modelling
from srecli.ranking.order import Ranking, rank_models
from srecli.ranking.study import Study


def verdict_for(chance: float, needed: float, models_agree: bool) -> str:
    if chance >= needed:
        return "RELEASE" if models_agree else "INCONCLUSIVE"
    return "INCONCLUSIVE" if models_agree and chance >= 0.5 else "HOLD"


@dataclass(frozen=True, eq=False)
class Judgement:
    """The models are ranked only if the verdict, or the caller, needs them."""

    study: Study
    criteria: Criteria
    modelling: Modelling
    forecaster: Forecaster

    def on(self, data: FailureData) -> "Judgement":
        """The same question, put to other data."""
        return replace(self, study=Study(data, **vars(self.modelling)))

    @cached_property
    def need(self) -> Requirement:
        return Requirement.of(self.criteria, self.study.data)

    @cached_property
    def posterior(self) -> PosteriorPaths:
        return self.forecaster.posterior_of(self.study.data)

    @cached_property
    def readiness(self) -> Readiness:
        return self.need.readiness(self.posterior)

    @cached_property
    def chance(self) -> float:
        return self.need.chance(self.posterior)

    @cached_property
    def ranking(self) -> Ranking:
        return rank_models(self.study)

    @cached_property
    def thin(self) -> bool:
        return is_thin(self.study.data)

    @property
    def lacks_history(self) -> bool:
        return self.thin and self.need.remaining.required

    @cached_property
    def models_agree(self) -> bool:
        return all(map(self._met_by_models, self.need.required))

    @property
    def asks_the_models(self) -> bool:
        return self.chance >= 0.5

    @property
    def by_the_table(self) -> str:
        if not self.asks_the_models:
            return "HOLD"
        return verdict_for(self.chance, self.criteria.needed_chance, self.models_agree)

    @property
    def verdict(self) -> str:
        withheld = self.lacks_history or self.study.data.origin.doubts
        return "INCONCLUSIVE" if withheld and self.by_the_table == "RELEASE" else self.by_the_table

    def _met_by_models(self, measure: Measure) -> bool:
        if self.thin and measure is not self.need.remaining:
            return True
        opinion = opinion_on(measure, self.study, self.ranking.names, self.criteria.confidence)
        return opinion is not None and opinion.met
