"""Finding the tables of figures among a file's titles, prose, rules, totals and footers."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

import numpy as np

from srecli.data.units import find_unit
from srecli.errors import InputError
from srecli.formats.lexicon.lookup import is_total, meaning_of
from srecli.formats.sources.grid import Grid, Row, shown
from srecli.formats.sources.numerals import is_number
from srecli.formats.sources.packed import HEADING_LINES
from srecli.formats.table import margins
from srecli.formats.table.cells import is_figure, unit_alone
from srecli.formats.table.fates import Ledger
from srecli.formats.table.header import (
    find_header,
    is_rule,
    is_wordy,
    line_that_names_figures,
    names_failure_data,
    names_one_column,
)
from srecli.formats.table.margins import NUMBER_LIKE
from srecli.formats.table.table import Table

_INDEX = re.compile(r"[0-9]{1,9}")
_MOST_CELLS = 5_000_000
_MOST_TABLES = 100


@dataclass
class _Block:
    heading: list[Row]
    rows: list[Row] = field(default_factory=list)
    aside: list[tuple[str, Row]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def set_aside(self, why: str, row: Row, warning: str = "") -> None:
        self.aside.append((why, row))
        if warning:
            self.warnings.append(f"Line {row.line} {warning}.")


def find_blocks(grid: Grid) -> list[Table]:
    """Every table in the file. A row that is left out gets a warning; a doubtful one stays in."""
    every = all_rows(grid)
    rows, notes = margins.without_side_notes(every) if grid.delimiter else (every, margins.NO_NOTES)
    blocks = _blocks(rows, grid)
    if len(blocks) > _MOST_TABLES:
        raise InputError(f"the file holds over {_MOST_TABLES} tables", "Give one table in a file")
    tables = []
    for block in blocks or [_only_a_heading(rows)]:
        ledger = Ledger()
        ledger.note("a note beside the table", notes.alone)
        for other in blocks:
            if other is not block:
                aside = [row for _, row in other.aside]
                ledger.note("part of another table", other.heading + other.rows + aside)
        tables.append(_table(grid, block, ledger, notes))
    return tables


def all_rows(grid: Grid) -> list[Row]:
    rows, cells = [Row(0, list(grid.fields))] if grid.fields else [], 0
    for row in grid.rows():
        rows.append(row)
        cells += len(row.cells)
        if cells > _MOST_CELLS:
            raise InputError(
                f"the table is over the limit of {_MOST_CELLS:,} cells",
                "Split it, and group each part with --interval",
            )
    return rows


def _only_a_heading(rows: list[Row]) -> _Block:
    """A table of failure times that has no row yet."""
    written = _written(rows)
    names = [cell for cell in written[-1].cells if cell] if written else []
    timed = {"gap", "time"} & {meaning_of(name).quantity for name in names}
    if timed and (len(names) > 1 or names_one_column(names[0])) and is_wordy(written[-1]):
        return _Block(rows)
    raise InputError(
        "found no rows of numbers"
        + (f", only {shown(' '.join(written[0].cells))}" if written else ""),
        "Give one time between failures, or one count and its interval's length, on each line",
        line=written[0].line or None if written else None,
    )


def _blocks(rows: list[Row], grid: Grid) -> list[_Block]:
    blocks: list[_Block] = []
    pending: list[Row] = []
    header_line = line_that_names_figures(rows[:HEADING_LINES]) if grid.delimiter else 0
    for row in rows:
        is_text = row.is_comment or not row.cells or row.line <= header_line
        if is_text or not _is_record(row, grid, in_table=bool(blocks or header_line)):
            pending.append(row)
            continue
        if not blocks and (damaged := _text_under_heading(pending, header_line, row)):
            blocks.append(_Block([above for above in pending if above not in damaged], damaged))
        elif not blocks or (pending and _starts_table(pending, blocks[-1])):
            blocks.append(_Block(pending))
        elif pending:
            _absorb(pending, blocks[-1], row)
        blocks[-1].rows.append(row)
        pending = []
    if blocks:
        _close(pending, blocks[-1])
    if len(blocks) > 1 and len(blocks[0].rows) == 1:
        title = blocks.pop(0)
        blocks[0].aside += [(_kind_of_text(row), row) for row in title.heading]
        blocks[0].set_aside("a title", title.rows[0], "was taken for a title and left out")
    return blocks


def _text_under_heading(above: list[Row], header_line: int, first: Row) -> list[Row]:
    """What stands between a heading and its first row may be a damaged row, as anywhere below."""
    heading, *under = [row for row in _written(above) if row.line >= header_line] or [first]
    fits = heading.line == header_line and len(heading.cells) == len(first.cells) > 1
    lone = all(len(row.cells) == 1 and not find_unit(row.cells[0].strip("()[]")) for row in under)
    # A word or a code that the first row has too is no part of a heading.
    alike = all(any(map(_are_alike, row.cells, first.cells)) for row in under)
    return under if fits and (lone or alike) else []


def _are_alike(cell: str, other: str) -> bool:
    return bool(cell) and re.sub(r"\d+", "0", cell) == re.sub(r"\d+", "0", other)


def _is_record(row: Row, grid: Grid, *, in_table: bool) -> bool:
    """Whether the row is data, sound or damaged."""
    cells = [cell for cell in row.cells if cell]
    if len(cells) < 3 and is_number(cells[0]) and is_number(cells[-1]):
        return True
    if is_rule(row) or is_total(cells[0]):
        return False
    numbers = list(map(_may_be_a_number, cells))
    if grid.delimiter and (in_table or len(cells) > 1):
        return any(numbers) and (any(map(is_figure, cells)) or not names_failure_data(cells))
    if len(cells) > 3 and all(map(is_number, cells[:3])):
        return True
    return (numbers[0] or in_table) and 2 * sum(numbers) >= len(cells) and numbers != [False, True]


def _may_be_a_number(cell: str) -> bool:
    if cell != "#" and NUMBER_LIKE.match(cell):
        return " " not in cell or is_figure(cell)
    return is_number(cell)


def _written(rows: list[Row]) -> list[Row]:
    return [row for row in rows if row.cells and not row.is_comment and not is_rule(row)]


def _kind_of_text(row: Row) -> str:
    return "a comment" if row.is_comment else "a ruled line" if is_rule(row) else "a title"


def _repeats_heading(row: Row, block: _Block) -> bool:
    return any(row.cells == earlier.cells for earlier in block.heading)


def _starts_table(pending: list[Row], block: _Block) -> bool:
    text = [row for row in _written(pending) if not _repeats_heading(row, block)]
    ruled = any(map(is_rule, pending))
    return any(ruled or names_failure_data(row.cells) for row in text)


def _runs_on(before: Row, after: Row) -> bool:
    """Whether two rows are numbered in turn, so that no row can be lost between them."""
    numbers = [int(row.cells[0]) for row in (before, after) if _INDEX.fullmatch(row.cells[0])]
    return len(numbers) == 2 and numbers[1] == numbers[0] + 1 and len(after.cells) > 1


def _absorb(pending: list[Row], block: _Block, following: Row) -> None:
    """Lines between two rows of one table: text among them is a section's title, or damage."""
    runs_on = _runs_on(block.rows[-1], following) and not following.text
    for row in pending:
        if not _written([row]):
            block.set_aside(_kind_of_text(row), row)
        elif _repeats_heading(row, block):
            warning = "repeats the heading; the table runs on past it"
            block.set_aside("a repeat of the heading", row, warning)
        elif runs_on and len(list(filter(None, row.cells))) == 1:
            block.set_aside("a section's title", row, "was taken for a section's title")
        else:
            block.rows.append(row._replace(cells=[" ".join(row.cells)]) if row.text else row)
    blank = next((row for row in pending if not row.cells), None)
    if blank and len(block.rows[-1].cells) == 1 and not block.warnings:
        block.warnings.append(f"Line {blank.line} is blank and was skipped, not read as 0.")


def _close(pending: list[Row], block: _Block) -> None:
    """Lines after the last row: totals and footers."""
    for row in pending:
        text = " ".join(cell for cell in row.cells if cell)
        if not _written([row]):
            block.set_aside(_kind_of_text(row), row)
        elif is_total(text):
            block.set_aside("a total", row, "is a total and was left out")
        elif " " in text and (row.text or len(row.cells) == 1) and not _is_labelled(row, block):
            block.set_aside("a footer", row, f"was taken for a footer: {shown(text)}")
        else:
            block.rows.append(row)


def _is_labelled(row: Row, block: _Block) -> bool:
    """Whether the row starts as the one above it does, as Week 9 follows Week 8."""
    return row.cells[0].split(" ")[0] == block.rows[-1].cells[0].split(" ")[0] != ""


def _table(grid: Grid, block: _Block, ledger: Ledger, notes: margins.Notes) -> Table:
    widths = Counter(len(row.cells) for row in block.rows)
    width = widths.most_common(1)[0][0] if widths else 0
    header = find_header(block.heading, block.rows, width, grid.delimiter)
    named = {row.line for row in header.rows} if header else set()
    above = [row for row in block.heading if row.cells and row.line not in named]
    shape = margins.shaped(header.names if header else None, block.rows, grid)
    preamble = tuple(row for row in above if not is_rule(row))
    unit_line = None if header or not _written(above) else _written(above)[-1]
    if unit_line and unit_alone(unit_line.cells):
        ledger.note("the unit", [above.pop(above.index(unit_line))], used=True)
    ledger.note("the heading", header.rows if header else [], used=True)
    for why, row in [(_kind_of_text(row), row) for row in above] + block.aside:
        ledger.note(why, [row])
    ledger.note("a note beside the table", shape.notes.alone)
    table = Table.of(grid, shape.rows, shape.header, ledger)
    beside = tuple(sorted({*notes.columns, *shape.notes.columns}))
    table = replace(table, preamble=preamble, positions=shape.positions, beside=beside)
    return table.warned(*block.warnings, *notes.warnings, *shape.notes.warnings)


def without_unfilled_rows(table: Table) -> Table:
    """A template numbers the weeks to come. One empty cell alone is more likely a slip."""
    if not table.header or table.width < 2:
        return table
    meanings = [meaning_of(name).quantity for name in table.header]
    stated = [c for c, meaning in enumerate(meanings) if meaning in ("failures", "gap", "time")]
    filled = np.zeros(len(table.rows), bool)
    for column in [c for c in stated if c] or range(1, min(table.width, HEADING_LINES)):
        filled |= table.each(column, bool)
    unfilled = np.cumsum(filled[::-1])[::-1] == 0
    is_template = filled.any() and unfilled.sum() > 1
    return table.without(unfilled & is_template, "nothing is entered yet", warn=True)
