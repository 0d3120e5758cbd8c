"""A table whose days or weeks run across the columns, with a row for each kind of figure."""

import re
from dataclasses import replace

import numpy as np

from srecli.errors import InputError
from srecli.formats.lexicon.calendar_words import MONTH
from srecli.formats.lexicon.lookup import is_total
from srecli.formats.lexicon.severities import is_severity
from srecli.formats.sources.grid import Grid, Row, cell_at, shown
from srecli.formats.sources.packed import HEADING_LINES
from srecli.formats.table.cells import is_figure, looks_like_date, mostly, whole_numbers
from srecli.formats.table.fates import Ledger
from srecli.formats.table.table import Table

_FEWEST_PERIODS = 4
_NUMBERED = re.compile(r"(\D{0,12}|\d{4}\D{1,3})(\d{1,5})(\D{0,6})")
_MONTH = re.compile(MONTH, re.IGNORECASE)
# Columns for the parts' names, and a total or two, may stand before the first period.
_MOST_LABELS = 3


def turned_table(grid: Grid) -> Table | None:
    """The table with a row for each period, if the file has a column for each."""
    if grid.fields is not None or len(grid.lines) > HEADING_LINES:
        return None
    every = [row for row in grid.rows() if row.cells]
    for place, row in enumerate(every):
        if not row.is_comment and (periods := _periods_in(row.cells)):
            figures = [r for r in every[place + 1 :] if not r.is_comment and _is_series(r, periods)]
            above = (r for r in every[:place] if sum(map(is_figure, r.cells)) > len(periods) / 2)
            if figures and not any(above) and not _run_down(figures):
                return _turned(grid, every, [row, *figures], periods)
    return None


def _periods_in(cells: list[str]) -> range | None:
    """The columns of a run of dates, of months, or of numbers such as 1, 2, 3 or W7, W8, W9."""
    for first in range(min(_MOST_LABELS + 1, len(cells))):
        last = first + 1
        while last < len(cells) and _follows(cells[last - 1], cells[last]):
            last += 1
        is_run = last - first >= _FEWEST_PERIODS and len(cells) - last <= _MOST_LABELS
        is_labelled = not any(map(is_figure, cells[:first])) and (first or not is_figure(cells[0]))
        if is_run and is_labelled and not all(map(is_severity, cells[first:last])):
            return range(first, last)
    return None


def _follows(cell: str, after: str) -> bool:
    if looks_like_date(cell) or _MONTH.fullmatch(cell):
        return after != cell and bool(looks_like_date(after) or _MONTH.fullmatch(after))
    own, next_ = _NUMBERED.fullmatch(cell), _NUMBERED.fullmatch(after)
    if not (own and next_):
        return False
    is_new_year = int(own[2]) in (52, 53) and int(next_[2]) == 1
    return is_new_year or (int(next_[2]) == int(own[2]) + 1 and own[1] == next_[1])


def _is_series(row: Row, periods: range) -> bool:
    cells = [cell for cell in row.cells[periods.start : periods.stop] if cell]
    return mostly(cells, is_figure) and not (periods.start and is_figure(row.cells[0]))


def _run_down(rows: list[Row]) -> bool:
    """Whether the rows are periods themselves, so that the columns are something else."""
    labels = [row.cells[0] for row in rows]
    return len(labels) > 2 and (
        looks_like_date(labels[0]) or _MONTH.fullmatch(labels[0]) is not None
    )


def _refuse_other_figures(rows: list[Row], periods: range) -> None:
    """Beside the periods there may be a total. Any other figure may be a lost period."""
    top = rows[0]
    for row in rows[1:]:
        for column, cell in enumerate(row.cells):
            name = cell_at(top.cells, column)
            if column in periods or not is_figure(cell) or is_total(name):
                continue
            if not _is_sum(cell, row.cells[periods.start : periods.stop]):
                raise InputError(
                    f"column {column + 1} ({shown(name)}) has figures, but does not follow the "
                    f"run from {shown(top.cells[periods[0]])} to {shown(top.cells[periods[-1]])}",
                    "Give every period a column, in order, and head any other column Total",
                    line=row.line,
                )


def _is_sum(total: str, cells: list[str]) -> bool:
    return whole_numbers([total]) == [sum(whole_numbers(cells))]


def _turned(grid: Grid, every: list[Row], rows: list[Row], periods: range) -> Table:
    def label(row: Row) -> str:
        words = (cell for cell in row.cells[: periods.start] if cell and not is_figure(cell))
        return " ".join(words)

    _refuse_other_figures(rows, periods)
    header = list(map(label, rows))
    header[1:] = ["failures"] if header[1:] == [""] else header[1:]
    line, ledger = rows[1].line, Ledger()
    ledger.note("the periods, across the columns", rows[:1], used=True)
    ledger.note("data", rows[2:], used=True)
    aside = [row for row in every if row not in rows]
    ledger.note("a title or a note", aside)
    turned = [Row(line, [cell_at(row.cells, c) for row in rows]) for c in periods]
    table = replace(Table.of(grid, turned, header, ledger), across=np.array(periods) + 1)
    notes = [row for row in aside if row.line > rows[0].line and not row.is_comment]
    return table.warned(
        *(f"Line {row.line} holds no figures, and was left out." for row in notes[:5])
    )
