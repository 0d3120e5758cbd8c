"""A log whose reports each say how far the test had run, in the column that --clock names."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from srecli.data.failures import Array
from srecli.errors import InputError
from srecli.formats.build import screening
from srecli.formats.build.figures import Assembled, assemble_figures
from srecli.formats.build.fixes import fault_log
from srecli.formats.build.fleets import on_total_time
from srecli.formats.build.period import Period
from srecli.formats.build.report_fields import (
    check_severity,
    dated,
    names_the_severities,
    of_severity,
    report_groups,
    uses_of,
)
from srecli.formats.schema.reports import Log, on_its_clock
from srecli.formats.schema.roles import Reading
from srecli.formats.table.selection import Filters


def assemble_clocked(
    log: Log,
    filters: Filters,
    period: Period,
    severity: str | None,
    group_by: str | None,
) -> Iterator[tuple[str, Assembled]]:
    """Each group has its own readings, and its test ends with its last report of any severity."""
    table, found, fixes = dated(log, filters)
    if not len(table.rows):
        raise InputError("the log has no report to read the time from", "Leave the option out")
    table = table.warned(*screening.remarks(log, table))
    table = check_severity(log, table, severity)
    for column, use in uses_of(log, timed=False)[0].items():
        table = table.choosing_by([column], use)
    by_severity = names_the_severities(log, group_by)
    for name, part in report_groups(log, table, group_by):
        # Every severity is tested for as long as the product is.
        whole = on_its_clock(replace(log, table=table if by_severity else part))
        whole = on_total_time(whole) if whole.fleet else whole
        own = whole.table.without(~np.isin(whole.table.rows, part.rows), "in other groups")
        kept = of_severity(log, own, severity)
        readings, times = _readings(whole), _readings(replace(whole, table=kept))
        end = readings.max(initial=0) + whole.tail
        reading = replace(whole, table=kept, tail=end - times.max(initial=0))
        data = assemble_figures(reading, period, None).data
        data = data.with_origin(severity_scale=log.scale)
        if fixes is not None:
            fixed = _on_the_clock(fixes.days[kept.rows], found[whole.table.rows], readings)
            fixed = np.where(fixes.dated[kept.rows], fixed, times)
            faults = fault_log(log, kept.rows, found, (times, fixed), fixes)
            data = data.with_origin(faults=faults, reports=faults)
        yield name, Assembled(data, ("severity",))


def _readings(reading: Reading) -> Array:
    table = reading.table
    return (
        table.numbers(reading.roles.index("time"))
        if reading.times is None
        else reading.times[table.rows]
    )


def _on_the_clock(fixed: Array, days: Array, readings: Array) -> Array:
    """A fix counts from the last report of its day, or else from the next report."""
    days = np.maximum.accumulate(days)
    rows = np.maximum(np.searchsorted(days, fixed, "right") - 1, np.searchsorted(days, fixed))
    return np.append(readings, np.inf)[rows]
