from typing import Annotated, Any

import srecli
from srecli.cli.command import reads_data
from srecli.cli.job import Job
from srecli.cli.options import option
from srecli.cli.output_options import EveryModel
from srecli.cli.reports import Plots, run_with_plots
from srecli.questions import Modelling, RankOptions

EXAMPLE = "srecli rank sample:sys1 --models smerfs"
USUAL = "--models --all --report --format"


@reads_data(RankOptions, Modelling)
def rank(
    job: Job,
    every_model: EveryModel = False,
    steps: Annotated[
        bool, option("--steps", help="Give each prediction's u, y and log density.", panel="Output")
    ] = False,
    report: Plots = None,
    **asked: Any,
) -> int:
    """Rank the models by their record of predicting the next failure."""
    from srecli.render.views.rank import RankView

    shown = {"every_model": every_model, "steps": steps}
    return run_with_plots(job, report, lambda data: RankView(srecli.rank(data, **asked), **shown))
