"""The two small files that go with dated data: --holidays and --effort."""

from dataclasses import replace

import numpy as np

from srecli.data.calendar import DAY
from srecli.data.failures import Array
from srecli.errors import InputError, blaming
from srecli.formats.sources.detection import SourceOptions
from srecli.formats.sources.grid import Row
from srecli.formats.tables import headings
from srecli.formats.tables.cells import looks_like_date
from srecli.formats.tables.dates import every_day_in
from srecli.formats.tables.table import Notation, Table
from srecli.formats.tables.tabulation import labelled_table

_STAFF = ("staff", "testers", "people", "persons", "headcount", "engineers", "rigs", "machines")


def holidays(source: str, notation: Notation) -> Array:
    """One date a line. What follows it, such as the holiday's name, is ignored."""
    with blaming(source):
        return every_day_in(_table(source, notation), 0)


def effort(source: str, notation: Notation) -> tuple[Array, Array]:
    """Days, and the test hours on each. A weekly figure is spread over its week."""
    with blaming(source):
        table = _table(source, notation)
        date = next((c for c in range(table.width) if looks_like_date(table.cell(0, c))), 0)
        logged = np.ones(len(table.rows))
        for column in _hour_columns(table, date):
            values, unit = table.numbers(column), table.unit_in_cells(column)
            table.refuse(values < 0, "{} is negative", "Correct it", column)
            logged *= values * (unit.seconds / 3600 if unit else 1)
        days, day_of_row = np.unique(every_day_in(table, date), return_inverse=True)
        hours = np.bincount(day_of_row, logged)
        if not hours.any():
            raise InputError("the file holds no test hours", "Give date,hours on each line")
    step = int(np.gcd.reduce(np.diff(days).astype(int))) if len(days) > 2 else 1
    step = step if step % 7 == 0 else 1
    return (days[:, None] + np.arange(step) * DAY).ravel(), np.repeat(hours / step, step)


def _hour_columns(table: Table, date: int) -> list[int]:
    """The hours, and the staff that they are multiplied by."""
    numeric = [c for c in range(table.width) if c != date and table.is_numeric(c)]
    staff = [c for c in numeric if headings.words(table.heading(c)).split(" ")[-1] in _STAFF]
    hours = [c for c in numeric if c not in staff]
    if table.header is None and len(numeric) == 2:
        return numeric
    if len(hours) != 1 or len(staff) > 1:
        raise table.error(
            0,
            "cannot tell which column holds the test hours",
            "Give --effort the columns date,hours or date,hours,staff",
        )
    return hours + staff


def _table(source: str, notation: Notation) -> Table:
    table = labelled_table(source, SourceOptions(), _has_no_digit, _date_first)
    if not len(table.rows):
        raise InputError("the file holds no dates", "Start each line with a date, as 2025-03-31")
    return replace(table, notation=replace(notation, unit="hours"))


def _has_no_digit(cells: list[str]) -> bool:
    return not any(map(str.isdigit, "".join(cells)))


def _date_first(row: Row) -> list[str]:
    """The blanks in 3 March 2025 separate no cells."""
    is_whole = looks_like_date(row.cells[0]) or _has_no_digit(row.cells)
    return row.cells if is_whole else [row.text.strip()]
