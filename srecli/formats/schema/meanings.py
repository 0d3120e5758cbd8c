"""What each column of a table of figures holds: its type, narrowed down by its heading."""

import re

import numpy as np

from srecli.formats.schema.roles import Reading, unassigned
from srecli.formats.schema.series import is_numbering, keeps_rising
from srecli.formats.schema.severities import severities_of
from srecli.formats.sources.packed import HEADING_LINES
from srecli.formats.table import headings
from srecli.formats.table.column_types import FIGURES, Holds, are_serial, whole_numbers
from srecli.formats.table.survey import Survey
from srecli.formats.table.table import Table
from srecli.formats.table.times_of_day import share_of_day
from srecli.formats.table.vocabulary import fields_of

Meanings = list[str | None]
"""For each column: one of `headings.meaning`, `label` for text, `from` and `to` for the ends of a
spell of testing, `taken` by an option, or None for numbers of which nothing is known."""
STATED_FIGURES = ("gap", "time", "failures", "cumulative")
_TIMES = ("time", "clock", "elapsed")
_START = re.compile(r"\b(?:start|started|beginn?|from|von)\b|\b(?:time|clock|power) (?:in|on)$")
_END = re.compile(r"^(?:end|ended|ende|stop|stopped|finish|finished|to|bis)(?: time)?$")
# A shift begins in the morning or later, while a length of time is as often a few minutes.
_EARLIEST_SHIFT = 5 / 24
_SURELY_NUMBERED = 6
_MOSTLY_APART = 0.8


def meanings_of(table: Table) -> Meanings:
    survey = Survey.of(table)
    meanings = [_meaning(table, survey, column) for column in range(table.width)]
    if len(table.rows) and "gap" not in meanings and (spell := _spell(table, survey, meanings)):
        meanings[spell[0]], meanings[spell[1]] = "from", "to"
    for column in survey.holding(Holds.TIME_OF_DAY) if "date" in meanings else ():
        # Beside a date, 9:30 is no duration unless its heading says so.
        if meanings[column] != "taken" and "time of day" in fields_of(table.heading(column)):
            meanings[column] = "label"
    for column in [c for c in survey.holding(Holds.ID) if meanings[c] == "failures"][:3]:
        # Bug heads the numbers of a list as often as a day's count.
        is_beside = "date" in meanings or meanings.count("failures") > 1
        is_serial = are_serial(sorted(whole_numbers(survey.cells(column))))
        if is_beside and is_serial:
            meanings[column] = "index"
    if None in meanings and meanings.count("failures") == 1 and len(table.rows) >= _SURELY_NUMBERED:
        column = meanings.index("failures")
        is_row_number = is_numbering(values := table.loose_numbers(column)) and values[0] == 1
        if is_row_number and not {"step", "date", *_TIMES} & set(meanings):
            meanings[column] = "index"
    if None in meanings and not {"gap", "failures", "cumulative"} & set(meanings):
        for column in survey.holding(Holds.COUNT):
            if meanings[column] in _TIMES and is_numbering(table.loose_numbers(column)):
                meanings[column] = "step" if headings.unit_of(table.heading(column)) else "index"
    return meanings


def first(meanings: Meanings, *wanted: str) -> int | None:
    return next((meanings.index(meaning) for meaning in wanted if meaning in meanings), None)


def with_intervals(table: Table, meanings: Meanings) -> Reading:
    """Every role that a table of counts would give, but for the counts: a start for advice."""
    reading = unassigned("columns", table)
    roles = {"date": "date", "step": "index", "index": "index", "length": "length"}
    roles |= {"corrected": "corrected", "from": "from", "to": "to"}
    for column, meaning in enumerate(meanings):
        role = roles.get(meaning or "")
        if meaning in _TIMES and not reading.has("length", "end", "from"):
            role = "end" if keeps_rising(table.loose_numbers(column)) else "length"
        if role and not reading.has(role) and not (role == "index" and "date" in meanings):
            reading = reading.given(column, role)
    return reading


def _meaning(table: Table, survey: Survey, column: int) -> str | None:
    meaning, holds = headings.meaning(heading := table.heading(column)), survey.types[column]
    if column in table.selecting:
        return "taken"
    if not len(table.rows):
        return meaning
    is_number = bool(survey.fits[column] & FIGURES)
    if holds == Holds.DATE:
        return "date" if column == survey.main_date else "label"
    if is_number:
        # Build 1.10 is a name, and no number.
        is_name = "build" in headings.words(heading) and Holds.COUNT not in survey.fits[column]
        return "label" if meaning == "step" and is_name else meaning
    if holds == Holds.SEVERITY and (
        meaning == "severity" or not severities_of(table, column).unplaced
    ):
        return "severity"
    is_damaged = meaning in STATED_FIGURES and headings.names_one_column(heading)
    return meaning if is_damaged and holds != Holds.ID else "label"


def _spell(table: Table, survey: Survey, meanings: Meanings) -> tuple[int, int] | None:
    """The two columns that say when each spell of testing began and ended."""
    stamped = [c for c in survey.dated if table.mostly(c, lambda cell: share_of_day(cell) > 0)]
    clocks = [c for c in survey.holding(Holds.TIME_OF_DAY) if meanings[c] != "taken"]
    pair = clocks[:2] if len(clocks) > 1 else stamped * _follow_each_other(table, stamped)
    pair = pair or _hours_as_numbers(table, survey)
    counts = [
        c
        for c in survey.holding(Holds.COUNT)
        if meanings[c] in (None, "failures") and c not in pair
    ]
    if len(pair) < 2 or "length" in meanings or not (counts or "cumulative" in meanings):
        return None
    start, end = pair[::-1] if _START.search(headings.words(table.heading(pair[1]))) else pair
    is_named = _START.search(headings.words(table.heading(start)))
    is_shift = np.mean(table.each(start, share_of_day, float) >= _EARLIEST_SHIFT) > 0.5
    are_durations = meanings[start] in _TIMES or meanings[end] in _TIMES
    return (start, end) if is_named or (is_shift and not are_durations) else None


def _follow_each_other(table: Table, columns: list[int]) -> bool:
    """Spells of testing seldom overlap, and the lives of reports nearly always do."""
    if len(columns) != 2:
        return False
    from srecli.formats.table.dates import sampled_days

    cells = [table.cells(column)[:HEADING_LINES] for column in columns]
    days = sampled_days(cells, table.notation)
    times = np.array(days).astype(float) + [list(map(share_of_day, own)) for own in cells]
    starts, ends = np.sort(times, axis=0)[:, np.argsort(times.min(axis=0))]
    return len(starts) < 2 or bool(np.mean(starts[1:] >= ends[:-1]) > _MOSTLY_APART)


def _hours_as_numbers(table: Table, survey: Survey) -> list[int]:
    """A start and an end written as 0900 or 9.30. The ends of intervals would keep rising."""
    names = {column: headings.words(survey.names[column]) for column in survey.holding(FIGURES)}
    pair = [c for word in (_START, _END) for c in [c for c in names if word.search(names[c])][:1]]
    if len(set(pair)) < 2:
        return []
    ends = table.readable_numbers(pair[1])
    is_daily = (
        len(ends) > 2
        and ends.max() <= 2400
        and not (keeps_rising(ends) or np.all(np.diff(ends) > 0))
    )
    return pair if is_daily else []
