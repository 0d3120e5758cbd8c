"""The hours of each spell of testing, from the times at which it began and ended."""

import numpy as np

from srecli.data.failures import Array
from srecli.formats.schema.profile import Kind, Profile
from srecli.formats.schema.reading import Reading
from srecli.formats.table.dates import every_day_in
from srecli.formats.table.times_of_day import share_of_day, utc_offset

# A night shift is shorter than this; 9:00 to 5:00 has lost its pm.
_LONGEST_NIGHT = 16


def spell_hours(reading: Reading) -> Array:
    table, start, end = reading.table, reading.roles.index("from"), reading.roles.index("to")
    times = []
    for column in start, end:
        shares = table.each(column, share_of_day, float)
        if is_dated := Profile.of(table).columns[column].kind == Kind.DATE:
            ahead = np.nan_to_num(table.each(column, utc_offset, float)) / 24
            shares = np.nan_to_num(shares) - ahead + every_day_in(table, column).astype(float)
        elif np.isnan(shares).all():
            shares = _hours_of_day(table.loose_numbers(column), table.loose_numbers(end)) / 24
        cause = f"'{{}}' in {table.name(column)} is no time of day"
        table.refuse(np.isnan(shares), cause, "Write it as 17:30", column)
        times.append(shares)
    hours = np.round((times[1] - times[0]) * 86400) / 3600
    if not is_dated:
        hours = np.where((hours < 0) & (hours + 24 <= _LONGEST_NIGHT), hours + 24, hours)
    cause = "the spell ends at {}, which is not after its start"
    table.refuse(hours <= 0, cause, "Correct it, on the 24-hour clock or with its date", end)
    return hours


def _hours_of_day(numbers: Array, ends: Array) -> Array:
    """From 1730, 17.30 or 17.5. People stop on the quarter hour, which tells the last two apart."""
    numbers = np.where(np.abs(numbers) <= 2400, numbers, np.nan)
    if np.any(ends > 24):
        return numbers // 100 + numbers % 100 / 60
    is_decimal = np.all(np.isin(numbers % 1, (0, 0.25, 0.5))) or np.any(numbers % 1 >= 0.6)
    return numbers if is_decimal else numbers // 1 + numbers % 1 / 0.6
