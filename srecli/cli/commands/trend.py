from typing import Any

import srecli
from srecli.cli.command import reads_data
from srecli.cli.job import Job
from srecli.cli.reports import Plots, run_with_plots
from srecli.questions import TrendOptions

EXAMPLE = "srecli trend sample:sys1"
USUAL = "--where --end --after --group-by --report --format"


@reads_data(TrendOptions)
def trend(job: Job, report: Plots = None, **asked: Any) -> int:
    """Test whether failures are thinning out, and look for a jump in their rate."""
    from srecli.render.views.trend import TrendView

    return run_with_plots(
        job, report, lambda data: TrendView(srecli.trend(data, **asked)), heavy=False
    )
