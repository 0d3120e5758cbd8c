"""Failure times, from a table whose columns have roles."""

from dataclasses import replace

import numpy as np

from srecli.data.failures import Array, FailureTimes
from srecli.data.faults import NO_SEVERITY, FaultLog
from srecli.formats.build import columns
from srecli.formats.build.fleets import on_total_time
from srecli.formats.schema.roles import Reading
from srecli.formats.table.status_words import CLOSED, state_of
from srecli.formats.table.survey import Survey


def assemble_times(reading: Reading) -> tuple[Reading, FailureTimes]:
    reading, gaps, failed = _rows(on_total_time(reading) if reading.fleet else reading)
    severities = columns.severities_of(reading, ~failed)
    # A row without a failure is quiet time, which runs on into the next gap or the tail.
    stretches = np.bincount(np.cumsum(failed) - failed, gaps, minlength=failed.sum() + 1)
    data = FailureTimes(
        stretches[:-1],
        stretches[-1] + reading.tail,
        None if severities is None else severities[failed],
        unit=reading.unit,
    )
    return (reading, data) if reading.table.is_log else _with_open_faults(reading, data, failed)


def _rows(reading: Reading) -> tuple[Reading, Array, Array]:
    """The time that each row adds, and whether it ends in a failure."""
    if reading.times is not None:
        times = reading.times[reading.table.rows]
        return reading, np.diff(times, prepend=0), np.ones(len(times), dtype=bool)
    reading, _ = columns.numbering(reading)
    gaps = columns.values_of(reading, "gap")
    if gaps is None:
        gaps = columns.increments(reading, "time", "gap")
    elif reading.has("time"):
        reading = columns.compared(reading, gaps, "time", scaled=True)
    assert gaps is not None
    failed = np.ones(len(gaps), dtype=bool)
    for role, marks in (
        ("cumulative", columns.increments(reading, "cumulative", "failures")),
        ("failures", columns.values_of(reading, "failures")),
    ):
        if marks is not None:
            length = "length" if reading.has("gap") else "end"
            roles = (length if own in ("gap", "time") else own for own in reading.roles)
            counts = replace(reading, roles=tuple(roles)).choice(
                reading.roles.index(role), role, "for counts"
            )
            wrong, failed = ~np.isin(marks, (0, 1)), marks == 1
            cause, remedy = "a row of times has {} failures", "Give each failure a row"
            columns.refuse(reading, role, wrong, cause, remedy, counts)
    return reading, gaps, failed


def _with_open_faults(
    reading: Reading, data: FailureTimes, failed: Array
) -> tuple[Reading, FailureTimes]:
    """A list of failure times may say of each whether its fault has been fixed."""
    table = reading.table
    column = Survey.of(table).status_column if table.header else None
    if column is None or column in table.selecting or reading.roles[column] != "skip":
        return reading, data
    codes, values = table.coded(column)
    states = np.array([state_of(value, table.heading(column)) for value in values[:1000]])
    if len(values) > len(states) or not states.any():
        return reading, data
    faults = FaultLog(
        found=data.times,
        fixed=np.where(states[codes][failed] == CLOSED, data.times, np.inf),
        weights=np.ones(len(data.times)),
        levels=np.full(len(data.times), NO_SEVERITY)
        if data.severities is None
        else data.severities,
        timed=states[codes][failed] != CLOSED,
    )
    reading = replace(reading, table=table.choosing_by([column], "whether it is open"))
    return reading, data.with_origin(faults=faults)
