"""The answer for one criterion: what the forecast and the ranked models say of it."""

import math
from dataclasses import dataclass

from srecli.analysis.on_demand import on_demand
from srecli.analysis.release.criteria.base import Criterion, ModelledCriterion
from srecli.analysis.release.model_panel import PanelMedian
from srecli.analysis.release.verdict import Judgement
from srecli.data.faults import OpenFault
from srecli.data.result import internal
from srecli.forecast.figures import Range


@dataclass(frozen=True, kw_only=True)
class CriterionForecast(Range):
    chance: float | None
    """That this criterion is truly met. None where it has no limit."""


@dataclass(frozen=True, kw_only=True)
class CriterionResult:
    name: str
    severities: tuple[int, ...] | None
    limit: float
    open_faults: float
    """Those that `forecast` and `value` include."""
    criterion: Criterion = internal()
    judgement: Judgement = internal()

    @classmethod
    def of(cls, criterion: Criterion, judgement: Judgement) -> "CriterionResult":
        return cls(
            name=criterion.name,
            severities=criterion.severities,
            limit=criterion.limit,
            open_faults=criterion.open_faults,
            criterion=criterion,
            judgement=judgement,
        )

    @on_demand
    def met(self) -> bool:
        """Whether it would pass by itself: its chance is high enough, and the models agree."""
        criterion, judgement = self.criterion, self.judgement
        if criterion.needs_history and judgement.thin:
            return False
        return judgement.is_likely(criterion) and judgement.met_by_models(criterion)

    @on_demand
    def forecast(self) -> CriterionForecast:
        criterion, judgement = self.criterion, self.judgement
        figure = criterion.by_forecast(judgement.posterior, judgement.criteria.level)
        has_limit = not math.isnan(self.limit)
        chance = judgement.done.chance(judgement.posterior, [criterion]) if has_limit else None
        return CriterionForecast(**vars(figure.plus(self.open_faults)), chance=chance)

    @property
    def is_final(self) -> bool:
        """Whether its figure is no longer a forecast, as when its span is over."""
        return bool(self.criterion.why_no_date) and self.forecast.low == self.forecast.high

    @property
    def panel(self) -> PanelMedian | None:
        """None where no model speaks to it."""
        return self.judgement.panel_on(self.criterion)

    @on_demand
    def model(self) -> str | None:
        """The one that gives the best models' median."""
        return self.panel.model if self.panel else None

    @on_demand
    def value(self) -> float | None:
        return self.panel.value if self.panel else None

    @on_demand
    def met_by_models(self) -> bool | None:
        return self.risk < 0 if self.panel else None

    @property
    def risk(self) -> float:
        """Schneidewind's risk criterion metric, by the best models. NaN where there is none."""
        if self.value is None or not isinstance(self.criterion, ModelledCriterion):
            return math.nan
        return self.criterion.risk(self.value)

    @property
    def region(self) -> str:
        return "DESIRED" if self.risk < 0 else "NEUTRAL" if self.risk == 0 else "CRITICAL"

    @property
    def testing_by_models(self) -> float | None:
        """The further test time until the middle model finds it met, with every fault fixed."""
        criterion = self.criterion
        if not (self.panel and isinstance(criterion, ModelledCriterion)) or math.isnan(self.limit):
            return None
        prediction = self.panel.prediction
        return prediction.testing_until(lambda after: criterion.met_by_model(prediction, after))


def results_of(judgement: Judgement) -> tuple[CriterionResult, ...]:
    return tuple(CriterionResult.of(each, judgement) for each in judgement.done.required)


def open_reports(judgement: Judgement) -> tuple[OpenFault, ...]:
    faults = judgement.data.faults
    return faults.open_reports() if faults else ()
