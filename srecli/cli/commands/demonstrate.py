from functools import partial
from pathlib import Path
from typing import Annotated, Any

import srecli
from srecli.cli.command import reads_data
from srecli.cli.job import Job
from srecli.cli.options import Text, option
from srecli.cli.parameters import FileArgument
from srecli.cli.reports import Reports, check_reports, write_reports
from srecli.errors import InputError
from srecli.options import DATA_KEYS

EXAMPLE = "srecli demonstrate sample:acceptance --mtbf 400h"
USUAL = "--mtbf --consumer-risk --supplier-risk --quiet-time --report"

_OptionalFiles = Annotated[
    list[str] | None,
    FileArgument(metavar="[FILE...]", help="Failure data. Without it, the plan for the test."),
]


def _target(help: str, metavar: str) -> Any:
    return option(help=help, metavar=metavar, panel="Target")


def _risk(help: str, metavar: str) -> Any:
    return option(help=help, metavar=metavar, panel="Risks")


@reads_data(files=(_OptionalFiles, None))
def demonstrate(
    job: Job,
    mtbf: Annotated[Text, _target("The mean time between failures, as in 400h.", "T")] = None,
    intensity: Annotated[float | None, _target("Or the failures per time unit.", "X")] = None,
    discrimination: Annotated[
        float, _risk("Poor software fails this many times as often as the target.", "G")
    ] = 2.0,
    consumer_risk: Annotated[float, _risk("The chance of accepting poor software.", "P")] = 0.1,
    supplier_risk: Annotated[
        float, _risk("The chance of rejecting software that is on target.", "P")
    ] = 0.1,
    level: Annotated[float, _risk("The confidence in the MTBF's lower bound.", "P")] = 0.9,
    report: Reports = None,
) -> int:
    """Does an acceptance test show the target MTBF?

    Nothing may be fixed during the test. Exits with 0 for ACCEPT, 1 for REJECT and 3 for CONTINUE.
    """
    from srecli.render.views.demonstrate import DemonstrationsView
    from srecli.render.views.many import ManyView

    ask = partial(
        srecli.demonstrate,
        mtbf=mtbf,
        intensity=intensity,
        discrimination=discrimination,
        consumer_risk=consumer_risk,
        supplier_risk=supplier_risk,
        level=level,
    )
    if not job.files:
        _refuse_what_needs_a_file(job)
        job.output.protect([job.settings.file] if job.settings else [])
        return job.output.show(ask(unit=job.options.unit)._view())
    paths = [Path(name) for name in report or ()]
    check_reports(paths, job)
    view = job.view(lambda data: ask(data)._view(), heavy=False)
    if isinstance(view, ManyView):
        view = DemonstrationsView(view)
    if paths:
        write_reports(paths, view, job)
    return job.output.show(view)


def _refuse_what_needs_a_file(job: Job) -> None:
    """A script that lost its FILE must not take the plan's exit code for an ACCEPT."""
    for name in job.typed:
        if name in (*DATA_KEYS, "group_by", "level", "report") and name != "unit":
            raise InputError(
                f"--{name.replace('_', '-')} needs a FILE",
                "Give the test's failures, or leave the option out to see the plan",
            )
