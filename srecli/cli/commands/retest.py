from typing import Annotated, Any

import srecli
from srecli.cli.command import writes_output
from srecli.cli.options import Encoding, Sheet, Text, option
from srecli.cli.output import Output
from srecli.cli.parameters import FileArgument

EXAMPLE = "srecli retest --new-errors 50 --decay 1 --persistence 0.1 --reliability 0.999"
USUAL = "--new-errors --decay --persistence --reliability --cycle-time"


def _model(help: str, metavar: str) -> Any:
    return option(help=help, metavar=metavar, panel="The model, without a FILE")


def _target(help: str, metavar: str) -> Any:
    return option(help=help, metavar=metavar, panel="Target")


def _schedule(help: str, metavar: str) -> Any:
    return option(help=help, metavar=metavar, panel="Schedule and cost")


@writes_output
def retest(
    output: Output,
    file: Annotated[
        str | None, FileArgument(metavar="[FILE]", help="A log of trial,new,persisted to fit.")
    ] = None,
    reliability: Annotated[float, _target("The chance of no error in the mission.", "R")] = 0.99,
    mission_periods: Annotated[float, _target("The mission's length, in trials.", "N")] = 1.0,
    new_errors: Annotated[float | None, _model("Trial k finds A exp(-Bk) new errors.", "A")] = None,
    decay: Annotated[float | None, _model("How fast the new errors fall.", "B")] = None,
    persistence: Annotated[
        Text, _model("The chance that an error outlives a fixing, or one for each trial.", "P,...")
    ] = None,
    cycle_time: Annotated[Text, _schedule("One trial and its fixing take this: 2w.", "T")] = None,
    cycle_cost: Annotated[float | None, _schedule("And they cost this.", "C")] = None,
    level: Annotated[float, _schedule("How sure the budget must be.", "P")] = 0.9,
    persistence_trend: Annotated[
        bool,
        option(
            "--persistence-trend",
            help="Let the share of errors that persist change over the log.",
            panel="Reading the data",
        ),
    ] = False,
    sheet: Sheet = None,
    encoding: Encoding = None,
) -> int:
    """Plan a cycle of test, fix and retest: how many fixings until it may stop?"""
    from srecli.render.views.retest import RetestView

    output.protect([file])
    plan = srecli.retest(
        file or None,
        sheet=sheet,
        encoding=encoding,
        new_errors=new_errors,
        decay=decay,
        persistence=persistence,
        persistence_trend=persistence_trend,
        reliability=reliability,
        mission_periods=mission_periods,
        cycle_time=cycle_time,
        cycle_cost=cycle_cost,
        level=level,
    )
    return output.show(RetestView(plan))
