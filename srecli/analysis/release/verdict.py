"""The verdict: one table of the models against the forecast's chance, and three rules."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from srecli.analysis.growth.trend import laplace_factor
from srecli.analysis.release.criteria.base import Criterion, ModelledCriterion
from srecli.analysis.release.definition_of_done import DefinitionOfDone
from srecli.analysis.release.doubts import Doubts, weigh_doubts
from srecli.analysis.release.model_panel import Opinion, opinion_on
from srecli.analysis.release.thin_history import is_thin
from srecli.data.cuts import with_quiet_time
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
    _opinions: dict[Criterion, Opinion | None] = field(default_factory=dict, init=False)

    def on(self, data: FailureData) -> "Judgement":
        """The same question, put to other data."""
        return replace(self, study=Study(data, **vars(self.modelling)))

    def after_quiet(self, time: float) -> "Judgement":
        """The same question, after so much further testing without a failure."""
        imagined = self.on(with_quiet_time(self.data, time))
        return replace(imagined, forecaster=self.forecaster.as_of(self.data))

    @property
    def data(self) -> FailureData:
        return self.study.data

    @cached_property
    def done(self) -> DefinitionOfDone:
        return DefinitionOfDone.of(self.criteria, self.study.data)

    @cached_property
    def posterior(self) -> PosteriorPaths:
        return self.forecaster.posterior_of(self.study.data)

    @cached_property
    def readiness(self) -> Readiness:
        return self.done.readiness(self.posterior)

    @cached_property
    def chance(self) -> float:
        return self.done.chance(self.posterior)

    @cached_property
    def ranking(self) -> Ranking:
        return rank_models(self.study)

    @cached_property
    def laplace(self) -> float:
        return laplace_factor(self.study.data)

    @cached_property
    def thin(self) -> bool:
        return is_thin(self.study.data)

    @property
    def lacks_history(self) -> bool:
        return self.thin and self.done.needs_history

    @cached_property
    def models_agree(self) -> bool:
        return all(map(self.met_by_models, self.done.required))

    @property
    def asks_the_models(self) -> bool:
        return self.chance >= 0.5

    @property
    def by_the_table(self) -> str:
        if not self.asks_the_models:
            return "HOLD"
        return verdict_for(self.chance, self.criteria.needed_chance, self.models_agree)

    @property
    def if_undoubted(self) -> str:
        """The verdict, were the record beyond doubt."""
        withheld = self.lacks_history and self.by_the_table == "RELEASE"
        return "INCONCLUSIVE" if withheld else self.by_the_table

    @cached_property
    def doubts(self) -> Doubts:
        def changes_nothing(other: FailureData) -> bool:
            return self.on(other).verdict == self.if_undoubted

        return weigh_doubts(self.data, self.criteria.durations, changes_nothing)

    @property
    def is_withheld_by_a_doubt(self) -> bool:
        return self.if_undoubted == "RELEASE" and bool(self.doubts.standing)

    @property
    def verdict(self) -> str:
        return "INCONCLUSIVE" if self.is_withheld_by_a_doubt else self.if_undoubted

    def asks_models_about(self, criterion: Criterion) -> bool:
        """Where failures are too few for a model, the forecast alone judges a mission."""
        modelled = isinstance(criterion, ModelledCriterion)
        return modelled and (criterion.needs_history or not self.thin)

    def opinion(self, criterion: Criterion) -> Opinion | None:
        """None where no model could be fitted."""
        if criterion not in self._opinions and isinstance(criterion, ModelledCriterion):
            ranked, confidence = self.ranking.names, self.criteria.confidence
            self._opinions[criterion] = opinion_on(criterion, self.study, ranked, confidence)
        return self._opinions.get(criterion)

    def met_by_models(self, criterion: Criterion) -> bool:
        if not self.asks_models_about(criterion):
            return True
        opinion = self.opinion(criterion)
        return opinion is not None and opinion.met
