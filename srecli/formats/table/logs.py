"""Finding a log: a table with one report a row, such as a tracker exports. It needs no pandas."""

from dataclasses import replace
from statistics import median_low

import numpy as np

from srecli.formats.sources.grid import Grid, Row
from srecli.formats.sources.numerals import is_number
from srecli.formats.sources.packed import HEADING_LINES, MAX_ROWS, Packed, too_many_rows
from srecli.formats.table import headings
from srecli.formats.table.cells import (
    are_unix_times,
    looks_like_date,
    may_be_day_number,
)
from srecli.formats.table.column_types import FIGURES, Holds, what_fits
from srecli.formats.table.fates import Ledger
from srecli.formats.table.header import Header, find_header, is_wordy
from srecli.formats.table.non_reports import BLANK, reasons_for
from srecli.formats.table.row_meaning import (
    dated_rows_are_reports,
    states_figures,
    undated_rows_are_reports,
)
from srecli.formats.table.survey import Survey
from srecli.formats.table.table import Table
from srecli.formats.table.vocabulary import FOUND, columns_of

# A title has a date or two, as does a note beside a table of figures.
_SURELY_A_COLUMN = 5


def find_log(grid: Grid, date_column: str | None, clock: str | None = None) -> Table | None:
    """The file's table, if it is a log. With `date_column`, any table with dates is one."""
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
    sample = [row.cells for row in top[first : first + HEADING_LINES]]
    names = header.names if header else _numbered(max(map(len, sample[:3])))
    survey = Survey(names, sample, date_column)
    if not _is_log(survey, header, grid, clocked=bool(clock)):
        return None
    if grid.delimiter is None:
        rows = map(_as_one_cell, grid.rows()) if whole_lines else grid.rows()
        store = Packed.of(["#", *row.cells] if row.is_comment else row.cells for row in rows)
    else:
        store = grid.cells
    return _log(grid, store, header, top[:first], survey)


def _numbered(width: int) -> list[str]:
    return [f"column {place + 1}" for place in range(width)]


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
            wordy += [row] * is_wordy(row)
            continue
        sample = [later.cells for later in top[index : index + HEADING_LINES]]
        # A note beside the first row must not make the heading look too short.
        width = min(len(row.cells), median_low(map(len, sample)))
        header = find_header(wordy, [row], width, grid.delimiter, dates)
        names = header.names if header else _numbered(len(row.cells))
        survey = Survey(names, sample, date_column)
        # A title such as "Exported,2025-06-08" has a date that no column follows up.
        if any(_is_column_of_dates(survey, column) for column in dates):
            if header:
                return header, top.index(header.rows[-1]) + 1
            like_it = [i for i in range(index + 1) if len(top[i].cells) >= len(row.cells) > 1]
            return (None, min(like_it, default=index)) if index < 3 else None
    return None


def _is_column_of_dates(survey: Survey, column: int) -> bool:
    """Most rows have none where each report takes several, or a template has many to spare."""
    if column >= len(survey.names) or Holds.DATE not in what_fits(cells := survey.cells(column)):
        return False
    return column in survey.dated and (survey.is_filled(column) or len(cells) >= _SURELY_A_COLUMN)


def _by_its_heading(top: list[Row], grid: Grid) -> tuple[Header, int] | None:
    """A log with no row, or with no date that can be read, is known by its heading alone."""
    above = top[: next((i for i, row in enumerate(top) if not is_wordy(row)), len(top))]
    header = find_header(above[:HEADING_LINES], [], 0, grid.delimiter)
    if header is None and grid.delimiter and len(top) > 2:
        # In a language that is not known, it is the first line as wide as the rows.
        width = median_low(len(row.cells) for row in top)
        wide = (row for row in above if len(row.cells) >= max(width, 2) and not row.is_comment)
        header = next((Header(row.cells, [row]) for row in wide), None)
    return header and (header, top.index(header.rows[-1]) + 1)


def _is_log(survey: Survey, header: Header | None, grid: Grid, *, clocked: bool) -> bool:
    if clocked and (states_figures(survey) or not survey.dated or header is None):
        return False
    if survey.dated and (survey.date_column or clocked):
        return True
    if header is None:
        return not (len(survey.names) == 2 and survey.types[1] in FIGURES | Holds.ID)
    if states_figures(survey):
        return False
    if survey.dated:
        return dated_rows_are_reports(survey)
    if grid.fields is not None and not survey.sample:
        return not len(grid.lines)
    if not survey.sample:
        timed = {"gap", "time"} & set(map(headings.meaning, survey.names))
        return not timed and bool(columns_of(survey.names, *FOUND, "date") or survey.date_column)
    if grid.pages and not survey.holding(FIGURES):
        return True
    return grid.delimiter is not None and undated_rows_are_reports(survey)


def _log(grid: Grid, store: Packed, header: Header | None, above: list[Row], top: Survey) -> Table:
    ledger, width = Ledger(), len(top.names)
    heading = header.rows if header else []
    ledger.note("the heading", heading, used=True)
    ledger.note("a title", [row for row in above if row not in heading])
    body = np.flatnonzero(grid.lines > (above[-1].line if above else 0))
    table = Table((grid,), store, grid.lines, body, width, tuple(top.names), (), is_log=True)
    beside = _columns_beside(table)
    reasons = reasons_for(table, top, top.main_date)
    written = np.setdiff1d(body, reasons.pop(BLANK, []), assume_unique=True)
    if len(written) > MAX_ROWS:
        raise too_many_rows()
    aside = ledger.closed(grid, grid.lines[written])
    table = replace(table, rows=written, aside=aside, beside=beside).warned(*grid.warnings)
    for why, rows in reasons.items():
        table = table.without(np.isin(table.rows, rows), why, warn=True)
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
