"""What every source gives: rows of cells, each with its line."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from srecli.data.failures import Array
from srecli.data.units import find_unit
from srecli.formats.sources.numerals import is_number
from srecli.formats.sources.packed import Packed

BLANKS = re.compile(r"[ \t]+")
# A spreadsheet's error value, such as #N/A, is a cell and no comment.
COMMENT = re.compile(r"(?:^|\s)#(?!N/?[AV]\b|[A-Z/0]+[!?]|#+\s*$).*")
UNCALCULATED = "#UNCALCULATED!"
"""Stands for a workbook's formula that has no value."""
_SHOWN_CHARACTERS = 40


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Trimmed, and with no empty ones at the end. A blank row has none."""
    text: str = ""
    """The line as written, where the position of a word matters."""
    is_comment: bool = False


class Page(NamedTuple):
    """What a tracker's reply says of the export that it belongs to."""

    total: int | None
    has_more: bool | None
    """None where the reply does not say."""
    start: int | None = None
    """How many of the query's reports come before this page, if the reply says."""
    first_record: int = 0
    """How many of the file's records come before this page."""


@dataclass(frozen=True, eq=False)
class Grid:
    cells: Packed
    lines: Array
    """The line that each row starts on; for records, their numbers from 1."""
    form: Literal["text", "workbook", "HTML", "JSON", "XML"]
    delimiter: str | None
    """None where blanks separate the cells: `cells` then holds whole lines."""
    decimal: str | None = None
    """The decimal mark, where it is known before any cell is seen."""
    fields: tuple[str, ...] | None = None
    """The names in the records of JSON or XML."""
    record_lines: Array | None = None
    pages: tuple[Page, ...] = ()
    merged_down: Mapping[int, frozenset[int]] = field(default_factory=dict)
    """For a line, the columns whose cells are merged with those above them."""
    name: str = ""
    sheet: str | None = None
    sha256: str | None = None
    warnings: tuple[str, ...] = ()
    may_be_garbled: bool = False

    def rows(self, wanted: Array | None = None) -> Iterator[Row]:
        """Every row, or those at these rising places."""
        lines = (self.lines if wanted is None else self.lines[wanted]).tolist()
        for line, cells in zip(lines, self.cells.rows(wanted), strict=True):
            if self.delimiter is None:
                yield _spaced_row(line, cells[0])
            elif self.fields is None:
                yield _delimited_row(line, _trimmed(cells))
            else:
                yield Row(line, _trimmed(cells))


def shown(cell: str) -> str:
    """A cell as it is quoted in a message."""
    return repr(cell if len(cell) <= _SHOWN_CHARACTERS else cell[:_SHOWN_CHARACTERS] + "...")


def cell_at(cells: Sequence[str], column: int | None) -> str:
    """A row may stop short of its table's last columns."""
    return cells[column] if column is not None and column < len(cells) else ""


def cell_text(value: object) -> str:
    """A workbook's or JSON's value, as it would stand in a text file."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return "" if value is None else str(value).strip()


def _trimmed(written: Sequence[str]) -> list[str]:
    cells = list(map(str.strip, written))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _delimited_row(line: int, cells: list[str]) -> Row:
    if not cells or ("#" not in cells[0] and "#" not in cells[-1]):
        return Row(line, cells)
    numbered = len(cells) > 1 and cells[0][1:].isdigit()
    heads_numbers = (
        cells[0] == "#" and len(cells) > 1 and not any(c[:1] in "0123456789" for c in cells)
    )
    if COMMENT.match(cells[0]) and not (numbered or heads_numbers):
        return Row(line, [cells[0].lstrip("# ") or "#", *cells[1:]], is_comment=True)
    if is_number(bare := COMMENT.sub("", cells[-1]).strip()):
        cells[-1] = bare
    return Row(line, cells)


def _spaced_row(line: int, written: str) -> Row:
    content, is_comment = written.strip(), False
    if "#" in content:
        is_comment = bool(COMMENT.match(content))
        if is_comment:
            content = written = content.lstrip("# ")
        elif content[:1].isdigit():
            content = COMMENT.sub("", content).strip()
    cells = BLANKS.split(content)
    if '"' in content:
        if len(content) > 1 and content.count('"') == 2 and content[0] == content[-1] == '"':
            written = content[1:-1].strip()
            cells = [written]
        else:
            cells = [cell.strip('"') for cell in cells]
    if len(cells) > 1 and content[0].isdigit() and any(map(str.isalpha, cells)):
        cells = _with_their_units(cells)
    return Row(line, cells if any(cells) else [], written, is_comment)


def _with_their_units(words: list[str]) -> list[str]:
    """The blank in 2.5 hours separates no cells."""
    cells = words[:1]
    for word in words[1:]:
        if len(word) > 1 and word.isalpha() and find_unit(word) and is_number(cells[-1]):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells
