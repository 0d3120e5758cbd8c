from typing import Any

import srecli
from srecli.cli.command import reads_data
from srecli.cli.job import Job
from srecli.cli.output_options import Curves, EveryModel
from srecli.cli.reports import Plots, run_with_plots
from srecli.questions import FitOptions, Modelling

EXAMPLE = "srecli fit sample:ntds --models goel-okumoto,jelinski-moranda"
USUAL = "--models --all --curves --report --format"


@reads_data(FitOptions, Modelling)
def fit(
    job: Job,
    every_model: EveryModel = False,
    curves: Curves = False,
    report: Plots = None,
    **asked: Any,
) -> int:
    """Fit the models, with intervals and a goodness-of-fit test."""
    from srecli.render.views.fit import FitView

    shown = {"every_model": every_model, "curves": curves, "s_table": asked["s_table"]}
    return run_with_plots(job, report, lambda data: FitView(srecli.fit(data, **asked), **shown))
