"""What comes next? The library's `predict` and `budget`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from srecli.analysis.prediction import budget as budgeting
from srecli.analysis.prediction import predictions
from srecli.api.arguments import takes_any_source
from srecli.api.display import Displayable
from srecli.data.failures import FailureData
from srecli.forecast.forecaster import Forecaster
from srecli.options import Duration, Moment
from srecli.questions import Modelling, PredictionOptions, WhatIfOptions, picked
from srecli.ranking.study import Study

if TYPE_CHECKING:
    from srecli.render.views.base import View


class Predictions(Displayable, predictions.Predictions):
    """The forecast, and what each model expects."""

    def _view(self) -> "View":
        from srecli.render.views.predict import PredictView

        return PredictView(self)


class Budget(Displayable, budgeting.Budget):
    """Further test time, shared among groups."""

    def _view(self) -> "View":
        from srecli.render.views.budget import BudgetView

        return BudgetView(self)


@takes_any_source
def predict(
    data: FailureData,
    *,
    like: Sequence[FailureData] = (),
    # Generated from PredictionOptions, WhatIfOptions, Modelling.
    horizon: Moment | None = None,
    field: Duration | None = None,
    next_failures: float = 1,
    target_remaining: float | None = None,
    ignore_open: bool = False,
    target_quality: float | None = None,
    target_intensity: float | None = None,
    target_mttf: Duration | None = None,
    target_reliability: float | None = None,
    test_cost: float | None = None,
    fix_cost: float | None = None,
    field_cost: float | None = None,
    compression: float = 1.0,
    level: float = 0.9,
    fix_rate: float | str | None = None,
    pace: float = 1.0,
    models: str | Iterable[str] = "all",
    s: int | str = "auto",
    fix_probability: float = 1.0,
) -> Predictions:
    """Predict failures, open faults, reliability, and the test time that each target takes.

    Args:
        data: What `read` returns, or takes.
        like: Earlier releases of the product, each from `read`, to sharpen the forecast.

    Keyword Args:
        horizon: How far ahead; by default a quarter of the test so far.
        field: Forecast the reports in this first span after shipping, as in 26w.
        next_failures: Give the time to this many more failures; it may be a fraction.
        target_remaining: Test until fewer failures remain; 1 if no target is given.
        ignore_open: Do not count unfixed faults toward `target_remaining`.
        target_quality: Test until this share of failures is found.
        target_intensity: Test until failures per time unit are this few.
        target_mttf: Test until the mean time to failure is this long.
        target_reliability: Test until the horizon has this chance of passing without a failure.
        test_cost: Of one unit of test time, in the data's unit.
        fix_cost: Of fixing a failure found in test.
        field_cost: Of a failure in the field, with its fix.
        compression: One hour of test equals this many hours of operation.
        level: The level of the ranges.
        fix_rate: The fixes that the team can make from now on, as in 20/w.
        pace: How many times as much testing each day to come holds.
        models: Models, the groups all, smerfs and combined, or a combination:
            dlc:weibull+gamma.
        s: Schneidewind's starting interval, or auto.
        fix_probability: Brooks and Motley's chance that a fix works.
    """
    asked = locals()
    question, scenario = picked(PredictionOptions, asked), picked(WhatIfOptions, asked)
    study = Study(data, **vars(picked(Modelling, asked)))
    return Predictions._of(predictions.predict(study, question, like, scenario))


def budget(
    groups: Mapping[str, FailureData],
    budget: Duration,
    *,
    level: float = 0.9,
    like: Sequence[FailureData] = (),
) -> Budget:
    """Share further test time among groups so that it finds the most failures.

    Args:
        groups: Data from `read` by name, such as the `parts` of `read_groups`.
        budget: The further test time.
        level: The level of the ranges.
        like: Earlier releases of the product, each from `read`, to sharpen the forecast.
    """
    posteriors = {
        name: Forecaster.helped_by(like, data).posterior_of(data) for name, data in groups.items()
    }
    return Budget._of(budgeting.split_budget(posteriors, budget, level))
