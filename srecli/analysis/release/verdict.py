"""The verdict: one table of the models against the forecast's chance, and three rules."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from srecli.analysis.growth.trend import laplace_factor
from srecli.analysis.on_demand import on_demand
from srecli.analysis.release.criteria.base import Criterion, ModelledCriterion
from srecli.analysis.release.definition_of_done import DefinitionOfDone
from srecli.analysis.release.doubts import Doubts, weigh_doubts
from srecli.analysis.release.model_panel import PanelMedian, is_plainly_met, opinion_on
from srecli.analysis.release.thin_history import is_thin
from srecli.data.cuts import with_quiet_time
from srecli.data.doubts import Doubt
from srecli.data.failures import FailureData
from srecli.forecast.forecaster import Forecaster
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.readiness import Readiness, chance_now
from srecli.models.numerics import quietly
from srecli.questions import Criteria, Modelling
from srecli.ranking.order import Ranking, rank_models
from srecli.ranking.study import Study

Change = Callable[[FailureData], FailureData]


def verdict_for(chance: float, needed: float, models_agree: bool) -> str:
    if chance >= needed:
        return "RELEASE" if models_agree else "INCONCLUSIVE"
    return "INCONCLUSIVE" if models_agree and chance >= 0.5 else "HOLD"


@dataclass(frozen=True, eq=False)
class Judgement:
    """The gate, put to one set of data: today's, an earlier day's, or an imagined future's.

    Each part is worked out when it is first needed, so the chance alone costs one forecast.
    """

    study: Study
    criteria: Criteria
    modelling: Modelling
    forecaster: Forecaster
    twin: "Judgement | None" = None
    """One of the same failures, whose forecast and models serve here too."""
    held: tuple[Criterion, ...] = ()
    """In an imagined future, today's criteria that further testing does not move."""
    _panels: dict[Criterion, PanelMedian | None] = field(default_factory=dict, init=False)

    def on(self, data: FailureData) -> "Judgement":
        """The same question, put to other data."""
        return replace(self, study=Study(data, **vars(self.modelling)), twin=None, held=())

    def asking(self, **changes: Any) -> "Judgement":
        """Another question, put to the same data. `changes` are fields of `Criteria`."""
        return replace(self, criteria=replace(self.criteria, **changes), twin=self._original)

    def with_other_faults(self, change: Change) -> "Judgement":
        """The same question, after a change to the open faults that leaves the failures alone."""
        changed = self.on(_in_every_reading(self.data, change))
        return replace(changed, twin=self._original, held=self._unmoved)

    def continued(self, change: Change) -> "Judgement":
        """The same question, after further testing that is only imagined."""
        imagined = self.on(_in_every_reading(self.data, change))
        return replace(imagined, forecaster=self.forecaster.as_of(self.data), held=self._unmoved)

    def after_quiet(self, time: float) -> "Judgement":
        return self.continued(lambda data: with_quiet_time(data, time))

    @property
    def _original(self) -> "Judgement":
        return self.twin or self

    @property
    def _unmoved(self) -> tuple[Criterion, ...]:
        return tuple(each for each in self.done.criteria if each.why_no_date)

    @property
    def data(self) -> FailureData:
        return self.study.data

    @on_demand
    def done(self) -> DefinitionOfDone:
        return DefinitionOfDone.of(self.criteria, self.study.data, self.held)

    @property
    def has_rule(self) -> bool:
        return bool(self.done.required)

    @on_demand
    def posterior(self) -> PosteriorPaths:
        if self.twin:
            return replace(self.twin.posterior, data=self.data)
        return self.forecaster.posterior_of(self.data)

    @on_demand
    def readiness(self) -> Readiness:
        return self.done.readiness(self.posterior)

    @on_demand
    def chance(self) -> float:
        """NaN where no rule was given."""
        return self.done.chance(self.posterior)

    @on_demand
    def chance_once_fixed(self) -> float:
        return chance_now(self.posterior, self.readiness.conditions)

    @property
    def is_likely_enough(self) -> bool:
        return self.chance >= self.criteria.needed_chance

    @quietly
    def is_likely(self, *criteria: Criterion) -> bool:
        """Whether these together have the chance needed, the others aside."""
        return self.done.chance(self.posterior, criteria) >= self.criteria.needed_chance

    @on_demand
    def why_no_date(self) -> str | None:
        """Where a criterion is not met, and no testing or fixing is known to change that."""
        if cause := self.done.unknown_because:
            return f"No date can be given, since {cause}."
        stuck = (each for each in self.done.required if each.why_no_date)
        return next((each.why_no_date for each in stuck if not self.is_likely(each)), None)

    @on_demand
    def ranking(self) -> Ranking:
        return self.twin.ranking if self.twin else rank_models(self.study)

    @on_demand
    def laplace(self) -> float:
        return laplace_factor(self.study.data)

    @on_demand
    def thin(self) -> bool:
        return is_thin(self.study.data)

    @property
    def lacks_history(self) -> bool:
        return self.thin and self.done.needs_history

    @on_demand
    def models_agree(self) -> bool:
        return all(map(self.met_by_models, self.done.required))

    @property
    def asks_the_models(self) -> bool:
        return self.chance >= 0.5

    @property
    def by_the_table(self) -> str:
        if not self.has_rule:
            return "INCONCLUSIVE"
        if not self.asks_the_models:
            return "HOLD"
        return verdict_for(self.chance, self.criteria.needed_chance, self.models_agree)

    @property
    def if_undoubted(self) -> str:
        """The verdict, were the record beyond doubt."""
        withheld = self.lacks_history and self.by_the_table == "RELEASE"
        return "INCONCLUSIVE" if withheld else self.by_the_table

    @on_demand
    def doubts(self) -> Doubts:
        def changes_nothing(other: FailureData) -> bool:
            if not self.has_rule:
                return False
            return replace(self.on(other), held=self.held).verdict == self.if_undoubted

        return weigh_doubts(self.data, self.criteria.durations, changes_nothing)

    @property
    def raised_doubts(self) -> list[Doubt]:
        """Those that could withhold a RELEASE, under this rule or another."""
        return [each for each in (*self.doubts.standing, *self.doubts.notes) if each.withholds]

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

    @quietly
    def panel_on(self, criterion: Criterion) -> PanelMedian | None:
        """None where no model could be fitted."""
        if criterion not in self._panels and isinstance(criterion, ModelledCriterion):
            study, ranked = self._original.study, self.ranking.names
            confidence = self.criteria.confidence
            self._panels[criterion] = opinion_on(criterion, study, ranked, confidence)
        return self._panels.get(criterion)

    @quietly
    def met_by_models(self, criterion: Criterion) -> bool:
        if not self.asks_models_about(criterion):
            return True
        assert isinstance(criterion, ModelledCriterion)
        at_best_fit = self.criteria.confidence is None
        if at_best_fit and is_plainly_met(criterion, self._original.study):
            return True
        panel = self.panel_on(criterion)
        return panel is not None and criterion.risk(panel.value) < 0


def _in_every_reading(data: FailureData, change: Change) -> FailureData:
    """A doubt's other reading changes alike."""
    doubts = (
        replace(doubt, other_reading=doubt.other_reading and change(doubt.other_reading))
        for doubt in data.origin.doubts
    )
    return change(data).with_origin(doubts=tuple(doubts))
