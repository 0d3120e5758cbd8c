from typing import Annotated

import srecli
from srecli.cli.command import reads_data
from srecli.cli.job import Job
from srecli.cli.options import option
from srecli.cli.reports import Plots, run_with_plots

EXAMPLE = "srecli trend sample:sys1"
USUAL = "--where --end --after --group-by --report --format"


@reads_data()
def trend(
    job: Job,
    significance: Annotated[
        float, option(help="The level of the one-sided Laplace test.", metavar="P", panel="Test")
    ] = 0.05,
    report: Plots = None,
) -> int:
    """Test whether failures are thinning out, and look for a jump in their rate."""
    from srecli.render.views.trend import TrendView

    return run_with_plots(
        job,
        report,
        lambda data: TrendView(srecli.trend(data, significance=significance)),
        heavy=False,
    )
