"""The hours of each spell of testing, from the times at which it began and ended."""

import numpy as np

from srecli.data.failures import Array
from srecli.formats.layouts.roles import Reading
from srecli.formats.tables.times_of_day import share_of_day, utc_offset

# A night shift is shorter than this; 9:00 to 5:00 has lost its pm.
_LONGEST_NIGHT = 16


def spell_hours(reading: Reading) -> Array:
    table, start, end = reading.table, reading.roles.index("from"), reading.roles.index("to")
    times = []
    for column in start, end:
        shares = table.each(column, share_of_day, float)
        if table.holds_dates(column):
            from srecli.formats.tables.dates import every_day_in

            ahead = np.nan_to_num(table.each(column, utc_offset, float)) / 24
            shares = np.nan_to_num(shares) - ahead + every_day_in(table, column).astype(float)
        cause = f"'{{}}' in {table.name(column)} is no time of day"
        table.refuse(np.isnan(shares), cause, "Write it as 17:30", column)
        times.append(shares)
    hours = np.round((times[1] - times[0]) * 86400) / 3600
    if not table.holds_dates(end):
        hours = np.where((hours < 0) & (hours + 24 <= _LONGEST_NIGHT), hours + 24, hours)
    cause = "the spell ends at {}, which is not after its start"
    table.refuse(hours <= 0, cause, "Correct it, on the 24-hour clock or with its date", end)
    return hours
