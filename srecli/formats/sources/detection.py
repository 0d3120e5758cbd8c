"""The stage's entry: telling whether a FILE is text, JSON, XML, HTML or a workbook."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from srecli.errors import InputError, blaming
from srecli.formats.sources import delimited, foreign, json_records, text
from srecli.formats.sources.compression import unpacked
from srecli.formats.sources.content import Content, load, source_name
from srecli.formats.sources.grid import Grid

_DECIMAL_MARKS = {None: None, "point": ".", "comma": ","}
_GARBLED = (
    "The text is not UTF-8, and looks garbled as cp1252. Name its code page with --encoding, as in "
    "cp1250, cp1251, cp932 or gbk"
)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MARKUP = re.compile(r"\s*<(?:[?!]|[a-z][\w:]*(?:\s[^<>]*)?>\s*[^<]{0,200}<)", re.IGNORECASE)


@dataclass(frozen=True)
class SourceOptions:
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None


def open_grid(source: str, options: SourceOptions) -> Grid:
    with blaming(name := source_name(source)):
        return grid_of(name, load(source), options)


def grid_of(
    name: str, content: Content, options: SourceOptions, main_headings: tuple[str, ...] = ()
) -> Grid:
    """Of several sheets of data, the one that has all of `main_headings` needs no --sheet."""
    with blaming(name):
        inner = unpacked(content)
        foreign.refuse_foreign_bytes(name, inner.head())
        grid = _grid(inner, options, main_headings)
        name += f", sheet {grid.sheet}" if grid.sheet else ""
        warnings = (*grid.warnings, f"{_GARBLED}.") if grid.may_be_garbled else grid.warnings
        return replace(grid, name=name, sha256=content.sha256, warnings=warnings)


class Files:
    """The FILEs of one run, each loaded once: standard input cannot be read again."""

    def __init__(self, sources: Sequence[str], main_headings: tuple[str, ...]) -> None:
        self.contents: list[tuple[str, Content]] = []
        for source in sources:
            with blaming(source_name(source)):
                self.contents.append((source, load(source)))
        self._main_headings = main_headings
        self._latest: dict[SourceOptions, list[Grid]] = {}

    def grids(self, options: SourceOptions) -> list[Grid]:
        if options not in self._latest:
            self._latest.clear()
            self._latest[options] = [
                grid_of(source_name(source), content, options, self._main_headings)
                for source, content in self.contents
            ]
        return self._latest[options]


@contextmanager
def naming(*grids: Grid) -> Iterator[None]:
    """Name these files in any error, and say if their text may be the cause."""
    try:
        with blaming(" + ".join(grid.name for grid in grids)):
            yield
    except InputError as error:
        if any(grid.may_be_garbled for grid in grids) and _GARBLED not in error.cause:
            error.cause += f". {_GARBLED}"
        raise


def _grid(content: Content, options: SourceOptions, main_headings: tuple[str, ...]) -> Grid:
    if content.head().startswith(_WORKBOOKS):
        from srecli.formats.sources.workbook import sheet_grid

        return sheet_grid(content.whole(), options.sheet, main_headings)
    if options.sheet is not None:
        raise InputError("--sheet was given, but this is no workbook", "Leave the option out")
    written = text.decode(content, options.encoding)
    if json_records.is_json(written.head):
        return json_records.json_grid(written.whole())
    if _MARKUP.match(written.head):
        from srecli.formats.sources.html_tables import html_grid, is_html
        from srecli.formats.sources.xml_records import xml_grid

        if is_html(written.head):
            return html_grid(written, _DECIMAL_MARKS[options.decimal])
        return xml_grid(written)
    foreign.refuse_foreign_text(written.head)
    return delimited.text_grid(written, _DECIMAL_MARKS[options.decimal])
