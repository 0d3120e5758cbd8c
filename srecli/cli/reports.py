"""`--report`: which files, in which formats."""

import importlib.util
import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from srecli.cli import streams
from srecli.cli.job import Job
from srecli.cli.options import Texts, option
from srecli.cli.output_options import OUTPUT_OPTIONS
from srecli.cli.progress_bar import progress_bar
from srecli.errors import InputError

if TYPE_CHECKING:
    from srecli.render.report.contents import Report
    from srecli.render.views.base import View

_FORMATS = {".html": "html", ".htm": "html", ".md": "markdown", ".xml": "junit"}
_LOOKS_A_PAGE = 26

Reports = Annotated[
    Texts,
    option(
        help="Also write a report: .html, .md, or .xml for JUnit; repeatable.",
        metavar="FILE",
        panel="Report",
    ),
]


def check_reports(paths: list[Path], job: Job) -> None:
    """Before any work is done."""
    for path in paths:
        if path.suffix.lower() not in _FORMATS:
            raise InputError(
                f"--report {path} has no known extension", "End it in .html, .md or .xml"
            )
        streams.refuse_overwrite(path, job.inputs, "--report")
        if job.output.path and os.path.realpath(path) == os.path.realpath(job.output.path):
            raise InputError(f"--report and --output are both {path}", "Give each its own name")
        needed = ("jinja2", "matplotlib") if _FORMATS[path.suffix.lower()] == "html" else ()
        if not all(map(importlib.util.find_spec, needed)):
            raise InputError(
                "an HTML report needs the `report` extra, which is not installed",
                'In a clone of srecli, run: pip install ".[report]"; or anywhere: pip install '
                "matplotlib jinja2",
            )


def write_reports(paths: list[Path], view: "View", job: Job) -> None:
    from srecli.render.report.contents import Report

    options = {
        k: v for k, v in job.given.items() if k not in (*OUTPUT_OPTIONS, "report", "details")
    }
    formats = [_FORMATS[path.suffix.lower()] for path in paths]
    report = Report(view, options, _LOOKS_A_PAGE if "html" in formats else 2)
    with progress_bar():
        texts = [_writer(name)(report) for name in formats]
    for path, text in zip(paths, texts, strict=True):
        streams.write_file(path, text.encode("utf-8", "backslashreplace"))


def _writer(name: str) -> Callable[["Report"], str]:
    return getattr(importlib.import_module(f"srecli.render.report.{name}"), f"to_{name}")
