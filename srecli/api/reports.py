"""The library's --report."""

import os
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from srecli.api.display import Displayable
from srecli.errors import InputError
from srecli.files import write_whole
from srecli.options import DataOptions, Duration
from srecli.render.output_formats import Writing, report_format_named, report_format_of

if TYPE_CHECKING:
    from srecli.render.report.contents import Report


def report(
    result: Displayable,
    file: str | os.PathLike[str] | None = None,
    *,
    format: Literal["html", "markdown", "junit", "record", "png", "svg"] | None = None,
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
    view = result._view()
    contents = Writing(view, ()).report
    if format is None and file is not None:
        chosen = report_format_of(Path(file), has_verdict=bool(contents.parts))
    else:
        chosen = report_format_named(format or "html")
    if chosen.needs_verdict and not contents.parts:
        raise InputError(
            "there is no verdict to report on",
            "Give what decide() returns, or choose html, png or svg",
        )
    if file is None and not chosen.is_text:
        raise InputError("a PNG needs a file", "Give its name, or use the result's plot()")
    options = _keywords(contents) | ({} if every is None else {"every": every})
    content = Writing(view, [chosen], options).content(chosen)
    if file is not None:
        inputs = {os.path.realpath(each.source) for each in contents.inputs}
        if os.path.realpath(file) in inputs:
            raise InputError(f"{file} is an input file", "Choose another name")
        write_whole(Path(os.path.realpath(file)), content)
    return content.decode("utf-8") if chosen.is_text else ""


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
