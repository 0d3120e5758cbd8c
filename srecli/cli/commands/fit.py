from typing import Annotated, Any

import srecli
from srecli.cli.command import reads_data
from srecli.cli.job import Job
from srecli.cli.options import MODELLING, Level, option
from srecli.cli.output_options import Curves, EveryModel
from srecli.cli.reports import Plots, run_with_plots

EXAMPLE = "srecli fit sample:ntds --models goel-okumoto,jelinski-moranda"
USUAL = "--models --all --curves --report --format"


@reads_data(MODELLING)
def fit(
    job: Job,
    level: Level = 0.9,
    every_model: EveryModel = False,
    curves: Curves = False,
    s_table: Annotated[
        bool, option("--s-table", help="Show Schneidewind's fit for each s.", panel="Output")
    ] = False,
    report: Plots = None,
    **options: Any,
) -> int:
    """Fit the models, with intervals and a goodness-of-fit test."""
    from srecli.render.views.fit import FitView

    return run_with_plots(
        job,
        report,
        lambda data: FitView(
            srecli.fit(data, level=level, s_table=s_table, **options),
            every_model=every_model,
            curves=curves,
            s_table=s_table,
        ),
    )
