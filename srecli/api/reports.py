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

Format = Literal["html", "markdown", "junit", "record", "png", "svg"]
_FORMATS: dict[str, Format] = {
    ".html": "html",
    ".htm": "html",
    ".md": "markdown",
    ".xml": "junit",
    ".json": "record",
    ".png": "png",
    ".svg": "svg",
}
_PICTURES = "png", "svg"
WITHOUT_A_VERDICT = "html", *_PICTURES
"""The formats that any result has."""
_LOOKS_A_PAGE = 26


def report(
    result: Displayable,
    file: str | os.PathLike[str] | None = None,
    *,
    format: Format | None = None,
    every: Duration | None = None,
) -> str:
    """The report on a result, as text. A PNG is no text: it is only written to its file.

    Args:
        result: That of any function, such as `decide` or `fit`, or of `by_group` with one.
        file: Also write it here. The extension gives the format: .html, or .png or .svg for the
            plots; for a verdict also .md, .xml for JUnit, or .json for the record of a decision.
        format: The format, where there is no file; by default HTML.
        every: The time between the looks of a decision's report.
    """
    from srecli.render.report.contents import Report

    format = format or ("html" if file is None else format_of(Path(file)))
    contents = Report(result._view(), {}, looks_for([format]))
    if not contents.parts and format not in WITHOUT_A_VERDICT:
        raise InputError(
            "there is no verdict to report on",
            "Give what decide() returns, or choose html, png or svg",
        )
    if format == "png" and file is None:
        raise InputError("a PNG needs a file", "Give its name, or use the result's plot()")
    options = _keywords(contents) | ({} if every is None else {"every": every})
    content = written(Report(contents.view, options, contents.latest), format)
    if file is not None:
        inputs = {os.path.realpath(each.source) for each in contents.inputs}
        if os.path.realpath(file) in inputs:
            raise InputError(f"{file} is an input file", "Choose another name")
        write_whole(Path(os.path.realpath(file)), content)
    return "" if format == "png" else content.decode("utf-8")


def format_of(path: Path) -> Format:
    if (format := _FORMATS.get(path.suffix.lower())) is None:
        raise InputError(
            f"--report {path} has no known extension",
            "End it in .html, .png or .svg, or for a verdict in .md, .xml or .json",
        )
    _require_writer(format)
    return format


def looks_for(formats: list[Format]) -> int:
    """A page shows half a year of looks. The others need only the change since the last."""
    return _LOOKS_A_PAGE if "html" in formats else 2


def written(contents: "Report", format: Format) -> bytes:
    _require_writer(format)
    if format in _PICTURES:
        from srecli.render.report.pictures import to_picture

        return to_picture(contents.view, format)
    name = format if contents.parts else "plain_page"
    writer = importlib.import_module(f"srecli.render.report.{name}")
    return getattr(writer, f"to_{name}")(contents).encode("utf-8", "backslashreplace")


def _require_writer(format: str) -> None:
    if format not in _FORMATS.values():
        known = ", ".join(dict.fromkeys(_FORMATS.values()))
        raise InputError(f"there is no format {format!r}", f"Choose among {known}")
    if format == "html" and not importlib.util.find_spec("jinja2"):
        raise InputError(
            "an HTML report needs the `report` extra, which is not installed",
            'In a clone of srecli, run: pip install ".[report]"; or anywhere: pip install jinja2',
        )


def _keywords(contents: "Report") -> dict[str, Any]:
    """Those that the data was read with, and the criteria that are not at their defaults."""
    from srecli.render.views.decide import DecideView

    view = next(iter(contents.parts.values()), contents.view)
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
