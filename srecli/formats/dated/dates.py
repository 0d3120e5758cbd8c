"""Dates as trackers and people write them. A date counts as written, whatever its time zone."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from srecli.data.failures import Array
from srecli.errors import InputError
from srecli.formats.table import shown
from srecli.options import DataOptions

_TIME = re.compile(r"(?:T|,? (?:at )?) *(\d\d?):(\d\d)(?::(\d\d))?[.,\d]* ?([ap]\.?m\b)?", re.I)
_NOISE = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th)\b|(?<=sep)t\b")
_UNMISTAKABLE = (
    "%Y %m %d",
    *(f"{order} {year}" for order in ("%d %b", "%d %B", "%b %d", "%B %d") for year in ("%Y", "%y")),
    *("%Y %m", "%b %Y", "%B %Y"),
)
_ORDERS = {"--day-first": ("%d %m %Y", "%d %m %y"), "--month-first": ("%m %d %Y", "%m %d %y")}
_SPREADSHEET_DAY_0 = np.datetime64("1899-12-30")
_EARLIEST, _LATEST = np.datetime64("1950-01-01"), np.datetime64("2200-01-01")
_NOT_A_DAY = np.datetime64("NaT", "D")


@dataclass(frozen=True)
class Dates:
    """A column of dates, with the line that each stands on."""

    cells: Sequence[str]
    lines: Sequence[int]
    name: str


def parse_dates(columns: Sequence[Dates], options: DataOptions) -> list[Array]:
    """The days in each column, or NaT. One order of day and month holds for all the columns."""
    parts = [[_day_part(cell) for cell in column.cells] for column in columns]
    codes, written = pd.factorize(np.array([p for part in parts for p in part], dtype=object))
    words = [" ".join(re.findall(r"[a-z]+|\d+", _NOISE.sub("", w[:60].lower()))) for w in written]
    days = _parsed(words, _UNMISTAKABLE)
    days = np.where(np.isnat(days), [_day_number(text) for text in written], days)
    if np.isnat(days).any():
        lines = np.concatenate([column.lines for column in columns])
        first_lines = lines[np.unique(codes, return_index=True)[1]]
        words = [word if np.isnat(day) else "" for word, day in zip(words, days, strict=True)]
        days = np.where(np.isnat(days), _in_one_order(words, written, first_lines, options), days)
    days = np.where((days >= _EARLIEST) & (days < _LATEST), days, _NOT_A_DAY)
    return np.split(days[codes], np.cumsum([len(part) for part in parts])[:-1])


def require_dates(column: Dates, days: Array, needed: Array | bool = True) -> None:
    if (wrong := np.isnat(days) & needed).any():
        cell, line = column.cells[int(wrong.argmax())], column.lines[int(wrong.argmax())]
        if not cell:
            raise InputError(f"the date in {column.name} is empty", "Fill it in", line=line)
        raise InputError(
            f"{shown(cell)} in {column.name} is not a date",
            "Correct it; the form 2025-03-31 always works",
            line=line,
        )


def option_date(text: object, option: str, options: DataOptions) -> np.datetime64:
    try:
        (day,) = parse_dates([Dates([str(text)], [0], option)], options)[0]
    except InputError:
        day = _NOT_A_DAY
    if np.isnat(day):
        raise InputError(f"{option} {shown(str(text))} is no clear date", "Write it as 2025-03-31")
    return day


def shares_of_day(cells: Sequence[str]) -> Array:
    """How far through its day each time is; NaN where there is no time."""

    def share(cell: str) -> float:
        if not (time := _TIME.search(cell)):
            return np.nan
        hour = int(time[1]) % 12 + 12 * (time[4][0] in "pP") if time[4] else int(time[1])
        return min((hour * 3600 + int(time[2]) * 60 + int(time[3] or 0)) / 86400, 1 - 1e-9)

    return np.array(list(map(share, cells)))


def _day_part(cell: str) -> str:
    time = _TIME.search(cell, 6)
    return cell[: time.start()] if time else cell


def _parsed(words: list[str], formats: Sequence[str]) -> Array:
    days, texts = np.full(len(words), _NOT_A_DAY), np.array(words, dtype=object)
    for form in formats:
        if len(open_ := np.flatnonzero(np.isnat(days) & (texts != ""))):
            found = pd.to_datetime(texts[open_], format=form, errors="coerce")
            days[open_] = found.to_numpy().astype("datetime64[D]")
    return days


def _day_number(text: str) -> np.datetime64:
    """A spreadsheet's day number, 20250331, or seconds or milliseconds since 1970."""
    digits = re.sub(r"[.,]\d+$", "", text)
    if not (digits.isascii() and digits.isdigit()):
        return _NOT_A_DAY
    if len(digits) == 5:
        return _SPREADSHEET_DAY_0 + int(digits)
    if len(digits) == 8:
        return _parsed([digits], ["%Y%m%d"])[0]
    return np.datetime64(int(digits[:10]) // 86400, "D") if len(digits) in (10, 13) else _NOT_A_DAY


def _in_one_order(words: list[str], written: Array, lines: Array, options: DataOptions) -> Array:
    by_day, by_month = (_parsed(words, formats) for formats in _ORDERS.values())
    if options.day_first or options.month_first:
        return by_day if options.day_first else by_month
    only_day, only_month = (
        np.isnat(b) & ~np.isnat(a) for a, b in ((by_day, by_month), (by_month, by_day))
    )
    if only_day.any() and only_month.any():
        first, second = sorted((only_day.argmax(), only_month.argmax()), key=lines.__getitem__)
        raise InputError(
            f"{shown(written[second])} has day and month in another order than "
            f"{shown(written[first])} on line {lines[first]}",
            "Write all the dates in one form",
            line=int(lines[second]),
        )
    differ = (by_day != by_month) & ~np.isnat(by_day)
    if differ.any() and not (only_day.any() or only_month.any()):
        raise InputError(
            f"every date, such as {shown(written[differ.argmax()])}, fits both orders",
            "Settle it with --day-first or --month-first",
            line=int(lines[differ.argmax()]),
        )
    days = by_month if only_month.any() else by_day
    _refuse_year_first(words, days, written, lines)
    return days


def _refuse_year_first(words: list[str], days: Array, written: Array, lines: Array) -> None:
    """25-03-17 read with its year last scatters one test over decades."""
    known = ~np.isnat(days)
    by_year = _parsed(words, ["%y %m %d"])[known]
    if known.any() and not np.isnat(by_year).any():
        spans = [np.ptp(option.astype(int)) for option in (by_year, days[known])]
        if spans[1] > max(3 * spans[0], 3 * 365):
            raise InputError(
                f"{shown(written[known.argmax()])} may start with its year",
                "Write the year in full, or settle it with --day-first or --month-first",
                line=int(lines[known.argmax()]),
            )
