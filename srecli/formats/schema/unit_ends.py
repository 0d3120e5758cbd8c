"""How a fleet's table says that a row is the end of a unit's test, and no failure."""

import re
from typing import NamedTuple

import numpy as np

from srecli.data.failures import Array
from srecli.formats.schema.roles import Reading
from srecli.formats.table import headings

MOST_COLUMNS = 30
_MOST_WORDS = 1000
_NO_FAILURE = re.compile(
    r"(?:test )?(?:end|ended|stop|stopped|finished)(?: of \w+)?|e|s|c|eot|(?:right )?censored"
    r"|suspen(?:ded|sion)|(?:still )?running|surviv(?:ed|or)|no failures?|ok|pass(?:ed)?|retired"
)
_EVENT = re.compile(
    r"\b(?:event|fail|failed|failures?|status|state|f s|indicator|censor\w*|suspen\w*)\b"
)
_YES, _NO = ("1", "yes", "true", "y"), ("0", "no", "false", "n")


class EndMarks(NamedTuple):
    column: int
    rows: Array
    are_words: bool
    """Whether they are words that say so, and not only ones that stand in the right places."""


def end_marks(reading: Reading, unit_column: int, units: Array) -> EndMarks | None:
    table, time = reading.table, reading.column("time")
    ages = np.arange(len(units)) if time is None else np.nan_to_num(table.loose_numbers(time))
    oldest = np.zeros(units.max() + 1)
    np.maximum.at(oldest, units, ages)
    is_last, found = ages == oldest[units], []
    for column in range(min(table.width, MOST_COLUMNS)):
        if column == unit_column or reading.roles[column] in ("time", "gap"):
            continue
        codes, texts = table.coded(column, str.casefold)
        only_last = np.bincount(codes, ~is_last) == 0
        said = np.zeros(len(texts), bool)
        for code in np.unique(codes[is_last])[:_MOST_WORDS].tolist():
            said[code] = _says_end(table.heading(column), texts[code])
        # A unit may be stopped and started again, but an OK in every other row is no end.
        if said.any() and len(texts) > 1 and np.mean(is_last[said[codes]]) > 0.5:
            found.append(EndMarks(column, said[codes], are_words=True))
        # In any language, it is the word that only the units' last rows have.
        placed = (only_last & (np.bincount(codes) > 1))[codes]
        is_most = 2 * len(np.unique(units[placed])) > len(oldest) and np.sum(~is_last) >= len(
            oldest
        )
        is_a_time = table.holds_dates(column) or (table.is_numeric(column) and len(texts) > 2)
        if is_most and not is_a_time:
            found.append(EndMarks(column, placed, are_words=False))
    return max(found, key=lambda marks: (marks.are_words, marks.rows.sum()), default=None)


def _says_end(heading: str, cell: str) -> bool:
    name = headings.words(heading)
    is_event = bool(_EVENT.search(name))
    if cell in (*_YES, *_NO):
        return is_event and (cell in _YES) == name.startswith(("censor", "suspen"))
    return bool(_NO_FAILURE.fullmatch(headings.words(cell))) and (len(cell) > 1 or is_event)


def total_times(reading: Reading, units: Array) -> int | None:
    """A column that repeats, on each of a unit's rows, how long that unit ran in all."""
    table, time = reading.table, reading.column("time")
    if time is None:
        return None
    for column in range(min(table.width, MOST_COLUMNS)):
        if reading.roles[column] == "skip" and headings.names_a_clock(table.heading(column)):
            values = table.loose_numbers(column)
            if not steps_by_unit(values, units).any() and np.all(values >= table.numbers(time)):
                return column
    return None


def steps_by_unit(values: Array, units: Array) -> Array:
    """From each row to its unit's next."""
    order = np.argsort(units, kind="stable")
    return np.diff(values[order])[np.diff(units[order]) == 0]
