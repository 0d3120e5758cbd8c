"""Dates in which a spreadsheet has swapped day and month.

Set to the other order, it takes 03/04 for a date and swaps it, and leaves 13/04 as text.
"""

import re
from collections.abc import Sequence

import numpy as np

from srecli.data.calendar import DAY
from srecli.data.failures import Array

_CONVERTED = re.compile(r"\d{4}-\d\d-\d\d|\d{5}(?:[.,]\d+)?")
_LEFT_AS_TEXT = re.compile(r"\d\d?[-/.] ?\d\d?[-/.] ?(?:\d\d){1,2}")
# Someone may have changed their way of writing on the 13th. Their dates then run on smoothly.
_CLEARLY_SMOOTHER = 0.8


def swapped_back(written: Sequence[str], days: Array, order: Array) -> Array | None:
    """The true days, if just those that fit both orders were converted. `order` is the rows'."""
    known = ~np.isnat(days)
    converted = known & np.array([bool(_CONVERTED.fullmatch(text)) for text in written], bool)
    text = known & np.array([bool(_LEFT_AS_TEXT.fullmatch(text)) for text in written], bool)
    if not (converted.any() and text.any()):
        return None
    # What fits both orders and is still text was typed after the damage, or never had any.
    if np.isnat(swapped(days[converted])).any() or np.mean(~np.isnat(swapped(days[text]))) > 0.1:
        return None
    mended = np.where(converted, swapped(days), days)
    if np.array_equal(mended[known], days[known]):
        return None
    as_written, as_mended = (unevenness(own[order]) for own in (days, mended))
    return None if as_written < _CLEARLY_SMOOTHER * as_mended else mended


def are_all_swapped(days: Array) -> bool:
    """Whether the reports of a month's first days lie over a year, on one day of each month."""
    distinct = np.unique(days)
    others = swapped(distinct)
    if len(distinct) < 5 or np.isnat(others).any():
        return False
    return bool(np.ptp(others.astype(int)) <= 12 and len(days) > len(distinct))


def swapped(days: Array) -> Array:
    """With day and month exchanged; NaT for a day past the 12th."""
    months, years = days.astype("datetime64[M]"), days.astype("datetime64[Y]")
    day, month = (days - months).astype(int), (months - years).astype(int)
    fits = ~np.isnat(days) & (day < 12)
    first = years.astype(months.dtype) + np.where(fits, day, 0).astype("timedelta64[M]")
    return np.where(fits, first.astype(days.dtype) + month * fits * DAY, np.datetime64("NaT", "D"))


def unevenness(days: Array) -> float:
    """The days that lie between neighbouring rows, in all."""
    return float(np.abs(np.diff(days[~np.isnat(days)].astype(int))).sum())
