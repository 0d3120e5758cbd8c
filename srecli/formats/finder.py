"""Finding the tables among a file's titles, prose, rules, totals and footers."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import islice

from srecli.errors import InputError
from srecli.formats import headings
from srecli.formats.grid import HEADING_LINES, Grid, Row
from srecli.formats.header import find_header, is_rule
from srecli.formats.numbers import is_number
from srecli.formats.table import Table, shown

_TOTAL = re.compile(r"(?:grand )?(?:totals?|sum|summe|gesamt|average|mean)\b", re.IGNORECASE)
_NUMBER_LIKE = re.compile(
    r"[-+(.]?[0-9]|[oOlI][0-9]|#|(?:-?inf(?:inity)?|nan|n/?a|null|none|\?+|-)$", re.I
)


@dataclass
class _Block:
    heading: list[Row]
    rows: list[Row] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def find_tables(grid: Grid) -> list[Table]:
    """Every table in the file. A row that is left out gets a warning; a doubtful one stays in."""
    blocks = _blocks(grid)
    if not blocks:
        first = next((row for row in grid.rows if row.cells and not row.is_comment), None)
        raise InputError(
            "found no rows of numbers"
            + (f", only {shown(' '.join(first.cells))}" if first else ""),
            "Give one time between failures, or one count and its interval's length, on each line",
            line=first.line if first else None,
        )
    return [_table(grid, block) for block in blocks]


def _blocks(grid: Grid) -> list[_Block]:
    blocks: list[_Block] = []
    pending: list[Row] = []
    header_line = _header_line(grid)
    for row in grid.rows:
        is_text = row.is_comment or not row.cells or row.line <= header_line
        if is_text or not _is_record(row, grid, in_table=bool(blocks or header_line)):
            pending.append(row)
            continue
        if not blocks or (pending and _starts_table(pending, blocks[-1])):
            blocks.append(_Block(pending))
        elif pending:
            _absorb(pending, blocks[-1])
        blocks[-1].rows.append(row)
        pending = []
    if blocks:
        _close(pending, blocks[-1])
    if len(blocks) > 1 and len(blocks[0].rows) == 1:
        title = blocks.pop(0).rows[0]
        blocks[0].warnings.append(f"Line {title.line} was taken for a title and left out.")
    return blocks


def _header_line(grid: Grid) -> int:
    """The line of a delimited file's header, if no table stands above it; else 0."""
    numeric_rows = 0
    for row in islice(grid.rows, HEADING_LINES) if grid.delimiter else ():
        filled = [cell for cell in row.cells if cell]
        numeric_rows += bool(filled) and all(map(is_number, filled))
        if numeric_rows:
            break
        if not row.is_comment and not any(map(is_number, filled)) and headings.is_header(filled):
            return row.line
    return 0


def _is_record(row: Row, grid: Grid, *, in_table: bool) -> bool:
    """Whether the row is data, sound or damaged."""
    cells = [cell for cell in row.cells if cell]
    if is_number(cells[0]) and is_number(cells[-1]) and len(cells) < 3:
        return True
    if is_rule(row) or _TOTAL.match(cells[0]):
        return False
    numbers = [
        bool(_NUMBER_LIKE.match(cell)) and (is_number(cell) or " " not in cell) for cell in cells
    ]
    if grid.delimiter and (in_table or len(cells) > 1):
        return any(numbers) and not (headings.is_header(cells) and not any(map(is_number, cells)))
    return (numbers[0] or in_table) and 2 * sum(numbers) >= len(cells) and numbers != [False, True]


def _written(rows: list[Row]) -> list[Row]:
    return [row for row in rows if row.cells and not row.is_comment and not is_rule(row)]


def _repeats_heading(row: Row, block: _Block) -> bool:
    return any(row.cells == earlier.cells for earlier in block.heading)


def _starts_table(pending: list[Row], block: _Block) -> bool:
    text = [row for row in _written(pending) if not _repeats_heading(row, block)]
    ruled = any(map(is_rule, pending))
    return any(ruled or headings.is_header(row.cells) for row in text)


def _absorb(pending: list[Row], block: _Block) -> None:
    """Lines between two rows of one table: text among them is a damaged row."""
    for row in _written(pending):
        if _repeats_heading(row, block):
            block.warnings.append(
                f"Line {row.line} repeats the heading; the table runs on past it."
            )
        else:
            block.rows.append(row._replace(cells=[" ".join(row.cells)]) if row.text else row)
    blank = next((row for row in pending if not row.cells), None)
    if blank and len(block.rows[-1].cells) == 1 and not block.warnings:
        block.warnings.append(f"Line {blank.line} is blank and was skipped, not read as 0.")


def _close(pending: list[Row], block: _Block) -> None:
    """Lines after the last row: totals and footers."""
    for row in _written(pending):
        text = " ".join(cell for cell in row.cells if cell)
        if _TOTAL.match(text):
            block.warnings.append(f"Line {row.line} is a total and was left out.")
        elif " " in text and (row.text or len(row.cells) == 1) and not _is_labelled(row, block):
            block.warnings.append(f"Line {row.line} was taken for a footer: {shown(text)}.")
        else:
            block.rows.append(row)


def _is_labelled(row: Row, block: _Block) -> bool:
    """Whether the row starts as the one above it does, as Week 9 follows Week 8."""
    return row.cells[0].split(" ")[0] == block.rows[-1].cells[0].split(" ")[0] != ""


def _table(grid: Grid, block: _Block) -> Table:
    width = Counter(len(row.cells) for row in block.rows).most_common(1)[0][0]
    header, preamble = find_header(block.heading, block.rows, width, grid.delimiter)
    rows = block.rows
    if header:
        header, rows = _unstacked(header, rows)
        width = len(header)
    else:
        margin = min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)
        rows, width = [row._replace(cells=row.cells[margin:]) for row in rows], width - margin
    table = Table(grid, rows, width, header, _written_or_commented(preamble), block.warnings)
    _refuse_extra_cells(table)
    return table


def _written_or_commented(rows: list[Row]) -> list[Row]:
    return [row for row in rows if row.cells and not is_rule(row)]


def _refuse_extra_cells(table: Table) -> None:
    for row in table.rows:
        extra = row.cells[table.width :]
        if any(_NUMBER_LIKE.match(cell) for cell in extra) or (extra and not table.header):
            raise InputError(
                f"the row has {len(row.cells)} values where the table has {table.width}",
                "Remove the extra value or separator",
                line=row.line,
            )


def _unstacked(header: list[str], rows: list[Row]) -> tuple[list[str], list[Row]]:
    """Blocks printed side by side, one under the other."""
    named = [index for index, name in enumerate(header) if name]
    names = [header[index] for index in named]
    period = next((p for p in range(2, len(names)) if names == names[:p] * (len(names) // p)), 0)
    if not period:
        return header, rows
    stacked = []
    for first in range(0, len(named), period):
        for row in rows:
            cells = [
                row.cells[i] if i < len(row.cells) else "" for i in named[first : first + period]
            ]
            if any(cells):
                stacked.append(row._replace(cells=cells))
    return names[:period], stacked
