"""The two small files that go with dated data: --holidays and --effort."""

import numpy as np

from srecli.data.failures import Array
from srecli.errors import InputError, blaming
from srecli.formats import headings
from srecli.formats.dated.dates import Dates, parse_dates, require_dates
from srecli.formats.grid import Grid, Row, all_rows
from srecli.formats.numbers import looks_like_date
from srecli.formats.opening import open_grid
from srecli.formats.table import Table
from srecli.options import DataOptions

_STAFF = ("staff", "testers", "people", "persons", "headcount", "engineers", "rigs", "machines")


def holidays(source: str, options: DataOptions) -> Array:
    """One date a line. What follows it, such as the holiday's name, is ignored."""
    with blaming(source):
        _, _, rows = _rows(source)
        rows = [
            r._replace(cells=[r.text.strip()]) if r.text and not looks_like_date(r.cells[0]) else r
            for r in rows
        ]
        return _days(rows, 0, options)


def effort(source: str, options: DataOptions) -> tuple[Array, Array]:
    """Days, and the test hours on each. A weekly figure is spread over its week."""
    with blaming(source):
        grid, names, rows = _rows(source)
        table = Table(grid, rows, max(len(row.cells) for row in rows), names)
        date = next((i for i, cell in enumerate(rows[0].cells) if looks_like_date(cell)), 0)
        logged = np.ones(len(rows))
        for column in _hour_columns(table, date):
            values = table.numbers(column)
            table.refuse(values < 0, "{} is negative", "Correct it", column)
            logged *= values
        days, day_of_row = np.unique(_days(rows, date, options), return_inverse=True)
        hours = np.bincount(day_of_row, logged)
        if not hours.any():
            raise InputError("the file holds no test hours", "Give date,hours on each line")
    step = int(np.gcd.reduce(np.diff(days).astype(int))) if len(days) > 2 else 1
    step = step if step % 7 == 0 else 1
    return (days[:, None] + np.arange(step)).ravel(), np.repeat(hours / step, step)


def _hour_columns(table: Table, date: int) -> list[int]:
    """The hours, and the staff that they are multiplied by."""
    numeric = [c for c in range(table.width) if c != date and table.is_numeric(c)]
    names = [headings.words(name) for name in table.header or []] + [""] * table.width
    staff = [c for c in numeric if names[c].split(" ")[-1] in _STAFF]
    hours = [c for c in numeric if c not in staff]
    if table.header is None and len(numeric) == 2:
        return numeric
    if len(hours) != 1 or len(staff) > 1:
        raise InputError(
            "cannot tell which column holds the test hours",
            "Give --effort the columns date,hours or date,hours,staff",
            line=table.first_line,
        )
    return hours + staff


def _rows(source: str) -> tuple[Grid, list[str] | None, list[Row]]:
    grid = open_grid(source, DataOptions())
    rows = [row for row in all_rows(grid) if row.cells and not row.is_comment]
    first = next(
        (i for i, row in enumerate(rows) if any(map(str.isdigit, "".join(row.cells)))), None
    )
    if first is None:
        raise InputError("the file holds no dates", "Start each line with a date, as 2025-03-31")
    return grid, rows[first - 1].cells if first else None, rows[first:]


def _days(rows: list[Row], column: int, options: DataOptions) -> Array:
    cells = ["".join(row.cells[column : column + 1]) for row in rows]
    dates = Dates(cells, [row.line for row in rows], f"column {column + 1}")
    (days,) = parse_dates([dates], options)
    require_dates(dates, days)
    return days
