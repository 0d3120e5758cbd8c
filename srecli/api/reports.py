"""The library's --report."""

import importlib
import importlib.util
import os
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from srecli.api.display import Displayable
from srecli.errors import InputError
from srecli.files import write_whole
from srecli.options import DataOptions, Duration

if TYPE_CHECKING:
    from srecli.render.report.contents import Report

Format = Literal["html", "markdown", "junit", "record"]
_FORMATS: dict[str, Format] = {
    ".html": "html",
    ".htm": "html",
    ".md": "markdown",
    ".xml": "junit",
    ".json": "record",
}
_LOOKS_A_PAGE = 26


def report(
    result: Displayable,
    file: str | os.PathLike[str] | None = None,
    *,
    format: Format | None = None,
    every: Duration | None = None,
) -> str:
    """The report on a verdict, as text.

    Args:
        result: That of `decide`, `track` or `demonstrate`, or of `by_group` with one of them.
        file: Also write it here. The extension gives the format: .html, .md, .xml for JUnit, or
            .json for the record of a decision.
        format: The format, where there is no file; by default HTML.
        every: The time between the looks of a decision's report.
    """
    from srecli.render.report.contents import Report

    format = format or ("html" if file is None else format_of(Path(file)))
    contents = Report(result._view(), {}, looks_for([format]))
    if not contents.parts:
        raise InputError("there is no verdict to report on", "Give what decide() returns")
    options = _keywords(contents) | ({} if every is None else {"every": every})
    text = written(Report(contents.view, options, contents.latest), format)
    if file is not None:
        inputs = {os.path.realpath(each.source) for each in contents.inputs}
        if os.path.realpath(file) in inputs:
            raise InputError(f"{file} is an input file", "Choose another name")
        write_whole(Path(os.path.realpath(file)), text.encode("utf-8", "backslashreplace"))
    return text


def format_of(path: Path) -> Format:
    if (format := _FORMATS.get(path.suffix.lower())) is None:
        raise InputError(
            f"--report {path} has no known extension", "End it in .html, .md, .xml or .json"
        )
    _require_writer(format)
    return format


def looks_for(formats: list[Format]) -> int:
    """A page shows half a year of looks. The others need only the change since the last."""
    return _LOOKS_A_PAGE if "html" in formats else 2


def written(contents: "Report", format: Format) -> str:
    _require_writer(format)
    writer = importlib.import_module(f"srecli.render.report.{format}")
    return getattr(writer, f"to_{format}")(contents)


def _require_writer(format: str) -> None:
    if format not in _FORMATS.values():
        raise InputError(
            f"there is no format {format!r}", "Choose among html, markdown, junit, record"
        )
    if format == "html" and not importlib.util.find_spec("jinja2"):
        raise InputError(
            "an HTML report needs the `report` extra, which is not installed",
            'In a clone of srecli, run: pip install ".[report]"; or anywhere: pip install jinja2',
        )


def _keywords(contents: "Report") -> dict[str, Any]:
    """Those that the data was read with, and the criteria that are not at their defaults."""
    from srecli.render.views.decide import DecideView

    view = next(iter(contents.parts.values()))
    read_with, usual = view.data.origin.options if view.data else {}, vars(DataOptions())
    keywords = {name: value for name, value in read_with.items() if value != usual[name]}
    if isinstance(view, DecideView):
        judgement, ship = view.decision.judgement, view.decision.ship
        for group in judgement.criteria, judgement.modelling, ship.forecast.what_if:
            given = ((field, getattr(group, field.name)) for field in fields(group))
            keywords |= {field.name: value for field, value in given if value != field.default}
        if deadline := view.decision.deadline:
            keywords["deadline"] = deadline.date or deadline.time
    return keywords
