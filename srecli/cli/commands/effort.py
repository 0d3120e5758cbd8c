from typing import Annotated, Any, Literal

import srecli
from srecli.cli.command import writes_output
from srecli.cli.options import Encoding, Sheet, Text, Texts, option
from srecli.cli.output import Output
from srecli.cli.output_options import Curves, EveryModel
from srecli.cli.parameters import FileArgument
from srecli.cli.progress_bar import progress_bar

EXAMPLE = "srecli effort sample:effort --plan exploratory=30,regression=20"
USUAL = "--activities --plan --format"


def _effort(help: str, metavar: str) -> Any:
    return option(help=help, metavar=metavar, panel="Effort")


def _reading(help: str, metavar: str, *names: str) -> Any:
    return option(*names, help=help, metavar=metavar, panel="Reading the data")


@writes_output
def effort(
    output: Output,
    file: Annotated[
        str,
        FileArgument(
            metavar="FILE", help="A row for each interval: its failures, and effort by activity."
        ),
    ],
    activities: Annotated[Text, _effort("The columns of effort; by default all.", "A,B")] = None,
    plan: Annotated[
        Texts, _effort("The effort in the next interval; repeat it for later ones.", "A=3,B=10")
    ] = None,
    level: Annotated[float, _effort("The level of the range.", "P")] = 0.9,
    sheet: Sheet = None,
    encoding: Encoding = None,
    unit: Annotated[
        Text, _reading("The file's time unit, such as weeks.", "UNIT", "--unit")
    ] = None,
    decimal: Annotated[
        Literal["point", "comma"] | None, _reading("point or comma, where it is unclear.", "MARK")
    ] = None,
    after: Annotated[Text, _reading("Keep only the intervals after T.", "T")] = None,
    until: Annotated[Text, _reading("Keep only the intervals up to T.", "T")] = None,
    every_model: EveryModel = False,
    curves: Curves = False,
) -> int:
    """Which activities find faults, and what will a plan find?"""
    from srecli.render.views.effort import EffortView

    output.protect([file])
    with progress_bar():
        result = srecli.effort(
            file,
            activities=activities,
            plan=plan,
            level=level,
            sheet=sheet,
            encoding=encoding,
            unit=unit,
            decimal=decimal,
            after=after,
            until=until,
        )
    return output.show(EffortView(result, every_model=every_model, curves=curves))
