"""The small tables that go with dated data: --holidays, --effort and --changes."""

from dataclasses import replace

import numpy as np

from srecli.data.calendar import DAY
from srecli.data.failures import Array
from srecli.errors import InputError, blaming
from srecli.formats.build.period import Period
from srecli.formats.lexicon.lookup import meaning_of
from srecli.formats.sources.detection import SourceOptions
from srecli.formats.sources.grid import Row, shown
from srecli.formats.table.cells import looks_like_date
from srecli.formats.table.dates import every_day_in
from srecli.formats.table.finder import labelled_table
from srecli.formats.table.selection import NO_VALUE, Filters, filtered, places_of
from srecli.formats.table.table import Notation, Table


def holidays(source: str, notation: Notation) -> Array:
    """One date a line. What follows it, such as the holiday's name, is ignored."""
    with blaming(source):
        return every_day_in(_table(source, notation), 0)


def effort(source: str, period: Period) -> tuple[Array, Array]:
    """Days, and the test hours on each. A weekly figure is spread over its week."""
    with blaming(source):
        table = _own_rows(_table(source, period.notation), period)
        date = _date_column(table)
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


def lines_changed(source: str, notation: Notation) -> tuple[Array, Array]:
    """Days, and the lines of code changed on each."""
    table = _table(source, notation)
    date = _date_column(table)
    numeric = [c for c in range(table.width) if c != date and table.is_numeric(c)]
    if len(numeric) != 1:
        raise table.error(
            0,
            "cannot tell which column holds the lines changed",
            "Give --changes the columns date,lines, or the output of git log --numstat",
        )
    lines = table.numbers(numeric[0])
    table.refuse(lines < 0, "{} is negative", "Count removed lines as changed", numeric[0])
    return every_day_in(table, date), lines


def _date_column(table: Table) -> int:
    return next((c for c in range(table.width) if looks_like_date(table.cell(0, c))), 0)


def _own_rows(table: Table, period: Period) -> Table:
    """A file with a row for each component must not give one of them the hours of all."""
    where, exclude = (
        [rule for rule in rules if _column(table, rule.partition("=")[0]) is not None]
        for rules in (period.filters.where, period.filters.exclude)
    )
    table = filtered(table, Filters(where, exclude))
    if period.group is None:
        return table
    heading, name, names = period.group
    column, known = _column(table, heading), {each.casefold() for each in names}
    if column is None:
        texts = (c for c in range(table.width) if not table.is_numeric(c))
        column = next((c for c in texts if known.intersection(_folded(table, c))), None)
    if column is None:
        return table
    others = np.array(_folded(table, column)) != name.casefold()
    if others.all():
        raise InputError(
            f"no row gives the test hours of {shown(name)}",
            f"Add its rows, or leave the group out with --exclude {shown(f'{heading}={name}')}",
        )
    return table.without(others, "in other groups").choosing_by([column], "--group-by")


def _column(table: Table, heading: str) -> int | None:
    try:
        return places_of(table.header or (), heading, "--effort")[0]
    except InputError:
        return None


def _folded(table: Table, column: int) -> list[str]:
    return [cell.casefold() or NO_VALUE for cell in table.cells(column)]


def _hour_columns(table: Table, date: int) -> list[int]:
    """The hours, and the staff that they are multiplied by."""
    numeric = [c for c in range(table.width) if c != date and table.is_numeric(c)]
    numeric = [c for c in numeric if c not in table.selecting]
    staff = [c for c in numeric if _is_staff(table.heading(c))]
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


def _is_staff(heading: str) -> bool:
    """Staff hours are hours, and need no multiplying."""
    meaning = meaning_of(heading)
    return meaning.suggests("staff") and meaning.terms.isdisjoint(("unit", "time", "usage", "day"))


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
