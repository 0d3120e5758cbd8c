"""A list whose reports each say how far the test had run, in the column that --clock names."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from srecli.data.failures import Array
from srecli.errors import InputError
from srecli.formats.build.account import Built
from srecli.formats.build.figures import build_figures
from srecli.formats.build.kept_reports import KeptReports
from srecli.formats.build.period import Period
from srecli.formats.build.times import on_total_time
from srecli.formats.schema.reading import Reading
from srecli.formats.table.selection import columns_named, groups


def build_by_clock(
    kept: KeptReports, period: Period, group_by: str | None
) -> Iterator[tuple[str, Built]]:
    """Each group has its own readings, and its test ends with its last report of any severity."""
    table, heading = kept.table, group_by and kept.group_heading(group_by)
    if not len(table.rows):
        raise InputError("the log has no report to read the time from", "Leave the option out")
    for column, use in kept.uses().items():
        table = table.choosing_by([column], use)
    grouping = columns_named(table, heading, "--group-by") if heading else ()
    # Every severity is tested for as long as the product is.
    is_by_severity = kept.severities is not None and kept.severities.column in grouping
    for name, part in groups(table, heading):
        whole = kept.log.on_its_clock(table if is_by_severity else part)
        whole = on_total_time(whole) if whole.fleet else whole
        own = whole.table.without(~np.isin(whole.table.rows, part.rows), "in other groups")
        own = kept.of_severity(own)
        readings, times = _readings(whole), _readings(replace(whole, table=own))
        end = readings.max(initial=0) + whole.tail
        reading = replace(whole, table=own, tail=end - times.max(initial=0))
        data, fixed = build_figures(reading, period, None, "reports").data, times
        if kept.fixed is not None:
            fixed = _on_the_clock(kept.fixed[own.rows], kept.found[whole.table.rows], readings)
        reports = kept.fault_log(own.rows, times, fixed, data.total_time, is_latest=True)
        yield name, Built(replace(data, origin=kept.described(data.origin, reports)), ("severity",))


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
