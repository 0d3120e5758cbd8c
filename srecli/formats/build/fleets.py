"""A fleet's failures on one clock: the total time that all its units had run."""

from dataclasses import replace

import numpy as np

from srecli import wording
from srecli.data.failures import Array
from srecli.formats.build.columns import values_of
from srecli.formats.schema.roles import Reading


def on_total_time(reading: Reading) -> Reading:
    """The failures in order, each with the time that the fleet had run by then.

    When the units are t hours old, each has run t hours, or as long as it ran in all.
    """
    table, fleet = reading.table, reading.fleet
    assert fleet is not None
    units, ages = np.unique(fleet.units[table.rows], return_inverse=True)[1], _ages(reading)
    ended = np.zeros(len(ages), bool) if fleet.ended is None else fleet.ended[table.rows]
    if (marks := values_of(reading, "failures")) is not None:
        ended = marks == 0
    ends = np.zeros(units.max() + 1)
    np.maximum.at(ends, units, ages if fleet.totals is None else table.numbers(fleet.totals))
    if fleet.totals is None and (unended := len(ends) - len(np.unique(units[ended]))):
        table = table.warned(
            f"{wording.counted(unended, 'unit')} with no row for the end of test counted only up "
            "to the last failure. Add a row with the unit's final time, and the word end."
        )
    ends = np.sort(ends)
    finished = np.searchsorted(ends, ages)
    totals = np.append(0, np.cumsum(ends))[finished] + ages * (len(ends) - finished)
    times, tail = table.stored(totals), max(ends.sum() - totals[~ended].max(initial=0), 0.0)
    table = table.without(ended, "the end of a unit's test", used=True).sorted_by(totals[~ended])
    return replace(reading, table=table, fleet=None, times=times, tail=float(tail))


def _ages(reading: Reading) -> Array:
    """How long each row's unit had run."""
    if (ages := values_of(reading, "time")) is not None:
        return ages
    gaps = values_of(reading, "gap")
    assert gaps is not None
    assert reading.fleet is not None
    order = np.argsort(units := reading.fleet.units[reading.table.rows], kind="stable")
    running = np.cumsum(gaps[order])
    is_first = np.diff(units[order], prepend=-1) > 0
    ages = np.empty(len(gaps))
    ages[order] = running - np.maximum.accumulate(np.where(is_first, running - gaps[order], 0))
    return ages
