from typing import TYPE_CHECKING, Annotated, Any, Literal

import srecli
from srecli.cli import options
from srecli.cli.command import reads_data
from srecli.cli.earlier import earlier_releases
from srecli.cli.job import Job
from srecli.cli.output_options import EveryModel
from srecli.questions import Criteria, Modelling

if TYPE_CHECKING:
    from srecli.data.failures import FailureData
    from srecli.render.views.base import View

EXAMPLE = "srecli backtest sample:sys1 --at 12h --at 18h --horizon 4h --rc 5"
USUAL = "--at --horizon --rc --field --tm --history --format"
_PANEL = "Where to cut"


@reads_data(Criteria, Modelling)
def backtest(
    job: Job,
    at: Annotated[
        list[str] | None,
        options.option(
            help="Cut at this test time or date; repeatable. By default at 50, 60, 70 and 80%.",
            metavar="T",
            panel=_PANEL,
        ),
    ] = None,
    horizon: Annotated[
        str | None,
        options.option(
            help="Test time to look ahead; by default a quarter of that before the cut.",
            metavar="T",
            panel=_PANEL,
        ),
    ] = None,
    require: Annotated[
        Literal["both", "remaining", "mission"] | None,
        options.option(
            help="both, remaining or mission; without --tm, remaining.",
            metavar="WHICH",
            panel="Release criteria",
        ),
    ] = None,
    whole: options.Whole = False,
    like: options.Like = None,
    every_model: EveryModel = False,
    **asked: Any,
) -> int:
    """Cut the history short, and compare what srecli would have said with what happened."""
    from srecli.api.backtest import FieldBacktest
    from srecli.render.views.backtest import BacktestView
    from srecli.render.views.field_backtest import FieldBacktestView

    def analyse(data: "FailureData") -> "View":
        result = srecli.backtest(data, at=at or (), **asked)
        if isinstance(result, FieldBacktest):
            return FieldBacktestView(result)
        return BacktestView(result, every_model=every_model)

    asked |= {"horizon": horizon, "require": require, "like": earlier_releases(like, job)}
    return job.output.show(job.verdicts(analyse, whole=whole))
