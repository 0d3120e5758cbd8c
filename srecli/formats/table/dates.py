"""Dates as trackers and people write them. A date counts as written, whatever its time zone."""

import datetime
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from srecli.data.failures import Array
from srecli.errors import InputError
from srecli.formats.advice import Question, choice
from srecli.formats.lexicon.calendar_words import (
    BEFORE_A_TIME,
    ENGLISH_MONTHS,
    MONTHS,
    NO_PART_OF_THE_DATE,
    month_numbers,
)
from srecli.formats.lexicon.spelling import folded
from srecli.formats.sources.grid import shown
from srecli.formats.table.swapped_dates import swapped_back, unevenness
from srecli.formats.table.table import Notation, Table

_TIME = re.compile(rf"(?:T|,?\s(?:{BEFORE_A_TIME})?)\s*\d\d?(?::\d\d|\.\d\d(?:\.\d\d)?$)")
_FRACTION_OF_A_DAY = re.compile(r"(?:\d{5}|\d{10})([.,]\d+)")
_YEAR_LAST = re.compile(r"[a-zA-Z]{3} [a-zA-Z]{3} +\d\d? \d\d:\d\d.* (\d{4})")
_NOISE = re.compile(NO_PART_OF_THE_DATE)
# The parts in turn: Y or y is the year in full or short, and m or b the month's number or name.
_UNMISTAKABLE = ("Ymd", "Ybd", "dbY", "dby", "bdY", "bdy", "Ym", "bY")
_ORDERS = (("dmY", "dmy"), ("mdY", "mdy"))
_PARTS = {"Y": r"\d{4}", "y": r"\d\d", "m": r"\d\d?", "b": "[a-z]+", "d": r"\d\d?"}
# As in POSIX, 68 is 2068 and 69 is 1969.
_FIRST_SHORT_YEAR = 1969
_SPREADSHEET_DAY_0 = np.datetime64("1899-12-30")
_EARLIEST, _LATEST = np.datetime64("1950-01-01"), np.datetime64("2200-01-01")
_NOTATIONS = Notation(day_first=True), Notation(month_first=True)
_MOSTLY_EVEN = 0.8
_ORDER_CHOICES = choice(day_first=True), choice(month_first=True)
_NOT_A_DAY = np.datetime64("NaT", "D")


@dataclass
class _Unclear(Exception):
    """One of several dates cannot be told. `other` is a date that it conflicts with."""

    cause: str
    remedy: str
    place: int
    other: int | None = None


def days_in(table: Table, columns: Sequence[int]) -> list[Array]:
    """The days in each column, or NaT. One order of day and month holds for all the columns."""
    return days_and_warnings(table, columns)[0]


def days_and_warnings(table: Table, columns: Sequence[int]) -> tuple[list[Array], list[str]]:
    coded = [table.coded(column, day_part) for column in columns]
    written = [text for _, texts in coded for text in texts]
    starts = np.cumsum([0, *(len(texts) for _, texts in coded)])

    def row_of(place: int) -> int:
        column = int(np.searchsorted(starts, place, "right")) - 1
        return int(np.argmax(coded[column][0] == place - starts[column]))

    try:
        days = _days(written, table.notation, row_of)
    except _Unclear as fault:
        where = "" if fault.other is None else f" on {table.place(row_of(fault.other))}"
        error = table.error(row_of(fault.place), fault.cause + where, fault.remedy)
        is_year = "year" in fault.cause
        raise (error if where else Question(error, *_ORDER_CHOICES, correcting=is_year)) from None
    warnings = []
    if (mended := swapped_back(written, days, coded[0][0])) is not None:
        place = int(np.argmax((mended != days) & ~np.isnat(days)))
        warnings.append(
            "A spreadsheet has swapped day and month in the dates up to the 12th, and left the "
            f"rest as text. They were swapped back: {days[place]} on {table.place(row_of(place))} "
            f"was read as {mended[place]}."
        )
        days = mended
    return [days[start:][codes] for start, (codes, _) in zip(starts, coded, strict=False)], warnings


def every_day_in(table: Table, column: int) -> Array:
    (days,) = days_in(table, [column])
    require_dates(table, column, days)
    return days


def require_dates(table: Table, column: int, days: Array, needed: Array | bool = True) -> None:
    if (wrong := np.isnat(days) & needed).any():
        row, name = int(wrong.argmax()), table.name(column)
        if not (cell := table.cell(row, column)):
            raise table.error(row, f"the date in {name} is empty", "Fill it in")
        raise table.error(
            row,
            f"{shown(cell)} in {name} is not a date",
            "Correct it; the form 2025-03-31 always works",
        )


def option_date(text: object, option: str, notation: Notation) -> np.datetime64:
    try:
        (day,) = _days([day_part(str(text))], notation, int)
    except _Unclear:
        day = _NOT_A_DAY
    if np.isnat(day):
        raise InputError(f"{option} {shown(str(text))} is no clear date", "Write it as 2025-03-31")
    return day


def sampled_days(columns: Sequence[Sequence[str]], notation: Notation) -> list[Array]:
    """The days in columns of equal length, for comparing them. Nothing is refused here."""
    written = [day_part(cell) for column in columns for cell in column]
    try:
        days = _days(written, notation, int)
    except _Unclear:
        orders = [_days(written, order, int) for order in _NOTATIONS]
        days = min(orders, key=lambda own: (np.isnat(own).sum(), unevenness(own)))
    mended = swapped_back(written, days, np.arange(len(days)))
    return np.split(days if mended is None else mended, len(columns)) if columns else []


def may_be_a_calendar(cells: Sequence[str]) -> bool:
    """Whether the dates run on evenly, each once, with at most weekends and holidays between."""
    for notation in _NOTATIONS:
        days = _days(list(map(day_part, cells)), notation, int)
        days = np.sort(days[~np.isnat(days)])
        steps = np.diff(days).astype(int)
        if len(steps) and steps.all() and 2 * len(days) > len(cells):
            usual = np.median(steps)
            is_even = (np.abs(steps - usual) <= usual / 10) | (
                np.busday_count(days[:-1], days[1:]) == 1
            )
            if is_even.mean() >= _MOSTLY_EVEN:
                return True
    return False


def day_part(cell: str) -> str:
    time = _TIME.search(cell, 6)
    if time is None:
        return cell[:8] if cell[8:9] == "T" and cell[:8].isdigit() else _whole_days(cell)
    # Java and Unix write Thu Mar 19 09:00:00 UTC 2026.
    year = _YEAR_LAST.fullmatch(cell) if time.start() < 11 and cell[0].isalpha() else None
    return cell[: time.start()] + (f" {year[1]}" if year else "")


def _whole_days(cell: str) -> str:
    """Unix time at the midnight before, so that a million stamps are a few hundred days."""
    cell = cell[: -len(fraction[1])] if (fraction := _FRACTION_OF_A_DAY.fullmatch(cell)) else cell
    is_unix = len(cell) in (10, 13) and cell.isascii() and cell.isdigit()
    return str(int(cell[:10]) // 86400 * 86400).zfill(10) if is_unix else cell


def _days(written: list[str], notation: Notation, row_of: Callable[[int], int]) -> Array:
    cleaned = (folded(_NOISE.sub(" ", text[:60].lower())) for text in written)
    words = [" ".join(re.findall(r"[^\W\d_]+|\d+", text)) for text in cleaned]
    days = _parsed(words, _UNMISTAKABLE)
    if any(map(_month_in, np.array(words, object)[np.isnat(days)])):
        days = np.where(np.isnat(days), _parsed(_in_english(words), _UNMISTAKABLE), days)
    for place in np.flatnonzero(np.isnat(days)):
        days[place] = _day_number(written[place])
    if np.isnat(days).any():
        words = [word if np.isnat(day) else "" for word, day in zip(words, days, strict=True)]
        days = np.where(np.isnat(days), _in_one_order(words, written, notation, row_of), days)
    return np.where((days >= _EARLIEST) & (days < _LATEST), days, _NOT_A_DAY)


def _month_in(words: str) -> str | None:
    found = re.fullmatch(r"(?:\d{1,4} )?([^\W\d_]+) (?:\d\d? )?\d{1,4}", words)
    return found[1] if found else None


def _in_english(words: list[str]) -> list[str]:
    """With every month's name translated, if one language knows them all."""
    names = [_month_in(text) or "" for text in words]
    numbers = month_numbers(set(names) - {""})
    # A slip in an English name may happen to be a month somewhere.
    if (ENGLISH_MONTHS.keys() & names) - numbers.keys():
        return words
    return [
        text.replace(name, MONTHS[numbers[name] - 1]) if name in numbers else text
        for text, name in zip(words, names, strict=True)
    ]


def _parsed(words: list[str], forms: Sequence[str]) -> Array:
    patterns = [re.compile(" ".join(f"(?P<{p}>{_PARTS[p]})" for p in form)) for form in forms]
    matches = (
        next(filter(None, (own.fullmatch(text) for own in patterns)), None) for text in words
    )
    return np.array([match and _date(match.groupdict()) for match in matches], "datetime64[D]")


def _date(parts: dict[str, str]) -> datetime.date | None:
    year = int(parts.get("Y") or _FIRST_SHORT_YEAR + (int(parts["y"]) - _FIRST_SHORT_YEAR) % 100)
    month = int(parts.get("m") or ENGLISH_MONTHS.get(parts["b"], 0))
    try:
        return datetime.date(year, month, int(parts.get("d", 1)))
    except ValueError:
        return None


def _day_number(text: str) -> np.datetime64:
    """A spreadsheet's day number, 20250331, or seconds or milliseconds since 1970."""
    digits = re.sub(r"[.,]\d+$", "", text)
    if not (digits.isascii() and digits.isdigit()):
        return _NOT_A_DAY
    if len(digits) == 5:
        return _SPREADSHEET_DAY_0 + np.timedelta64(int(digits), "D")
    if len(digits) == 8:
        return _parsed([f"{digits[:4]} {digits[4:6]} {digits[6:]}"], ["Ymd"])[0]
    return np.datetime64(int(digits[:10]) // 86400, "D") if len(digits) in (10, 13) else _NOT_A_DAY


def _in_one_order(
    words: list[str], written: list[str], notation: Notation, row_of: Callable[[int], int]
) -> Array:
    by_day, by_month = (_parsed(words, formats) for formats in _ORDERS)
    if notation.day_first or notation.month_first:
        return by_day if notation.day_first else by_month
    only_day, only_month = (
        np.isnat(b) & ~np.isnat(a) for a, b in ((by_day, by_month), (by_month, by_day))
    )
    if only_day.any() and only_month.any():
        first, second = sorted((int(only_day.argmax()), int(only_month.argmax())), key=row_of)
        raise _Unclear(
            f"{shown(written[second])} has day and month in another order than "
            f"{shown(written[first])}",
            "Write all the dates in one form",
            second,
            first,
        )
    differ = (by_day != by_month) & ~np.isnat(by_day)
    if differ.any() and not (only_day.any() or only_month.any()):
        raise _Unclear(
            f"every date, such as {shown(written[differ.argmax()])}, fits both orders",
            "Write the dates as 2025-03-31",
            int(differ.argmax()),
        )
    days = by_month if only_month.any() else by_day
    _refuse_year_first(words, days, written)
    return days


def _refuse_year_first(words: list[str], days: Array, written: list[str]) -> None:
    """25-03-17 read with its year last scatters one test over decades."""
    known = ~np.isnat(days)
    by_year = _parsed(words, ["ymd"])[known]
    if known.any() and not np.isnat(by_year).any():
        spans = [np.ptp(option.astype(int)) for option in (by_year, days[known])]
        if spans[1] > max(3 * spans[0], 3 * 365):
            raise _Unclear(
                f"{shown(written[known.argmax()])} may start with its year",
                "Write the year in full",
                int(known.argmax()),
            )
