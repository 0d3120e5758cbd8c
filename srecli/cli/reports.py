"""`--report`: which files, in which formats."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from srecli.api.reports import format_of, looks_for, written
from srecli.cli import streams
from srecli.cli.job import Job
from srecli.cli.options import Texts, option
from srecli.cli.output_options import OUTPUT_OPTIONS
from srecli.cli.progress_bar import progress_bar
from srecli.errors import InputError

if TYPE_CHECKING:
    from srecli.render.views.base import View

Reports = Annotated[
    Texts,
    option(
        help="Also write a report: .html, .md, .xml (JUnit) or .json (the record); repeatable.",
        metavar="FILE",
        panel="Report",
    ),
]


def check_reports(paths: list[Path], job: Job) -> None:
    """Before any work is done."""
    for path in paths:
        format_of(path)
        streams.refuse_overwrite(path, job.inputs, "--report")
        if job.output.path and os.path.realpath(path) == os.path.realpath(job.output.path):
            raise InputError(f"--report and --output are both {path}", "Give each its own name")


def write_reports(paths: list[Path], view: "View", job: Job) -> None:
    from srecli.render.report.contents import Report

    options = {
        k: v
        for k, v in job.given.items()
        if k not in (*OUTPUT_OPTIONS, "report", "details", "tidy")
    }
    formats = list(map(format_of, paths))
    report = Report(view, options, looks_for(formats))
    with progress_bar():
        texts = [written(report, format) for format in formats]
    for path, text in zip(paths, texts, strict=True):
        streams.write_file(path, text.encode("utf-8", "backslashreplace"))
