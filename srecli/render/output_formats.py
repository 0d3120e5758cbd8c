"""Every format in which a result can be written, by --format, --report or `srecli.report`.

A new format is one entry of FORMATS. Each writer is imported when it is used, since most runs
need none of them. The readable table is not here: it is laid out for a terminal, in cli/output.py.
"""

import importlib.util
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from srecli.errors import InputError

if TYPE_CHECKING:
    from srecli.render.report.contents import Report
    from srecli.render.views.base import View

_LOOKS_A_PAGE, _LOOKS_OTHERWISE = 26, 2
"""A page shows half a year of weekly looks. The other reports show the change since the last."""


@dataclass(frozen=True)
class Writing:
    """A result that is to be written, and all else that a format may need."""

    view: "View"
    formats: Collection["Format"]
    """All that it is to be written in, which then share the work."""
    options: Mapping[str, Any] = field(default_factory=dict)
    """Those of the run, which a report names."""
    delimiter: str = ","
    tidy: bool = False

    @cached_property
    def report(self) -> "Report":
        from srecli.render.report.contents import Report

        has_page = FORMATS["html"] in self.formats
        return Report(self.view, self.options, _LOOKS_A_PAGE if has_page else _LOOKS_OTHERWISE)

    def content(self, format: "Format") -> bytes:
        written = format.write(self)
        return (
            written if isinstance(written, bytes) else written.encode("utf-8", "backslashreplace")
        )


@dataclass(frozen=True)
class Format:
    write: Callable[[Writing], str | bytes]
    extensions: tuple[str, ...] = ()
    """Those by which --report knows it. A format without any is one of --format."""
    needs_verdict: bool = False
    holds_groups: bool = True
    is_text: bool = True
    library: str | None = None
    """One that it needs, and that only the `report` extra installs."""


def _json(writing: Writing) -> str:
    from srecli.render.json_output import to_json

    return to_json(writing.view.command, writing.view.json_fields())


def _csv(writing: Writing) -> str:
    from srecli.render.csv_output import to_csv

    view = writing.view
    view.warnings += view.export_warnings()
    return to_csv(view.tidy_rows() if writing.tidy else view.rows(), writing.delimiter)


def _for_tool(tool: str, writing: Writing) -> str:
    from srecli.formats.writers import for_casre, for_smerfs

    view = writing.view
    assert view.data is not None
    export = for_smerfs(view.data) if tool == "smerfs" else for_casre(view.data)
    view.warnings += export.warnings
    return export.text


def _html(writing: Writing) -> str:
    from srecli.render.report.html import to_html
    from srecli.render.report.plain_page import to_plain_page

    return to_html(writing.report) if writing.report.parts else to_plain_page(writing.report)


def _markdown(writing: Writing) -> str:
    from srecli.render.report.markdown import to_markdown

    return to_markdown(writing.report)


def _junit(writing: Writing) -> str:
    from srecli.render.report.junit import to_junit

    return to_junit(writing.report)


def _record(writing: Writing) -> str:
    from srecli.render.report.record import to_record

    return to_record(writing.report)


def _picture(kind: str, writing: Writing) -> bytes:
    from srecli.render.report.pictures import to_picture

    return to_picture(writing.view, kind)


FORMATS = {
    "json": Format(_json),
    "csv": Format(_csv),
    "smerfs": Format(partial(_for_tool, "smerfs"), holds_groups=False),
    "casre": Format(partial(_for_tool, "casre"), holds_groups=False),
    "html": Format(_html, (".html", ".htm"), library="jinja2"),
    "markdown": Format(_markdown, (".md",), needs_verdict=True),
    "junit": Format(_junit, (".xml",), needs_verdict=True),
    "record": Format(_record, (".json",), needs_verdict=True),
    "png": Format(partial(_picture, "png"), (".png",), is_text=False),
    "svg": Format(partial(_picture, "svg"), (".svg",)),
}
_REPORTS = {name: format for name, format in FORMATS.items() if format.extensions}


def report_format_named(name: str) -> Format:
    if name not in _REPORTS:
        raise InputError(f"there is no format {name!r}", f"Choose among {', '.join(_REPORTS)}")
    format = _REPORTS[name]
    if format.library and not importlib.util.find_spec(format.library):
        raise InputError(
            f"an {name.upper()} report needs the `report` extra, which is not installed",
            'In a clone of srecli, run: pip install ".[report]"; or anywhere: pip install '
            + format.library,
        )
    return format


def report_format_of(path: Path, *, has_verdict: bool) -> Format:
    """The format that a file's extension stands for."""
    known = {name: each for name, each in _REPORTS.items() if has_verdict or not each.needs_verdict}
    for name, format in known.items():
        if path.suffix.lower() in format.extensions:
            return report_format_named(name)
    *others, last = (format.extensions[0] for format in known.values())
    if any(path.suffix.lower() in format.extensions for format in _REPORTS.values()):
        cause = f"--report {path} is for a verdict, and there is no verdict to report on"
    else:
        cause = f"--report {path} has no known extension"
    raise InputError(cause, f"End it in {', '.join(others)} or {last}")
