"""Timestamps from several time zones, put on one clock."""

import numpy as np

from srecli.data.calendar import DAY
from srecli.data.failures import Array
from srecli.formats.table.table import Table
from srecli.formats.table.times_of_day import share_of_day, utc_offset

_SUMMER_TIME = 1.0


def on_one_clock(table: Table, found: Array, column: int) -> tuple[Table, Array, Array | None]:
    """For each stored row its day and how far through it, if their offsets from UTC differ.

    The clock is UTC, unless the offsets are one place's in summer and winter: then the commoner.
    """
    offsets = table.each(column, utc_offset, float)
    given, counts = np.unique(offsets[~np.isnan(offsets)], return_counts=True)
    if len(given) < 2:
        return table, found, None
    common = given[counts.argmax()] if np.ptp(given) <= _SUMMER_TIME else 0.0
    shares = table.each(column, share_of_day, float) + np.nan_to_num(common - offsets) / 24
    days = np.floor(np.nan_to_num(shares) + 1e-9)
    zone = f"UTC{common:+g}" if common else "UTC"
    table = table.warned(f"The timestamps are of several time zones, and were all put in {zone}.")
    moved = found + table.stored(days.astype(int)) * DAY
    return table, moved, table.stored(np.maximum(shares - days, 0))
