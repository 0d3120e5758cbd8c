from typing import Annotated, Any

import srecli
from srecli.cli.command import reads_data
from srecli.cli.job import Job
from srecli.cli.options import MODELLING, option
from srecli.cli.output_options import EveryModel
from srecli.cli.reports import Plots, run_with_plots

EXAMPLE = "srecli rank sample:sys1 --models smerfs"
USUAL = "--models --all --report --format"
_PANEL = "Ranking"


@reads_data(MODELLING)
def rank(
    job: Job,
    first_fit: Annotated[
        int | None,
        option(
            help="Rows behind the first prediction; by default just over half.",
            metavar="N",
            panel=_PANEL,
        ),
    ] = None,
    fit_significance: Annotated[
        float, option(help="The level of the fit screen.", metavar="P", panel=_PANEL)
    ] = 0.05,
    by: Annotated[
        str,
        option(
            help="The order of the criteria: neg_log_pl, bias, bias_trend, noise.",
            metavar="A,B",
            panel=_PANEL,
            show_default=False,
        ),
    ] = "neg_log_pl",
    weights: Annotated[
        str | None,
        option(
            help="Rank by a weighted mean of the ranks, in the order of --by.",
            metavar="W,W",
            panel=_PANEL,
        ),
    ] = None,
    every_model: EveryModel = False,
    steps: Annotated[
        bool, option("--steps", help="Give each prediction's u, y and log density.", panel="Output")
    ] = False,
    report: Plots = None,
    **options: Any,
) -> int:
    """Rank the models by their record of predicting the next failure."""
    from srecli.render.views.rank import RankView

    options |= {"first_fit": first_fit, "fit_significance": fit_significance}
    return run_with_plots(
        job,
        report,
        lambda data: RankView(
            srecli.rank(data, by=by, weights=weights, **options),
            every_model=every_model,
            steps=steps,
        ),
    )
