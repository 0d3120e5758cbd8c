"""From text to rows of cells, whatever separates them."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from srecli.errors import InputError
from srecli.formats.numbers import is_number

MAX_LINES = 1_000_000
MAX_CELLS = 5_000_000
_LONGEST_LINE = 1_000_000
HEADING_LINES = 200
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_BLANKS = re.compile(r"[ \t]+")
_QUOTED = re.compile(r'"[^"]*"')
_SEPARATOR_HINT = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
# A spreadsheet's error value, such as #N/A, is a cell and no comment.
_COMMENT = re.compile(r"(?:^|\s)#(?!N/?[AV]\b|[A-Z/0]+[!?]|#+\s*$).*")


class Row(NamedTuple):
    line: int
    cells: list[str]
    text: str = ""
    """The line as written, where the position of a word matters."""
    is_comment: bool = False


@dataclass(frozen=True)
class Grid:
    rows: Iterable[Row]
    """Until `all_rows` has listed them, they can be gone through only once."""
    delimiter: str | None
    """None where blanks separate the cells."""
    decimal: str | None = None
    """The decimal mark, where it is known before any cell is seen."""
    part: str | None = None
    """Which part of the file this is."""
    warnings: tuple[str, ...] = ()
    sha256: str | None = None


def split_text(text: str, decimal: str | None = None) -> Grid:
    delimiter = find_delimiter(text, decimal)
    # Only quoted text, as in a tracker's export, can make one row of many lines.
    if '"' not in text and text.count("\n") > MAX_LINES + HEADING_LINES:
        raise _too_many_rows()
    rows = delimited_rows(text, delimiter) if delimiter else _spaced_rows(text)
    return Grid(rows, delimiter, decimal)


def all_rows(grid: Grid) -> list[Row]:
    rows, cells = [], 0
    for row in grid.rows:
        rows.append(row)
        cells += len(row.cells)
        if cells > MAX_CELLS or len(rows) > MAX_LINES + HEADING_LINES:
            raise _too_many_rows()
    return rows


def _too_many_rows() -> InputError:
    return InputError(
        f"the file is over the limit of {MAX_LINES:,} rows or {MAX_CELLS:,} cells",
        "Split it, and group each part with --interval",
    )


def _lines(text: str) -> Iterator[str]:
    for number, match in enumerate(_LINE.finditer(text), 1):
        if match.end() - match.start() > _LONGEST_LINE:
            raise InputError(
                f"the line is over the limit of {_LONGEST_LINE:,} characters",
                "Give one row on each line",
                line=number,
            )
        yield match[0]


def cell_text(value: object) -> str:
    """A workbook's or JSON's value, as it would stand in a text file."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return "" if value is None else str(value).strip()


def find_delimiter(text: str, decimal: str | None = None) -> str | None:
    if hint := _SEPARATOR_HINT.match(text):
        return hint[1]
    lines = [_COMMENT.sub("", line) for line in _QUOTED.sub("0", text[:100_000]).split("\n")[:400]]
    records = [line for line in lines if re.search(r"(?:^|[\t;,|])\s*[-+.]?[0-9]", line)] or lines
    spaced = _all_numbers(_BLANKS.split(line.strip()) for line in records)
    possible = []
    for delimiter in "\t;|,":
        holding = sum(delimiter in line for line in records)
        if 2 * holding < len(records) or spaced > _all_numbers(r.split(delimiter) for r in records):
            continue
        if delimiter != "," or not _commas_are_in_numbers(lines, records, decimal):
            possible.append(delimiter)
    # Free text is full of semicolons and bars; the true delimiter is in the heading as often.
    first = next((line for line in lines if line.strip()), "")
    even = [
        d
        for d in possible
        if first.count(d) == sorted(r.count(d) for r in records)[len(records) // 2]
    ]
    return next(iter(even + possible), None)


def _all_numbers(rows: Iterator[list[str]]) -> int:
    """How many of the rows are two or more numbers and nothing else."""
    filled = ([cell.strip() for cell in row if cell.strip()] for row in rows)
    return sum(len(cells) > 1 and all(map(is_number, cells)) for cells in filled)


def _commas_are_in_numbers(lines: list[str], records: list[str], decimal: str | None) -> bool:
    """Whether lines such as 3,5 are one column of numbers."""
    if not all(is_number(line.strip()) for line in records):
        return False
    heading = [line for line in lines if line.strip() and line not in records]
    if heading:
        return "," not in heading[-1]
    return decimal is not None or any("," not in line for line in records)


def delimited_rows(text: str, delimiter: str) -> Iterator[Row]:
    """Rows with their cells trimmed and no empty cells at the end. Blank rows have no cells."""
    csv.field_size_limit(max(len(text), csv.field_size_limit()))
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    hinted, line = bool(_SEPARATOR_HINT.match(text)), 1
    for written in reader:
        if reader.line_num > line and _swallows_rows(written, delimiter):
            raise InputError("a quotation mark is never closed", "Close or remove it", line=line)
        if not (hinted and line == 1):
            yield cell_row(line, [cell.strip() for cell in written])
        line = reader.line_num + 1


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether the last cell ran on over rows of numbers, for want of a closing quote."""
    *_, inner = cells[-1].partition("\n")
    return cells[-1].endswith("\n") and any(
        line.count(delimiter) >= len(cells) - 1 and is_number(line.split(delimiter)[0])
        for line in inner.split("\n")
    )


def cell_row(line: int, cells: list[str]) -> Row:
    """The row without its comment, and without empty cells at its end."""
    while cells and not cells[-1]:
        cells.pop()
    if not cells or ("#" not in cells[0] and "#" not in cells[-1]):
        return Row(line, cells)
    numbered = len(cells) > 1 and cells[0][1:].isdigit()
    if _COMMENT.match(cells[0]) and not numbered:
        return Row(line, [cells[0].lstrip("# ") or "#", *cells[1:]], is_comment=True)
    if is_number(bare := _COMMENT.sub("", cells[-1]).strip()):
        cells[-1] = bare
    return Row(line, cells)


def _spaced_rows(text: str) -> Iterator[Row]:
    for line, written in enumerate(_lines(text), 1):
        written = written.removesuffix("\n")
        content = written.strip()
        is_comment = bool(_COMMENT.match(content))
        if is_comment:
            content = written = content.lstrip("# ")
        elif content[:1].isdigit():
            content = _COMMENT.sub("", content).strip()
        if len(content) > 1 and content.count('"') == 2 and content[0] == content[-1] == '"':
            cells = [content[1:-1].strip()]
            written = cells[0]
        else:
            cells = [cell.strip('"') for cell in _BLANKS.split(content)]
        yield Row(line, cells if any(cells) else [], written, is_comment)
