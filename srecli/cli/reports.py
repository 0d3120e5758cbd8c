"""`--report`: which files, in which formats."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from srecli.cli import streams
from srecli.cli.job import Analysis, Job
from srecli.cli.options import Texts, option
from srecli.cli.output_options import OUTPUT_OPTIONS
from srecli.cli.progress_bar import progress_bar
from srecli.errors import InputError
from srecli.render.output_formats import Writing, report_format_of

if TYPE_CHECKING:
    from srecli.render.views.base import View

Reports = Annotated[
    Texts,
    option(
        help="Also write .html, .md, .xml (JUnit), .json (the record), .png or .svg; repeatable.",
        metavar="FILE",
        panel="Report",
    ),
]
Plots = Annotated[
    Texts,
    option(
        help="Also save the plots as .png or .svg, or with the tables as .html; repeatable.",
        metavar="FILE",
        panel="Report",
    ),
]


def run_with_plots(
    job: Job, names: list[str] | None, analyse: Analysis, *, heavy: bool = True
) -> int:
    """`Job.run`, for a command that has a report but no verdict."""
    paths = checked_plots(names, job)
    view = job.view(analyse, heavy=heavy)
    if paths:
        write_reports(paths, view, job)
    return job.output.show(view)


def checked_plots(names: list[str] | None, job: Job) -> list[Path]:
    paths = [Path(name) for name in names or ()]
    check_reports(paths, job, has_verdict=False)
    return paths


def check_reports(paths: list[Path], job: Job, *, has_verdict: bool = True) -> None:
    """Refuse a report that could not be written, before any work is done."""
    for path in paths:
        report_format_of(path, has_verdict=has_verdict)
        streams.refuse_overwrite(path, job.inputs, "--report")
        if job.output.path and os.path.realpath(path) == os.path.realpath(job.output.path):
            raise InputError(f"--report and --output are both {path}", "Give each its own name")


def write_reports(paths: list[Path], view: "View", job: Job) -> None:
    of_the_output = (*OUTPUT_OPTIONS, "report", "details", "tidy")
    options = {name: value for name, value in job.given.items() if name not in of_the_output}
    formats = [report_format_of(path, has_verdict=True) for path in paths]
    writing = Writing(view, formats, options)
    with progress_bar():
        contents = list(map(writing.content, formats))
    for path, content in zip(paths, contents, strict=True):
        streams.write_file(path, content)
