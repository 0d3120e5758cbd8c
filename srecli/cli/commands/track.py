from dataclasses import replace
from pathlib import Path
from typing import Any

import srecli
from srecli.cli import options
from srecli.cli.command import reads_data
from srecli.cli.earlier import earlier_releases
from srecli.cli.job import Job
from srecli.cli.output_options import OUTPUT_OPTIONS
from srecli.cli.reports import Reports, check_reports, checked_plots, write_reports
from srecli.questions import Criteria, Modelling, WhatIfOptions

EXAMPLE = "srecli track sample:tracker --end 2025-05-02 --rc 10 --tm 2d --deadline 2025-06-30"
USUAL = "--rc --max-open --tm --deadline --every --where --end --report"


@reads_data(Criteria, WhatIfOptions, Modelling)
def track(
    job: Job,
    every: options.Every = None,
    deadline: options.Deadline = None,
    whole: options.Whole = False,
    like: options.Like = None,
    report: Reports = None,
    product: options.Product = None,
    build: options.Build = None,
    **asked: Any,
) -> int:
    """Are we closer than last week, and has anything odd happened?

    Given a folder of records, it shows what decide really said. Given data, it rebuilds what decide
    would have said each day. Exits with 0, whatever the verdict.
    """
    from srecli.api.release import holds_records

    if all(map(holds_records, job.files)):
        return _on_records(job, report)
    paths = [Path(name) for name in report or ()]
    check_reports(paths, job)
    asked |= {"every": every, "deadline": deadline, "like": earlier_releases(like, job)}
    asked |= {"product": product, "build": build}
    view = job.verdicts(lambda data: srecli.track(data, **asked)._view(), whole=whole)
    if paths:
        write_reports(paths, view, job)
    job.output.show(view)
    return 0


def _on_records(job: Job, report: list[str] | None) -> int:
    from srecli.api.records import recorded_track

    paths = checked_plots(report, job)
    given = [name for name in job.typed if name not in (*OUTPUT_OPTIONS, "report")]
    result = recorded_track(job.files, given)
    job.output.protect(look.path for look in result.looks)
    view = result._view()
    if paths:
        # The settings in force today had no part in what the records say.
        write_reports(paths, view, replace(job, settings=None))
    return job.output.show(view)
