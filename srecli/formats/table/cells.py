"""What a cell holds besides a plain number: a length of time, or a date."""

import re
from collections.abc import Callable, Sequence

from srecli.data.units import Unit, find_unit
from srecli.formats.lexicon.calendar_words import MONTH, ORDINAL
from srecli.formats.sources.numerals import is_number, to_number

_WITH_UNIT = re.compile(r"([-+]?[0-9.,]{1,30}) ?([a-z]{1,7})\.?,? ?", re.IGNORECASE)
_ON_A_CLOCK = re.compile(r"(?:(\d{1,6}) days?,? )?(-?\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_ISO_DURATION = re.compile(r"P(?:([0-9.]+)D)?T(?:([0-9.]+)H)?(?:([0-9.]+)M)?(?:([0-9.]+)S)?")
_HOURS = Unit("hours")

_ANY_MONTH = r"(?:[^\W\d_]{1,12}|\d\d?[月월]|thg \d\d?)\.?"
_DATE = re.compile(
    r"(?:[^\W\d_]{2,12}\.?,? )?(?:\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/])\d\d?\2(?:\d\d){1,2}"
    r"|\d\d?\. ?\d\d?\. ?\d{4}|\d\d\.\d\d\.\d\d"
    r"|\d{4}(?:\. |[年년] ?)\d\d?(?:\. |[月월] ?)\d\d?[.日일]?"
    rf"|\d\d?(?:{ORDINAL}|\.)?[-/ ]{MONTH}[-/ ,]+\d{{2,4}}"
    rf"|\d\d?([-/]){_ANY_MONTH}\3(?:\d\d){{1,2}}"
    rf"|(?:19|20)\d\d\.?[-/ ]{_ANY_MONTH}[-/ ]\d\d?\.?|(?:19|20)\d\d\.\d\d?\.\d\d?\."
    rf"|{MONTH}[-/]\d\d?[-/](?:\d\d){{1,2}}|\d\d?{MONTH}(?:\d\d){{1,2}}|(?:19|20)\d{{6}}(?=T\d)"
    rf"|\d\d?\.? (?:de )?{_ANY_MONTH} (?:de )?(?:19|20)\d\d"
    rf"|{MONTH} \d\d?(?:{ORDINAL})?,? \d{{4}}|{MONTH}[- ]\d{{4}}|\d{{4}}-[01]\d"
    rf"|{MONTH} +\d\d? [0-9:]{{8}} (?:\S+ )?\d{{4}})(?:$|[T,\s])",
    re.IGNORECASE,
)
_DAY_NUMBER = re.compile(
    r"[2-7][0-9]{4}(?:[.,][0-9]+)?|(?:19|20)[0-9]{6}|1[0-9]{9}(?:[0-9]{3}|[.,][0-9]+)?"
)
# Ten years of spreadsheet days, and as many of Unix time.
_WIDEST_DAY_NUMBERS, _WIDEST_UNIX_TIMES = 1.08, 1.25


def mostly(cells: Sequence[str], test: Callable[[str], object]) -> bool:
    return 2 * sum(map(bool, map(test, cells))) > len(cells)


def whole_numbers(cells: Sequence[str]) -> list[int]:
    values = (to_number(cell, ".") or to_number(cell, ",") for cell in cells)
    return [int(v) for v in values if v is not None and 0 <= v < 2**53 and v.is_integer()]


def looks_like_date(cell: str) -> bool:
    return bool(_DATE.match(cell))


def may_be_day_number(cell: str) -> bool:
    """A spreadsheet's day number, 20250331, or seconds or milliseconds since 1970."""
    return bool(_DAY_NUMBER.fullmatch(cell))


def are_day_numbers(cells: Sequence[str]) -> bool:
    """Whether all may be, within ten years of each other: counts and gaps are never so level."""
    if not cells or not all(map(may_be_day_number, cells)):
        return False
    days = [float(cell.replace(",", ".")) for cell in cells]
    return max(days) < min(days) * (_WIDEST_UNIX_TIMES if min(days) >= 1e9 else _WIDEST_DAY_NUMBERS)


def are_unix_times(cells: Sequence[str]) -> bool:
    return are_day_numbers(cells) and float(cells[0].replace(",", ".")) >= 1e9


def is_clock_time(cell: str) -> bool:
    """Whether it is written as 1:30 or 1:30:00, which is a duration or a time of day."""
    return ":" in cell and bool(_ON_A_CLOCK.fullmatch(cell))


def to_duration(cell: str, decimal: str) -> tuple[float, Unit] | None:
    """The amount and unit of 2.5 hours, 1h 30min, PT1H30M or 1:30:00."""
    if clock := _ON_A_CLOCK.fullmatch(cell):
        days, hours, minutes, seconds = (
            float((n or "0").replace(",", ".")) for n in clock.groups()
        )
        amount = 24 * days + abs(hours) + minutes / 60 + seconds / 3600
        return -amount if clock[2].startswith("-") else amount, _HOURS
    if iso := _ISO_DURATION.fullmatch(cell):
        written = zip(iso.groups(), ("d", "h", "min", "s"), strict=True)
        cell = " ".join(f"{amount} {unit}" for amount, unit in written if amount)
    parts: list[tuple[float, Unit]] = []
    place = 0
    while part := _WITH_UNIT.match(cell, place):
        # After hours, m is minutes. Alone, it may as well be months.
        unit = find_unit("min" if part[2] == "m" and parts else part[2])
        if unit is None or (number := to_number(part[1], decimal)) is None:
            return None
        parts.append((number, unit))
        place = part.end()
    if not parts or place < len(cell):
        return None
    first = parts[0][1]
    return sum(number * (unit.seconds / first.seconds) for number, unit in parts), first


def numeral_in(cell: str) -> str:
    """The cell without its unit, for telling the decimal mark."""
    part = _WITH_UNIT.match(cell) if cell[-1:].isalpha() else None
    return part[1] if part and find_unit(part[2]) else cell


def is_figure(cell: str) -> bool:
    """A number or a duration."""
    may_be_duration = cell[:1].isdigit() or cell[:1] == "P"
    return is_number(cell) or (may_be_duration and any(to_duration(cell, mark) for mark in ".,"))


def unit_alone(cells: list[str]) -> Unit | None:
    """The unit, if a line holds only its name."""
    filled = [cell for cell in cells if cell]
    return find_unit(filled[0]) if len(filled) == 1 and len(filled[0]) > 2 else None
