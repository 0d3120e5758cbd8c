"""A log whose reports each say how far the test had run, in the column that --clock names."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from srecli.data.failures import Array
from srecli.errors import InputError
from srecli.formats.assembly import screening
from srecli.formats.assembly.figures import Assembled, assemble_figures
from srecli.formats.assembly.fixes import fault_log
from srecli.formats.assembly.period import Period
from srecli.formats.assembly.report_fields import (
    check_severity,
    dated,
    names_the_severities,
    of_severity,
    report_groups,
    uses_of,
)
from srecli.formats.layouts.reports import Log, on_its_clock
from srecli.formats.tables.selection import Filters


def assemble_clocked(
    log: Log,
    filters: Filters,
    period: Period,
    clock: str,
    severity: str | None,
    group_by: str | None,
) -> Iterator[tuple[str, Assembled]]:
    """Each group has its own readings, and its test ends with its last report of any severity."""
    table, found, fixes = dated(log, filters)
    if not len(table.rows):
        raise InputError("--clock has no report to read the time from", "Leave the option out")
    table = table.warned(*screening.remarks(log, table))
    check_severity(log, table, severity)
    for column, use in uses_of(log, timed=False)[0].items():
        table = table.choosing_by([column], use)
    by_severity = names_the_severities(log, group_by)
    for name, part in report_groups(log, table, group_by):
        # Every severity is tested for as long as the product is.
        whole = on_its_clock(replace(log, table=table if by_severity else part), clock)
        own = whole.table.without(~np.isin(whole.table.rows, part.rows), "in other groups")
        column, kept = whole.roles.index("time"), of_severity(log, own, severity)
        readings, times = whole.table.numbers(column), kept.numbers(column)
        reading = replace(whole, table=kept, tail=readings[-1] - times.max(initial=0))
        data = assemble_figures(reading, period, None).data
        data = data.with_origin(severity_scale=log.scale)
        if fixes is not None:
            fixed = _on_the_clock(fixes.days[kept.rows], found[whole.table.rows], readings)
            fixed = np.where(fixes.dated[kept.rows], fixed, times)
            faults = fault_log(log, kept.rows, found, (times, fixed), fixes.dated)
            data = data.with_origin(faults=faults)
        yield name, Assembled(data, ("severity",))


def _on_the_clock(fixed: Array, days: Array, readings: Array) -> Array:
    """A fix counts from the last report of its day, or else from the next report."""
    days = np.maximum.accumulate(days)
    rows = np.maximum(np.searchsorted(days, fixed, "right") - 1, np.searchsorted(days, fixed))
    return np.append(readings, np.inf)[rows]
