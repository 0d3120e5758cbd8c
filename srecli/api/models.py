"""What do the models say? The library's `fit` and `rank`."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from srecli.analysis.prediction import estimates
from srecli.api.arguments import takes_any_source
from srecli.api.display import Displayable
from srecli.data.failures import FailureData
from srecli.ranking import order
from srecli.ranking.study import Study

if TYPE_CHECKING:
    from srecli.render.views.base import View


class Fits(Displayable, estimates.Fits):
    """Each model's fit, the closest first."""

    def _view(self) -> "View":
        from srecli.render.views.fit import FitView

        return FitView(self)


class Ranking(Displayable, order.Ranking):
    """The models by their predictive record, the best first."""

    def _view(self) -> "View":
        from srecli.render.views.rank import RankView

        return RankView(self)


@takes_any_source
def fit(
    data: FailureData,
    *,
    # Generated from FitOptions, Modelling.
    level: float = 0.9,
    s_table: bool = False,
    models: str | Iterable[str] = "all",
    s: int | str = "auto",
    fix_probability: float = 1.0,
) -> Fits:
    """Fit each model by maximum likelihood, with intervals and a goodness-of-fit test.

    Args:
        data: What `read` returns, or takes.

    Keyword Args:
        level: The level of the ranges.
        s_table: Give Schneidewind's fit for each starting interval.
        models: Models, the groups all, smerfs and combined, or a combination:
            dlc:weibull+gamma.
        s: Schneidewind's starting interval, or auto.
        fix_probability: Brooks and Motley's chance that a fix works.
    """
    study = Study(data, models, s=s, fix_probability=fix_probability, combining=False)
    return Fits._of(estimates.estimate_models(study, level, s_table=s_table))


@takes_any_source
def rank(
    data: FailureData,
    *,
    # Generated from RankOptions, Modelling.
    first_fit: int | None = None,
    fit_significance: float = 0.05,
    by: str | Sequence[str] = "neg_log_pl",
    weights: str | Sequence[float] | None = None,
    models: str | Iterable[str] = "all",
    s: int | str = "auto",
    fix_probability: float = 1.0,
) -> Ranking:
    """Rank the models by how well they predicted each next row.

    Args:
        data: What `read` returns, or takes.

    Keyword Args:
        first_fit: The rows behind the first prediction; by default just over half.
        fit_significance: The level of the fit screen.
        by: The order of the criteria: neg_log_pl, bias, bias_trend, noise.
        weights: Rank by a weighted mean of the ranks, in the order of `by`.
        models: Models, the groups all, smerfs and combined, or a combination:
            dlc:weibull+gamma.
        s: Schneidewind's starting interval, or auto.
        fix_probability: Brooks and Motley's chance that a fix works.
    """
    study = Study(data, models, s=s, fix_probability=fix_probability, first_fit=first_fit)
    return Ranking._of(
        order.rank_models(study, fit_significance=fit_significance, by=by, weights=weights)
    )
