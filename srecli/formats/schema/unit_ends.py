"""The rows of a table of times that mark the start or the end of a unit's test, and no failure."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from srecli.data.failures import Array
from srecli.errors import InputError
from srecli.formats.lexicon.lookup import meaning_of, means
from srecli.formats.schema.reading import Fleet, Reading

MOST_COLUMNS = 30
_MOST_WORDS = 1000


class EndMarks(NamedTuple):
    column: int
    ended: Array
    started: Array
    are_words: bool
    """Whether they are words that say so, and not only ones that stand in the right places."""


def end_marks(reading: Reading, units: Array, unit_column: int | None) -> EndMarks | None:
    table, time = reading.table, reading.column("time")
    ages = np.arange(len(units)) if time is None else np.nan_to_num(table.loose_numbers(time))
    oldest, youngest = np.zeros(units.max() + 1), np.full(units.max() + 1, np.inf)
    np.maximum.at(oldest, units, ages)
    np.minimum.at(youngest, units, ages)
    is_last, found = ages == oldest[units], []
    for column in range(min(table.width, MOST_COLUMNS)):
        if column == unit_column or reading.roles[column] != "skip":
            continue
        codes, texts = table.coded(column, str.casefold)
        if not 1 < len(texts) <= _MOST_WORDS * max(len(oldest), 1):
            continue
        started = _saying(codes, texts, ages == youngest[units], _says_start)
        ended = _saying(codes, texts, is_last, partial(_says_end, table.heading(column)))
        # A unit may be stopped and started again, but an OK in every other row is no end.
        if (ended.any() and np.mean(is_last[ended]) > 0.5) or (started.any() and not ended.any()):
            found.append(EndMarks(column, ended, started, are_words=True))
        # In any language, it is the word that only the units' last rows have.
        placed = ((np.bincount(codes, ~is_last) == 0) & (np.bincount(codes) > 1))[codes]
        is_most = 2 * len(np.unique(units[placed])) > len(oldest) > 1
        is_a_time = table.holds_dates(column) or (table.is_numeric(column) and len(texts) > 2)
        if is_most and np.sum(~is_last) >= len(oldest) and not is_a_time:
            found.append(EndMarks(column, placed, started, are_words=False))
    return max(found, key=lambda marks: (marks.are_words, marks.ended.sum()), default=None)


def _saying(codes: Array, texts: list[str], telling: Array, says: Callable[[str], bool]) -> Array:
    """The rows with a word that one of the `telling` rows has, and that says so."""
    candidates = np.unique(codes[telling])[:_MOST_WORDS].tolist()
    return np.isin(codes, [code for code in candidates if says(texts[code])])


def _says_start(cell: str) -> bool:
    return means(cell, "start")


def _says_end(heading: str, cell: str) -> bool:
    meaning = meaning_of(heading)
    is_yes, is_no = cell == "1" or means(cell, "yes"), cell == "0" or means(cell, "no")
    if meaning.suggests("censored") and (is_yes or is_no):
        return is_yes
    if meaning.suggests("event") and (is_no or means(cell, "end-letter")):
        return True
    return means(cell, "end", "survivor", "passed")


def with_marks(reading: Reading, fleet: Fleet, marks: EndMarks) -> Reading:
    table = reading.table.choosing_by([marks.column], "the sign of a test's start or end")
    fleet = replace(fleet, ended=table.stored(marks.ended), started=table.stored(marks.started))
    return replace(reading, table=table, fleet=fleet)


def with_own_marks(reading: Reading) -> Reading:
    """A single test may have a row for its start and one for its end."""
    table = reading.table
    if reading.kind != "times" or reading.fleet or reading.has("failures") or len(table.rows) < 3:
        return reading
    refuse_lifetimes(reading)
    marks = end_marks(reading, units := np.zeros(len(table.rows), int), None)
    if marks is None or marks.ended.sum() > 1 or marks.started.sum() > 1:
        return reading
    if marks.ended.any() and means(table.cell(int(marks.ended.argmax()), marks.column), "passed"):
        return reading
    return with_marks(reading, Fleet(table.stored(units)), marks)


def refuse_lifetimes(reading: Reading) -> None:
    """Where several rows are survivors, each row is another part, and none is repaired."""
    table = reading.table
    for column in [c for c, role in enumerate(reading.roles[:MOST_COLUMNS]) if role == "skip"]:
        codes, texts = table.coded(column, str.casefold)
        heading = table.heading(column)
        if len(texts) != 2 or any(means(text, "passed", "closed", "open") for text in texts):
            continue
        survivors = np.array([_says_end(heading, text) for text in texts])[codes]
        if survivors.sum() > 1 and not meaning_of(heading).names("corrected"):
            raise InputError(
                f"{table.name(column)} marks {survivors.sum():,} rows as censored, so these are "
                "lifetimes of parts, and not the failures of one program under repair",
                "srecli is not for them: use a tool for survival or Weibull analysis",
                line=table.heading_line,
            )
