"""The time of day in a cell, and its offset from UTC."""

import re

import numpy as np

from srecli.formats.lexicon.calendar_words import AFTERNOON, MORNING

_TIME_OF_DAY = re.compile(r"(?<![\d:])(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?")
_MORNING, _AFTERNOON = re.compile(MORNING, re.IGNORECASE), re.compile(AFTERNOON, re.IGNORECASE)
_ALONE = re.compile(r"(?:[01]?\d|2[0-4]):[0-5]\d(?::[0-5]\d(?:[.,]\d+)?)?(?:\s?[ap]\.?m\.?)?", re.I)
_OFFSET = re.compile(
    r":\d\d(?:[.,]\d+)?(?:\s?[AP]M)?\s?(?:(?:UTC|GMT)?([-+\u2212])(\d\d?):?(\d\d)?|Z|UTC|GMT)"
    r"(?![-+\w])"
)


def is_time_of_day(cell: str) -> bool:
    """Whether it is a time with no date, such as 9:30 or 1:15 pm."""
    return bool(_ALONE.fullmatch(cell))


def share_of_day(cell: str) -> float:
    """How far through its day a time is; NaN where there is no time."""
    if time := _TIME_OF_DAY.search(cell):
        hour = int(time[1])
        if (afternoon := bool(_AFTERNOON.search(cell))) or _MORNING.search(cell):
            hour = hour % 12 + (12 if afternoon else 0)
        seconds = hour * 3600 + int(time[2]) * 60 + float((time[3] or "0").replace(",", "."))
        return min(seconds / 86400, 1 - 1e-12)
    if dotted := re.search(r"\d{4}\D*\s(\d\d?\.\d\d(?:\.\d\d)?)$", cell):
        return share_of_day(dotted[1].replace(".", ":"))
    if serial := re.fullmatch(r"[0-9]{5}[.,]([0-9]+)", cell):
        return float(f"0.{serial[1]}")
    if unix := re.fullmatch(r"([0-9]{10})(?:[.,]([0-9]+)|([0-9]{3}))?", cell):
        return (int(unix[1]) % 86400 + float(f"0.{unix[2] or unix[3] or 0}")) / 86400
    return np.nan


def utc_offset(cell: str) -> float:
    """The hours by which a timestamp's clock is ahead of UTC; NaN where it does not say."""
    if not (offset := _OFFSET.search(cell)):
        return np.nan
    hours = int(offset[2] or 0) + int(offset[3] or 0) / 60
    return hours if offset[1] == "+" else -hours
