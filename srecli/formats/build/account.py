"""The origin of built data: its account, warnings and doubts, all taken from its table."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from srecli.data.calendar import Calendar
from srecli.data.failures import Account, ColumnFate, FailureData, LineFate, Origin
from srecli.formats.table.fates import Fate, ranges
from srecli.formats.table.table import Table


class Built(NamedTuple):
    data: FailureData
    applied: tuple[str, ...] = ()
    """The cuts and conversions that are already made, by the names of their options."""


def origin_of(
    table: Table,
    layout: str,
    uses: Mapping[int, str],
    rows_are: str = "data",
    *,
    calendar: Calendar | None = None,
    moved: int = 0,
) -> Origin:
    """The rows that are still in the table are those that were counted."""
    counted = Fate.of(rows_are, table.places[table.rows], used=True)
    rows = [*table.left_out, counted]
    left_out: Counter[str] = Counter()
    for fate in rows:
        left_out[fate.why] += 0 if fate.used else fate.number
    read = sum(fate.number for fate in rows)
    lines = tuple(
        LineFate(ranges(fate, table.parts), fate.number, fate.used, fate.why)
        for fate in (*table.aside, *rows)
        if fate.number
    )
    columns = tuple(_columns(table, {**table.selecting, **uses}))
    account = Account(read, dict(+left_out), moved, read - left_out.total(), (), lines, columns)
    return Origin(
        source=" + ".join(grid.name for grid in table.parts),
        layout=layout,
        warnings=table.warnings,
        doubts=table.doubts,
        guesses=table.guesses,
        sha256=" + ".join(grid.sha256 or "" for grid in table.parts),
        calendar=calendar,
        counts_calendar_time=bool(calendar and calendar.counts_days),
        account=account,
    )


def _columns(table: Table, uses: Mapping[int, str]) -> Iterator[ColumnFate]:
    for column in range(table.width):
        number = (table.positions[column] if column < len(table.positions) else column) + 1
        why = uses.get(column, "not needed")
        yield ColumnFate(
            number, table.heading(column), column in uses, why, table.words.get(column, ())
        )
    for column in table.beside:
        yield ColumnFate(column + 1, "", False, "notes beside the table")
