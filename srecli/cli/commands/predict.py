from typing import Annotated, Any

import srecli
from srecli.cli.command import reads_data
from srecli.cli.earlier import earlier_releases
from srecli.cli.job import Job
from srecli.cli.options import MODELLING, SCENARIO, Compression, Group, Level, Like, option
from srecli.cli.output_options import Curves, EveryModel
from srecli.cli.reports import Plots, checked_plots, write_reports
from srecli.questions import Question

EXAMPLE = "srecli predict sample:sys1 --horizon 8h --target-mttf 2h"
USUAL = (
    "--horizon --field --target-remaining --target-mttf --fix-rate --where --end --history --report"
)


def _asks(kind: Any, help: str, metavar: str) -> Any:
    return Annotated[kind, option(help=help, metavar=metavar, panel="What to predict")]


def _cost(help: str) -> Any:
    panel = "Costs, for the cheapest release time"
    return Annotated[float | None, option(help=help, metavar="COST", panel=panel)]


_QUESTION = Group(
    Question,
    {
        "horizon": _asks(
            str | None, "How far ahead; by default a quarter of the test so far.", "T"
        ),
        "field": _asks(str | None, "The reports in the first T after shipping, as in 26w.", "T"),
        "next_failures": _asks(
            float, "Give the time to this many more failures; it may be a fraction.", "N"
        ),
        "target_remaining": _asks(
            float | None, "Test until fewer failures remain; 1 if no target is given.", "N"
        ),
        "ignore_open": Annotated[
            bool,
            option(
                "--ignore-open",
                help="Do not count unfixed faults toward --target-remaining.",
                panel="What to predict",
            ),
        ],
        "target_quality": _asks(float | None, "Test until this share of failures is found.", "Q"),
        "target_intensity": _asks(
            float | None, "Test until failures per time unit are this few.", "X"
        ),
        "target_mttf": _asks(str | None, "Test until the mean time to failure is this long.", "T"),
        "target_reliability": _asks(
            float | None,
            "Test until the horizon has this chance of passing without a failure.",
            "R",
        ),
        "test_cost": _cost("Of one unit of test time, in the data's unit."),
        "fix_cost": _cost("Of fixing a failure found in test."),
        "field_cost": _cost("Of a failure in the field, with its fix."),
        "compression": Compression,
        "level": Level,
    },
)


@reads_data(_QUESTION, SCENARIO, MODELLING)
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
