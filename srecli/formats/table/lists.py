"""Finding a list: rows with dates or text under one heading, such as a tracker exports.

A list may have a million rows, so only its top is looked at, and its cells stay packed.
"""

from dataclasses import replace
from itertools import takewhile
from statistics import median_low

import numpy as np

from srecli.data import failures
from srecli.formats.lexicon.lookup import FAILURE_DATA, FOUND, meaning_of
from srecli.formats.sources.grid import Grid, Row, cell_at
from srecli.formats.sources.numerals import is_number
from srecli.formats.sources.packed import HEADING_LINES, MAX_ROWS, Packed, too_many_rows
from srecli.formats.table.cells import (
    are_day_numbers,
    are_unix_times,
    is_figure,
    looks_like_date,
    may_be_day_number,
    mostly,
)
from srecli.formats.table.fates import Ledger
from srecli.formats.table.header import Header, find_header, is_wordy
from srecli.formats.table.table import Table

# A title has a date or two, as does a note beside a table of figures.
_SURELY_A_COLUMN = 5

Columns = list[tuple[str, list[str]]]
"""Each column's heading, and those of its first cells that are not empty."""


def find_list(grid: Grid, date_column: str | None) -> Table | None:
    """The file's table, unless it is mostly figures, which may stand in blocks among prose."""
    top = [row for row in grid.rows(np.arange(len(grid.lines))[: 2 * HEADING_LINES]) if row.cells]
    # With nothing but a date on each line, the blanks in it separate no columns.
    alone = (_is_one_date(row, or_day_number=bool(date_column)) for row in top)
    whole_lines = grid.delimiter is None and 2 * sum(alone) > len(top)
    top = list(map(_as_one_cell, top)) if whole_lines else top
    if grid.fields is not None:
        start: tuple[Header | None, int] | None = Header(list(grid.fields), []), 0
    else:
        start = _by_its_dates(top, grid, date_column) or _by_its_heading(top, grid)
    if start is None:
        return None
    header, first = start
    columns = _columns(header, top[first:])
    dated = [c for c, column in enumerate(columns) if _are_dates(*column, date_column)]
    if not (grid.fields is not None or (dated and date_column)):
        has_rows = first < len(top)
        if not (_is_list(grid, header, columns, dated) if has_rows else _heads_reports(columns)):
            return None
    store = grid.cells
    if grid.delimiter is None:
        rows = map(_as_one_cell, grid.rows()) if whole_lines else grid.rows()
        store = Packed.of(["#", *row.cells] if row.is_comment else row.cells for row in rows)
    anchor = max(dated, key=lambda column: _fitness_as_anchor(*columns[column]), default=None)
    return _table(grid, store, header, top[:first], [name for name, _ in columns], anchor)


def _columns(header: Header | None, rows: list[Row]) -> Columns:
    width = max((len(row.cells) for row in rows[:3]), default=0)
    names = header.names if header else [f"column {place + 1}" for place in range(width)]
    return [
        (name, [cell for row in rows[:HEADING_LINES] if (cell := cell_at(row.cells, column))])
        for column, name in enumerate(names)
    ]


def _are_dates(heading: str, cells: list[str], date_column: str | None) -> bool:
    if not mostly(cells, lambda cell: looks_like_date(cell) or may_be_day_number(cell)):
        return False
    if any(map(looks_like_date, cells)):
        return True
    meaning = meaning_of(heading)
    if heading.casefold() == (date_column or "").casefold() or are_unix_times(cells):
        return not meaning.names("id")
    return meaning.quantity is None and (are_day_numbers(cells) or meaning.names(*FOUND, "date"))


def _fitness_as_anchor(heading: str, cells: list[str]) -> tuple[bool, int, bool]:
    meaning = meaning_of(heading)
    return not meaning.suggests("updated", "other-date"), len(cells), meaning.names(*FOUND)


def _by_its_dates(
    top: list[Row], grid: Grid, date_column: str | None
) -> tuple[Header | None, int] | None:
    """The header above the first column of dates, and the place of the first row."""
    wordy: list[Row] = []
    for index, row in enumerate(top[:HEADING_LINES]):
        dates = [
            place
            for place, cell in enumerate(row.cells)
            if looks_like_date(cell)
            or (may_be_day_number(cell) and (wordy or are_unix_times([cell])))
        ]
        if row.is_comment or not dates:
            if is_wordy(row):
                wordy.append(row)
            continue
        below = top[index : index + HEADING_LINES]
        # A note beside the first row must not make the heading look too short.
        width = min(len(row.cells), median_low(len(later.cells) for later in below))
        header = find_header(wordy, [row], width, grid.delimiter, dates)
        own = (column for c, column in enumerate(_columns(header, below)) if c in dates)
        # A title such as "Exported,2025-06-08" has a date that no column follows up.
        enough = min(len(below) // 2 + 1, _SURELY_A_COLUMN)
        if any(
            len(cells) >= enough and _are_dates(name, cells, date_column) for name, cells in own
        ):
            if header:
                return header, top.index(header.rows[-1]) + 1
            like_it = [i for i in range(index + 1) if len(top[i].cells) >= len(row.cells) > 1]
            return (None, min(like_it, default=index)) if index < 3 else None
    return None


def _by_its_heading(top: list[Row], grid: Grid) -> tuple[Header, int] | None:
    """A list with no row, or with no date that can be read, is known by its heading alone."""
    above = list(takewhile(lambda row: row.is_comment or is_wordy(row), top))
    above = [row for row in above if not row.is_comment] or above
    header = find_header(above[:HEADING_LINES], [], 0, grid.delimiter)
    if header is None and grid.delimiter and len(top) > 2:
        # In a language that is not known, it is the first line as wide as the rows.
        width = median_low(len(row.cells) for row in top)
        wide = (row for row in above if len(row.cells) >= max(width, 2) and not row.is_comment)
        header = next((Header(row.cells, [row]) for row in wide), None)
    return header and (header, top.index(header.rows[-1]) + 1)


def _heads_reports(columns: Columns) -> bool:
    meanings = [meaning_of(name) for name, _ in columns]
    is_timed = any(meaning.quantity in ("gap", "time") for meaning in meanings)
    return not is_timed and any(meaning.names(*FOUND, "date") for meaning in meanings)


def _is_list(grid: Grid, header: Header | None, columns: Columns, dated: list[int]) -> bool:
    others = [column for c, column in enumerate(columns) if c not in dated]
    figures = [name for name, cells in others if mostly(cells, is_figure)]
    if header is None:
        return not (len(columns) == 2 and figures)
    texts = [name for name, cells in others if cells and name not in figures]
    states_figures = any(
        meaning_of(name).quantity in FAILURE_DATA for name, _ in others if name not in texts
    )
    is_wordy_table = len(texts) > 1 and grid.delimiter is not None
    if dated:
        return is_wordy_table or not states_figures or len(grid.lines) > failures.MAX_ROWS
    is_named = any(meaning_of(name).names(*FOUND, "key", "title") for name in texts)
    is_delimited = grid.delimiter is not None and len(columns) > 1
    return is_delimited and not states_figures and (is_named or not figures)


def _table(
    grid: Grid,
    store: Packed,
    header: Header | None,
    above: list[Row],
    names: list[str],
    anchor: int | None,
) -> Table:
    ledger, heading = Ledger(), header.rows if header else []
    ledger.note("the heading", heading, used=True)
    titles = [row for row in above if row not in heading]
    ledger.note("a comment", (row for row in titles if row.is_comment))
    ledger.note("a title", (row for row in titles if not row.is_comment))
    body = np.flatnonzero(grid.lines > (above[-1].line if above else 0))
    table = Table((grid,), store, grid.lines, body, len(names), tuple(names), (), anchor=anchor)
    bare = body[~table.each(anchor or 0, bool)]
    is_blank = np.array([not row.cells for row in grid.rows(bare)], bool)
    written = np.setdiff1d(body, bare[is_blank], assume_unique=True)
    if len(written) > MAX_ROWS:
        raise too_many_rows()
    aside = ledger.closed(grid, grid.lines[written])
    table = replace(table, rows=written, aside=aside, preamble=tuple(titles))
    table = replace(table, beside=_columns_beside(table)).warned(*grid.warnings)
    if header is None and above:
        table = table.warned(f"Line {above[-1].line} was taken for a title and left out.")
    return table


def _columns_beside(table: Table) -> tuple[int, ...]:
    """Cells past the heading are notes in a workbook. In text, they come of a stray separator."""
    extra = [c for c in range(table.width, table.store.width) if table.each(c, bool).any()]
    if extra and table.grid.form == "text" and extra[0] == table.width:
        row = int(table.each(extra[0], bool).argmax())
        values = max(column for column in extra if table.cell(row, column)) + 1
        if not table.cell(row, 0).startswith("#"):
            raise table.error(
                row,
                f"the row has {values} values where the table has {table.width}",
                "Put quotation marks around text that holds a separator",
            )
    return tuple(extra)


def _is_one_date(row: Row, *, or_day_number: bool) -> bool:
    line = row.text.strip()
    if or_day_number and may_be_day_number(line):
        return True
    return looks_like_date(line) and not (
        is_number(row.cells[-1]) and looks_like_date(line[: -len(row.cells[-1])])
    )


def _as_one_cell(row: Row) -> Row:
    return row._replace(cells=[row.text.strip().strip('"')] if row.cells else [])
