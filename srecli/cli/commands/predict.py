from typing import Annotated, Any

import srecli
from srecli.cli.command import reads_data
from srecli.cli.earlier import earlier_releases
from srecli.cli.job import Job
from srecli.cli.options import Like, option
from srecli.cli.output_options import Curves, EveryModel
from srecli.cli.reports import Plots, checked_plots, write_reports
from srecli.questions import Modelling, PredictionOptions, WhatIfOptions

EXAMPLE = "srecli predict sample:sys1 --horizon 8h --target-mttf 2h"
USUAL = (
    "--horizon --field --target-remaining --target-mttf --fix-rate --where --end --history --report"
)


@reads_data(PredictionOptions, WhatIfOptions, Modelling)
def predict(
    job: Job,
    budget: Annotated[
        str | None,
        option(
            help="Share this much further testing among the files or groups, to find the most.",
            metavar="T",
            panel="Where to test next",
        ),
    ] = None,
    like: Like = None,
    every_model: EveryModel = False,
    curves: Curves = False,
    report: Plots = None,
    **asked: Any,
) -> int:
    """Predict failures, reliability, and the testing that a target takes."""
    from srecli.render.views.budget import BudgetView
    from srecli.render.views.many import ManyView
    from srecli.render.views.predict import PredictView

    paths = checked_plots(report, job)
    earlier = earlier_releases(like, job)
    view = job.view(
        lambda data: PredictView(
            srecli.predict(data, like=earlier, **asked), every_model=every_model, curves=curves
        )
    )
    if budget is not None:
        many = view if isinstance(view, ManyView) else None
        views = many.views if many else {}
        groups = {name: each.data for name, each in views.items() if each.data}
        view = BudgetView(srecli.budget(groups, budget, level=asked["level"], like=earlier), many)
    if paths:
        write_reports(paths, view, job)
    return job.output.show(view)
