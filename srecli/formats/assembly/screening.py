"""The rows of a log that are no failures, and those that count but may be none."""

import re

import numpy as np

from srecli import wording
from srecli.data.failures import Array
from srecli.formats.assembly.completeness import id_column
from srecli.formats.layouts.clocks import names_a_clock
from srecli.formats.layouts.reports import Log
from srecli.formats.layouts.series import keeps_rising
from srecli.formats.sources.grid import shown
from srecli.formats.tables.selection import values_in
from srecli.formats.tables.table import Table
from srecli.formats.tables.vocabulary import columns_of, means_no_fault, plain

_NOT_SOFTWARE = re.compile(r"[HP][-_ ]?[0-9]")
_PULL_REQUEST = re.compile(r"https?://\S+/(?:pull|merge_requests)/[0-9]+$")
_MOST_VALUES = 2000


def only_failures(log: Log, table: Table) -> Table:
    """A filter on the telling column overrides each of these."""
    tests = (
        ("pull request", "a pull request", lambda cell: cell.lower() not in ("", "false", "0")),
        ("address", "a pull request", lambda cell: bool(_PULL_REQUEST.match(cell))),
        ("coded", "coded H or P, so not software", lambda cell: bool(_NOT_SOFTWARE.match(cell))),
    )
    chosen = {why for field, why, _ in tests if log.column(field) in table.selecting}
    for field, why, test in tests:
        column = log.column(field)
        if column is not None and why not in chosen and (leaving := table.each(column, test)).any():
            table = table.without(leaving, why, warn=True)
            table = table.choosing_by([column], "the sign of what is no failure")
    return table


def remarks(log: Log, table: Table) -> list[str]:
    return [
        *_mixed_kinds(log, table),
        *_without_fault(table),
        *_repeated_ids(log, table),
    ]


def _alike(table: Table, column: int) -> list[int]:
    return [c for c in range(table.width) if table.heading(c) == table.heading(column)]


def _mixed_kinds(log: Log, table: Table) -> list[str]:
    columns = columns_of(table.header or (), "kind", "labels")
    if not columns or set(columns) & set(table.selecting):
        return []
    for column in columns[:3]:
        _, lists = values_in(table, _alike(table, column))
        kinds = sorted({value for values in lists for value in values})
        if len({kind.casefold() for kind in kinds}) > 1:
            return [
                f"Every report was counted, whatever its {shown(table.heading(column))} "
                f"({wording.some(kinds, 8)}). Keep the failures with --where."
            ]
        # GitLab calls every report an issue, and tells the bugs by their labels.
        if plain("".join(kinds)) not in ("issue", "none"):
            break
    return []


def _without_fault(table: Table) -> list[str]:
    warnings, seen = [], np.zeros(len(table.rows), bool)
    columns = columns_of(table.header or (), "outcome", "status", "labels")
    for name, column in {table.heading(column): column for column in columns}.items():
        codes, lists = values_in(table, _alike(table, column))
        values = {value for own in lists for value in own}
        doubtful = set(filter(means_no_fault, values)) if len(values) <= _MOST_VALUES else set()
        marked = np.array([not doubtful.isdisjoint(own) for own in lists], bool)[codes]
        if (marked & ~seen).any():
            rule = f"{name}={','.join(sorted(doubtful)[:12])}"
            rule = f'"{rule}"' if "'" in rule else f"'{rule}'"
            count = wording.counted(int(marked.sum()), "report")
            warnings.append(f"--exclude {rule} would leave out {count} that found no fault.")
        seen |= marked
    return warnings


def _repeated_ids(log: Log, table: Table) -> list[str]:
    if (column := id_column(log)) is None:
        return []
    ids = table.each(column, hash, np.int64)
    order = np.argsort(ids, kind="stable")
    again = np.sort(order[1:][(np.diff(ids[order]) == 0) & (ids[order[1:]] != hash(""))])
    if not len(again):
        return []
    named = list(dict.fromkeys(table.cell(row, column) for row in again[:5]))
    hint = "If two exports were joined, --pool counts each report once"
    return [
        f"{shown(table.heading(column))} repeats in {wording.counted(len(again), 'row')} "
        f"({', '.join(map(shown, named))}), and each was counted. "
        f"{'Their dates differ' if len(table.parts) > 1 else hint}."
    ]


def doubting_unused_clock(log: Log, table: Table, found: Array) -> Table:
    """A log may give the hours on the test rig at each failure. They are a truer clock."""
    for column in range(table.width) if not log.chose_dates else ():
        name = table.heading(column)
        if column != log.time_of_day and names_a_clock(name) and table.is_numeric(column):
            values = table.loose_numbers(column)
            ordered = values[np.lexsort((values, found))]
            ordered = ordered[~np.isnan(ordered)]
            if len(np.unique(found)) > 2 and keeps_rising(ordered) and not _follows(values, found):
                return table.doubted(
                    "clock",
                    "--clock",
                    f"Column {shown(name)} looks like the test's clock, but time was counted in "
                    f"days. Use it with --clock {shown(name)}, or confirm the days with "
                    f"--date-column {shown(table.heading(log.found))}.",
                )
    return table


def _follows(values: Array, days: Array) -> bool:
    """Whether the values only number the days."""
    pairs = np.unique(np.column_stack([days.astype(int), values]), axis=0)
    return bool(np.all(np.diff(pairs[:, 0]) == np.diff(pairs[:, 1])))
