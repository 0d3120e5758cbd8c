from pathlib import Path
from typing import Any

import srecli
from srecli.cli import options
from srecli.cli.command import reads_data
from srecli.cli.earlier import earlier_releases
from srecli.cli.job import Job
from srecli.cli.reports import Reports, check_reports, write_reports

EXAMPLE = "srecli track sample:tracker --end 2025-05-02 --rc 10 --tm 2d --deadline 2025-06-30"
USUAL = "--rc --max-open --tm --deadline --every --where --end --report"


@reads_data(options.CRITERIA, options.SCENARIO, options.MODELLING)
def track(
    job: Job,
    every: options.Every = None,
    deadline: options.Deadline = None,
    whole: options.Whole = False,
    like: options.Like = None,
    report: Reports = None,
    **asked: Any,
) -> int:
    """Are we closer than last week, and has anything odd happened?

    Each look is what decide would have said that day. Exits with 0, whatever the verdict.
    """
    from srecli.render.views.track import TrackView

    paths = [Path(name) for name in report or ()]
    check_reports(paths, job)
    asked |= {"every": every, "deadline": deadline, "like": earlier_releases(like, job)}
    view = job.verdicts(lambda data: TrackView(srecli.track(data, **asked)), whole=whole)
    if paths:
        write_reports(paths, view, job)
    job.output.show(view)
    return 0
