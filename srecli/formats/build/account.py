"""The origin of assembled data: its account, warnings and doubts, all taken from its table."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from srecli.data.calendar import Calendar
from srecli.data.failures import Account, ColumnFate, LineFate, Origin
from srecli.formats.table.fates import Fate, ranges
from srecli.formats.table.table import Table


def origin_of(
    table: Table,
    layout: str,
    uses: Mapping[int, str],
    *,
    calendar: Calendar | None = None,
    moved: int = 0,
    notes: Sequence[str] = (),
) -> Origin:
    """The rows that are still in the table are those that were counted."""
    counted = Fate.of("reports" if table.is_log else "data", table.places[table.rows], used=True)
    rows = [*table.left_out, counted]
    left_out: Counter[str] = Counter()
    for fate in rows:
        left_out[fate.why] += fate.number * (not fate.used)
    read = sum(fate.number for fate in rows)
    lines = tuple(
        LineFate(ranges(fate, table.parts), fate.number, fate.used, fate.why)
        for fate in (*table.aside, *rows)
        if fate.number
    )
    columns = tuple(_columns(table, {**table.selecting, **uses}))
    account = Account(
        read, dict(+left_out), moved, read - left_out.total(), tuple(notes), lines, columns
    )
    return Origin(
        source=" + ".join(grid.name for grid in table.parts),
        layout=layout,
        warnings=table.warnings,
        doubts=table.doubts,
        sha256=" + ".join(grid.sha256 or "" for grid in table.parts),
        calendar=calendar,
        counts_calendar_time=bool(calendar and calendar.counts_days),
        account=account,
    )


def _columns(table: Table, uses: Mapping[int, str]) -> Iterator[ColumnFate]:
    for column in range(table.width):
        number = (table.positions[column] if column < len(table.positions) else column) + 1
        why = uses.get(column, "not needed")
        yield ColumnFate(number, table.heading(column), column in uses, why)
    for column in table.beside:
        yield ColumnFate(column + 1, "", False, "notes beside the table")
