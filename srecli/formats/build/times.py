"""Failure times, from a table whose columns have roles."""

from dataclasses import replace

import numpy as np

from srecli import wording
from srecli.data.failures import Array, FailureTimes
from srecli.data.faults import NO_SEVERITY, FaultLog
from srecli.formats.build import columns
from srecli.formats.schema.reading import Reading


def build_times(reading: Reading) -> tuple[Reading, FailureTimes]:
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
    if reading.is_open is None:
        return reading, data
    is_open = reading.is_open[reading.table.rows][failed]
    faults = FaultLog(
        found=data.times,
        fixed=np.where(is_open, np.inf, data.times),
        weights=np.ones(len(is_open)),
        levels=np.full(len(is_open), NO_SEVERITY) if data.severities is None else data.severities,
        timed=is_open,
        statuses_at=data.total_time,
    )
    return reading, data.with_origin(faults=faults)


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
            counts = replace(reading, roles=tuple(roles), when="for counts").choice
            wrong, failed = ~np.isin(marks, (0, 1)), marks == 1
            cause, remedy = "a row of times has {} failures", "Give each failure a row"
            columns.refuse(reading, role, wrong, cause, remedy, counts)
    return reading, gaps, failed


def on_total_time(reading: Reading) -> Reading:
    """A fleet's failures in order, each with the time that all its units had run by then.

    When the units are t hours old, each has run t hours, or as long as it ran in all.
    """
    table, fleet = reading.table, reading.fleet
    assert fleet is not None
    units = np.unique(fleet.units[table.rows], return_inverse=True)[1]
    none, ages = np.zeros(len(units), bool), _ages(reading, units)
    ended, started = (
        none if own is None else own[table.rows] for own in (fleet.ended, fleet.started)
    )
    if (marks := columns.values_of(reading, "failures")) is not None:
        ended = marks == 0
    starts, ends = np.zeros((2, units.max() + 1))
    np.maximum.at(starts, units[started], ages[started])
    np.maximum.at(ends, units, ages if fleet.totals is None else table.numbers(fleet.totals))
    ages, ends = ages - starts[units], np.sort(ends - starts)
    unended = len(ends) - len(np.unique(units[ended]))
    if fleet.totals is None and unended and len(ends) > 1:
        table = table.warned(
            f"{wording.counted(unended, 'unit')} with no row for the end of test counted only up "
            "to the last failure. Add a row with the unit's final time, and the word end."
        )
    finished, failed = np.searchsorted(ends, ages), ~(ended | started)
    totals = np.append(0, np.cumsum(ends))[finished] + ages * (len(ends) - finished)
    times, tail = table.stored(totals), max(ends.sum() - totals[failed].max(initial=0), 0.0)
    table = table.without(~failed, "the start or the end of a test", used=True).sorted_by(
        totals[failed]
    )
    return replace(reading, table=table, fleet=None, times=times, tail=float(tail))


def _ages(reading: Reading, units: Array) -> Array:
    """How long each row's unit had run."""
    if (ages := columns.values_of(reading, "time")) is not None:
        return ages
    gaps, order = columns.values_of(reading, "gap"), np.argsort(units, kind="stable")
    assert gaps is not None
    running = np.cumsum(gaps[order])
    is_first = np.diff(units[order], prepend=-1) > 0
    ages = np.empty(len(gaps))
    ages[order] = running - np.maximum.accumulate(np.where(is_first, running - gaps[order], 0))
    return ages
