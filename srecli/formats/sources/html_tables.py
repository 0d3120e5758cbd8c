"""The tables of a web page, such as Jira saves as .xls, or of Excel's XML, such as Mantis saves.

Rows are numbered as a spreadsheet would show them. Nothing is fetched, and no script is run.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser

import numpy as np

from srecli.errors import InputError
from srecli.formats.sources.grid import Grid
from srecli.formats.sources.merged_cells import Span, filled_down
from srecli.formats.sources.packed import MAX_COLUMNS, Packed, too_many_columns
from srecli.formats.sources.text import Text

_OPENING = re.compile(
    r"\s*(?:<\?[^>]{0,200}>\s*|<!--.{0,2000}?-->\s*){0,5}"
    r"<(?:!doctype html|html|head|meta|body|table|style|div|h[1-6]|(?:ss:)?workbook)[\s>]",
    re.IGNORECASE | re.DOTALL,
)
_ROW, _CELL = ("tr", "row"), ("td", "th", "cell")
_LINE_BREAKS = ("br", "p", "div", "li")
_UNSHOWN = ("script", "style", "title", "comment")
_BLANKS = re.compile(r"\s+")
# A table with no more cells across than this only lays out the page, if it holds a larger one.
_WIDEST_FRAME = 2
_DEEPEST = 50


@dataclass
class _Table:
    rows: list[list[str]] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    inner: list["_Table"] = field(default_factory=list)
    """The tables that stand in its cells."""
    pieces: list[str] | None = None
    """The text of the cell that is open."""
    covered: dict[int, int] = field(default_factory=dict)
    """The last row that each column's latest merged cell reaches down to."""
    more_columns: int = 0

    def open_cell(self, attributes: dict[str, str]) -> None:
        self.close_cell()
        if not self.rows:
            self.rows.append([])
        line, row = len(self.rows) - 1, self.rows[-1]
        row += [""] * (_number(attributes, "index", 1) - 1 - len(row))
        while self.covered.get(len(row), -1) >= line:
            row.append("")
        across = _number(attributes, "colspan", 1) + _number(attributes, "mergeacross", 0)
        down = _number(attributes, "rowspan", 1) + _number(attributes, "mergedown", 0)
        if len(row) + across > MAX_COLUMNS:
            raise too_many_columns()
        if down > 1:
            self.spans.append(Span(len(row), line, line + down - 1))
            self.covered |= dict.fromkeys(range(len(row), len(row) + across), line + down - 1)
        self.pieces, self.more_columns = [], across - 1

    def close_cell(self) -> None:
        if self.pieces is not None:
            lines = (line.strip() for line in "".join(self.pieces).split("\n"))
            self.rows[-1] += ["\n".join(filter(None, lines)), *[""] * self.more_columns]
        self.pieces = None

    def with_data(self) -> Iterator["_Table"]:
        """Itself, or the tables that it only frames."""
        widest = max((sum(map(bool, row)) for row in self.rows), default=0)
        longest = max((len(table.rows) for table in self.inner), default=0)
        if self.inner and widest <= _WIDEST_FRAME and (longest > len(self.rows) or widest < 2):
            for table in self.inner:
                yield from table.with_data()
        else:
            yield self


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [_Table()]
        """The page itself, and then each table that has not been closed."""
        self.is_shown = True

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, table = tag.rpartition(":")[2], self.open[-1]
        if tag == "table":
            if len(self.open) > _DEEPEST:
                raise InputError(
                    f"the tables are nested over the limit of {_DEEPEST} levels",
                    "Export the data as CSV",
                )
            table.inner.append(_Table())
            self.open.append(table.inner[-1])
        elif tag in _ROW and len(self.open) > 1:
            table.close_cell()
            table.rows.append([])
        elif tag in _CELL and len(self.open) > 1:
            table.open_cell({name.rpartition(":")[2]: value or "" for name, value in attrs})
        elif tag in _UNSHOWN:
            self.is_shown = False
        elif tag in _LINE_BREAKS and table.pieces is not None:
            table.pieces.append("\n")

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        self.is_shown |= tag in _UNSHOWN
        if tag in ("table", *_ROW, *_CELL):
            self.open[-1].close_cell()
        if tag == "table" and len(self.open) > 1:
            self.open.pop()

    def handle_data(self, data: str) -> None:
        if self.is_shown and (pieces := self.open[-1].pieces) is not None:
            pieces.append(_BLANKS.sub(" ", data))


def is_html(head: str) -> bool:
    return bool(_OPENING.match(head))


def html_grid(text: Text, decimal: str | None) -> Grid:
    """Every table of the page, one below the other."""
    parser = _Parser()
    try:
        for block in text.blocks():
            parser.feed(block)
        parser.close()
    # Older versions of Python raise this for a broken declaration.
    except AssertionError:
        raise InputError("the web page is damaged", "Export it again") from None
    if len(parser.open) > 1:
        raise InputError("the web page's table is cut short", "Export it again")
    rows: list[list[str]] = []
    merged: dict[int, frozenset[int]] = {}
    for table in (own for outer in parser.open[0].inner for own in outer.with_data()):
        merged |= {len(rows) + line: c for line, c in filled_down(table.rows, table.spans).items()}
        rows += [*table.rows, []]
    if not any(map(any, rows)):
        raise InputError(
            "this is a web page without a table, such as a tracker's page for signing in",
            "Export the data again, as CSV if you can",
        )
    lines = np.arange(1, len(rows) + 1)
    return Grid(Packed.of(rows), lines, "HTML", "\t", decimal, merged_down=merged)


def _number(attributes: dict[str, str], name: str, least: int) -> int:
    digits = attributes.get(name, "").strip()[:5]
    return max(int(digits), least) if digits.isascii() and digits.isdigit() else least
