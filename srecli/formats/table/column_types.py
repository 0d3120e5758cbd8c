"""What a column holds. Its values say what it may be, and its heading only chooses among those."""

import re
from collections.abc import Callable, Sequence
from enum import Flag, auto
from itertools import pairwise

from srecli.formats.sources.numerals import to_number
from srecli.formats.table import headings
from srecli.formats.table.cells import (
    are_day_numbers,
    are_unix_times,
    is_figure,
    looks_like_date,
    may_be_day_number,
)
from srecli.formats.table.severity_words import is_severity
from srecli.formats.table.status_words import state_of
from srecli.formats.table.times_of_day import is_time_of_day
from srecli.formats.table.vocabulary import FOUND, fields_of, plain

# DEF-12, #7, S_3 or PAY-API-0042; and a hash or a UUID.
_CODE = re.compile(
    r"[^\W\d]{0,20}(?:[-_/.#: ]{1,2}[^\W\d]{1,20}){0,3}[-_/.#: ]{0,2}\d[-_./\d]{0,20}\w?"
)
_HASH = re.compile(r"(?=.*\d)[0-9a-f][-0-9a-f]{6,63}", re.IGNORECASE)
LARGEST_USUAL_COUNT = 100
"""Failures in one interval. Numbers that are mostly larger are more likely ids, codes or times."""
_MANY = 20
_HIGHEST_SEVERITY, _MOST_GRADES = 9, 30
# Names of parts and people are shorter than this, and one-line summaries are longer.
_SENTENCE_WORDS, _SENTENCE_LETTERS = 3, 25
_ALSO_COUNTS = ("found", "detected", "fixed", "corrected")


class Holds(Flag):
    NOTHING = auto()
    DATE = auto()
    """With or without a time of day."""
    TIME_OF_DAY = auto()
    ID = auto()
    COUNT = auto()
    MEASURE = auto()
    """Any other number, or a duration."""
    SEVERITY = auto()
    STATUS = auto()
    CATEGORY = auto()
    """A few words that repeat: a part, a person, a unit on test."""
    TEXT = auto()


FIGURES = Holds.COUNT | Holds.MEASURE


def what_fits(cells: Sequence[str]) -> Holds:
    """All that a column with these cells may be. The empty ones are not among them."""
    if not cells:
        return Holds.NOTHING
    if mostly(cells, looks_like_date):
        return Holds.DATE
    if mostly(cells, is_time_of_day):
        return Holds.TIME_OF_DAY | (Holds.MEASURE if mostly(cells, is_figure) else Holds(0))
    return _fitting_numbers(cells) if mostly(cells, is_figure) else _fitting_words(cells)


def mostly(cells: Sequence[str], test: Callable[[str], object]) -> bool:
    return 2 * sum(map(bool, map(test, cells))) > len(cells)


def whole_numbers(cells: Sequence[str]) -> list[int]:
    values = (to_number(cell, ".") or to_number(cell, ",") for cell in cells)
    return [int(v) for v in values if v is not None and 0 <= v < 2**53 and v.is_integer()]


def are_serial(numbers: Sequence[int]) -> bool:
    """Whether they number things: no two are alike, and most have a neighbour."""
    steps = [b - a for a, b in pairwise(sorted(numbers))]
    if not steps or 0 in steps or steps.count(1) < 0.7 * len(steps):
        return False
    # A few small counts may be so too, as they fall or in no order, but they never rise in turn.
    is_large = min(numbers) >= LARGEST_USUAL_COUNT
    return list(numbers) == sorted(numbers) or len(numbers) >= _MANY or is_large


def _fitting_numbers(cells: Sequence[str]) -> Holds:
    fits, figures = Holds.MEASURE, list(filter(is_figure, cells))
    if mostly(cells, may_be_day_number):
        fits |= Holds.DATE
    if len(numbers := whole_numbers(figures)) == len(figures):
        fits |= Holds.COUNT
        if max(numbers) <= _HIGHEST_SEVERITY:
            fits |= Holds.SEVERITY
        if len(set(numbers)) >= 0.9 * len(numbers):
            fits |= Holds.ID
    return fits


def _fitting_words(cells: Sequence[str]) -> Holds:
    distinct, fits = list(dict.fromkeys(cells)), Holds.TEXT
    if mostly(distinct, lambda c: len(c.split()) >= _SENTENCE_WORDS or len(c) > _SENTENCE_LETTERS):
        return fits | (Holds.ID if mostly(distinct, _HASH.fullmatch) else Holds(0))
    if len(distinct) < len(cells) and len(distinct) <= 0.7 * len(cells):
        fits |= Holds.CATEGORY
    if mostly(distinct, is_code):
        fits |= Holds.ID
    if len(distinct) <= _MOST_GRADES:
        for kind, test in (Holds.SEVERITY, is_severity), (Holds.STATUS, state_of):
            if mostly(cells, set(filter(test, distinct)).__contains__):
                fits |= kind
    return fits


def is_code(cell: str) -> bool:
    """Whether it is written as ids are."""
    return len(cell) < 70 and bool(_CODE.fullmatch(cell) or _HASH.fullmatch(cell))


def chosen(heading: str, cells: Sequence[str], fits: Holds) -> Holds:
    """The one of `fits` that the heading speaks for, or else the likeliest."""
    fields, meaning = fields_of(heading), headings.meaning(heading)
    if Holds.DATE in fits and (fits == Holds.DATE or _are_dates(heading, cells)):
        return Holds.DATE
    if Holds.TIME_OF_DAY in fits:
        is_timed = headings.unit_of(heading) or headings.is_running_total(heading)
        is_length = is_timed or meaning in ("gap", "length")
        return Holds.MEASURE if Holds.MEASURE in fits and is_length else Holds.TIME_OF_DAY
    if Holds.ID in fits and _are_ids(heading, cells, fits):
        return Holds.ID
    if fields & {"severity", "priority"} and fits & (Holds.SEVERITY | Holds.TEXT):
        return Holds.SEVERITY
    if Holds.TEXT in fits and "status" in fields:
        return Holds.STATUS
    if Holds.TEXT in fits and "title" in fields:
        return Holds.TEXT
    if Holds.TEXT in fits and fields & {"kind", "labels"}:
        return Holds.CATEGORY
    likeliest = Holds.COUNT, Holds.MEASURE, Holds.SEVERITY, Holds.STATUS, Holds.CATEGORY, Holds.TEXT
    return next((kind for kind in likeliest if kind in fits), Holds.NOTHING)


def _are_dates(heading: str, cells: Sequence[str]) -> bool:
    """Whether numbers that may be dates are. Found and Fixed head a week's counts as well."""
    fields, name = fields_of(heading), plain(heading)
    if name in _ALSO_COUNTS:
        return "fixed" in fields and are_day_numbers(cells)
    if name == "date" or fields & {*FOUND, "fixed"}:
        return True
    if "id" in fields or (
        headings.names_one_column(heading) and headings.meaning(heading) == "failures"
    ):
        return False
    is_dated = (
        fields & {"date", "likely found", "likely fixed"} or headings.meaning(heading) == "date"
    )
    is_timed = headings.meaning(heading) in ("time", "clock", "elapsed")
    return (bool(is_dated) and are_day_numbers(cells)) or (is_timed and are_unix_times(cells))


def _are_ids(heading: str, cells: Sequence[str], fits: Holds) -> bool:
    is_named = "id" in fields_of(heading) or headings.meaning(heading) == "index"
    if Holds.COUNT not in fits:
        is_label = headings.meaning(heading) == "step" or "version" in fields_of(heading)
        return is_named or not (is_label or fits & (Holds.CATEGORY | Holds.SEVERITY))
    if headings.names_one_failure(heading):
        # Bug and Fehler head a count as often, and a few small counts may all differ.
        numbers = whole_numbers(cells)
        is_unlike_counts = numbers == sorted(numbers) or min(numbers) >= LARGEST_USUAL_COUNT
        return len(set(cells)) == len(cells) and (
            is_unlike_counts or len(cells) >= _MANY or are_serial(numbers)
        )
    return is_named or (headings.meaning(heading) is None and are_serial(whole_numbers(cells)))
