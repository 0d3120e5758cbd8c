from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import srecli
from srecli.cli import options
from srecli.cli.command import reads_data
from srecli.cli.earlier import earlier_releases
from srecli.cli.job import Job
from srecli.cli.reports import Reports, check_reports, write_reports
from srecli.errors import InputError
from srecli.questions import Criteria, Modelling, WhatIfOptions

if TYPE_CHECKING:
    from srecli.data.failures import FailureData

EXAMPLE = "srecli decide sample:sys1 --rc 10 --tm 1h"
USUAL = "--rc --max-open --tm --deadline --where --end --history --details --report --since"


@reads_data(Criteria, WhatIfOptions, Modelling)
def decide(
    job: Job,
    deadline: options.Deadline = None,
    whole: options.Whole = False,
    like: options.Like = None,
    report: Reports = None,
    since: options.Since = None,
    product: options.Product = None,
    build: options.Build = None,
    note: options.Note = None,
    every: options.Every = None,
    details: Annotated[
        bool,
        options.option(
            "--details", help="Add the reasons, the open faults and the models.", panel="Output"
        ),
    ] = False,
    tidy: Annotated[
        bool,
        options.option(
            "--tidy",
            help="CSV with a row for each group and criterion, for a pivot table.",
            panel="Output",
        ),
    ] = False,
    **asked: Any,
) -> int:
    """Can we ship, and if not, when?

    Exits with 0 for RELEASE, 1 for HOLD and 3 for INCONCLUSIVE. With no rule, it shows what you
    could promise today.
    """
    from srecli.render.views.decide import DecideView

    paths = [Path(name) for name in report or ()]
    if "every" in job.typed and not paths:
        raise InputError(f"--every {every} needs --report", "For the looks alone, use srecli track")
    check_reports(paths, job)
    if tidy and job.output.format == "json":
        raise InputError("--tidy is a form of CSV", "Leave out --format json")
    output = replace(job.output, format="csv", tidy=True) if tidy else job.output
    asked |= {"deadline": deadline, "like": earlier_releases(like, job)}
    asked |= {"product": product, "build": build, "note": note}
    if since is not None:
        from srecli.formats.record import read_records

        # A second run on one day is compared with the last meeting, and not with the first run.
        asked["since"] = read_records(since, but=report or ())

    def judged(data: "FailureData") -> DecideView:
        view = DecideView(srecli.decide(data, **asked), details=details)
        if job.has_parts:  # Work out what will be shown here, where the groups share the cores.
            _ = view.summary() if output.format == "table" and not paths else view.json_fields()
        return view

    view = job.verdicts(judged, whole=whole)
    if paths:
        write_reports(paths, view, job)
    return output.show(view)
