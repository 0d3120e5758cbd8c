"""Which column of a headed table of counts gives the intervals, and in what way."""

import re
from dataclasses import replace

import numpy as np

from srecli.data.failures import Array
from srecli.formats.advice import Question
from srecli.formats.schema.meanings import Meanings, first
from srecli.formats.schema.roles import Reading, ambiguous
from srecli.formats.schema.series import even_step, is_numbering
from srecli.formats.sources.grid import shown
from srecli.formats.table import headings

_NUMBERED_LABEL = re.compile(r"(\D*|\d{4}\D+)(\d{1,6})")
_WEEKS_A_YEAR = (52, 53)


def in_date_order(reading: Reading, column: int) -> Reading:
    from srecli.formats.table.dates import days_and_warnings, require_dates

    (days,), warnings = days_and_warnings(reading.table, [column])
    require_dates(reading.table, column, days)
    table = reading.table.sorted_by(days).warned(*warnings)
    return replace(reading, table=table).given(column, "date")


def with_clock(reading: Reading, meanings: Meanings) -> Reading:
    table = reading.table
    step = None if reading.has("date") else first(meanings, "step", "index")
    clock = first(meanings, "elapsed", "time", "clock")
    if "to" in meanings and table.clock is None:
        reading = reading.given(meanings.index("from"), "from")
        return reading.given(meanings.index("to"), "to")
    if "length" in meanings:
        reading, clock = reading.given(meanings.index("length"), "length"), None
    if clock is not None and not (step is not None and is_numbering(table.numbers(clock))):
        reading = _times_or_lengths(reading, clock, stated=meanings[clock] != "clock")
    if reading.has("date"):
        return reading
    timed = table.clock is not None or reading.has("length", "end")
    if step is not None:
        return _steps(reading, step, timed=timed)
    if "label" in meanings:
        return _labels(reading, meanings.index("label"), timed=timed)
    if timed or clock is not None or None not in meanings:
        return reading
    column = meanings.index(None)
    if not is_numbering(table.numbers(column) - table.numbers(column)[0]):
        raise ambiguous(
            table,
            f"cannot tell whether {table.name(column)} gives the test time",
            reading.choice(column, "length", "if it is each interval's length"),
            reading.choice(column, "end", "if it is each interval's end"),
            reading.choice(column, "skip", "if it does not"),
        )
    return reading.given(column, "index")


def _starts_with_nothing(reading: Reading) -> bool:
    role = "failures" if reading.has("failures") else "cumulative"
    return bool(reading.table.numbers(reading.roles.index(role))[0] == 0)


def _evenly_from(reading: Reading, column: int, length: float) -> Reading:
    """The column holds the start of each interval."""
    table = reading.table.choosing_by([column], "the interval's start")
    unit = table.unit_in_cells(column) or headings.unit_of(table.heading(column))
    return replace(reading, table=table, interval_length=length, unit=unit)


def _times_or_lengths(reading: Reading, column: int, *, stated: bool) -> Reading:
    """A time that keeps rising is where each interval ends; any other is its length."""
    table, values = reading.table, reading.table.numbers(column)
    steps, even = np.diff(values), even_step(values)
    stated = stated or headings.words(table.heading(column)).split(" ")[0] == "t"
    rising = np.mean(steps > 0) if len(steps) else 0.0
    if even and values[0] == 0 and not _starts_with_nothing(reading):
        return _evenly_from(reading, column, even)
    if even and values[0] > 2 * even and len(values) > 2 and reading.layout != "sfrat":
        raise ambiguous(
            table,
            f"{table.name(column)} starts at {values[0]:g}, but rises by only {even:g} a row",
            reading.choice(column, "end", "if the first interval is that long"),
            reading.choice(column, "skip", "if all are equal"),
        )
    if stated or (even and len(values) > 2) or (len(values) > 4 and rising > 0.75):
        return reading.given(column, "end")
    if np.any(steps < 0) or not np.any(steps):
        return replace(reading.given(column, "length"), idle_intervals=reading.has("date"))
    raise ambiguous(
        table,
        f"{table.name(column)} could be each interval's length, or its end",
        *(reading.choice(column, role) for role in ("length", "end")),
    )


def _steps(reading: Reading, column: int, *, timed: bool) -> Reading:
    """A week or day number. Where numbers are missing, so may be failures."""
    table, values = reading.table, reading.table.numbers(column)
    even, rising = even_step(values), bool(np.all(np.diff(values) > 0))
    if _wraps(values):
        unit = reading.unit or (None if timed else headings.unit_of(table.heading(column)))
        return replace(reading, table=table.choosing_by([column], "the week's number"), unit=unit)
    if np.all(np.diff(np.sort(values)) == 1):
        return (reading if rising else _reordered(reading, column, values)).given(column, "index")
    if timed and rising:
        return reading
    if even and values[0] in (0, 1) and not _starts_with_nothing(reading):
        return _evenly_from(reading, column, even)
    if values[0] == even or (reading.has("cumulative") and rising):
        return reading.given(column, "end")
    # The check of the numbering then names the line.
    return reading.given(column, "index")


def _reordered(reading: Reading, column: int, numbers: Array) -> Reading:
    warning = f"The rows were put in the order of {reading.table.name(column)}."
    return replace(reading, table=reading.table.sorted_by(numbers)).warned(warning)


def _wraps(values: Array) -> bool:
    """Whether these are calendar weeks that run into a new year."""
    new_year = np.isin(values[:-1], _WEEKS_A_YEAR) & (values[1:] == 1)
    return bool(new_year.any() and np.all(new_year | (np.diff(values) == 1)))


def _labels(reading: Reading, column: int, *, timed: bool) -> Reading:
    """Labels such as Week 7 or 2025-W07 must run on without a gap, as numbers would."""
    table = reading.table
    matches = [_NUMBERED_LABEL.fullmatch(cell) for cell in table.cells(column)]
    if not timed:
        word = matches[0][1].strip(" -#0123456789") if matches[0] else ""
        unit = headings.unit_of(table.heading(column)) or headings.unit_of(word)
        reading = replace(reading, unit=unit or reading.unit)
    numbers = np.array([int(match[2]) for match in matches if match])
    if 2 * len(numbers) <= len(matches) or _wraps(numbers):
        return reading
    if len(numbers) < len(matches):
        odd = matches.index(None)
        return reading.warned(
            f"{shown(table.cell(odd, column))} on {table.place(odd)} is unlike the other labels, "
            "and was read as one more interval."
        )
    if len(numbers) > 1 and np.all(np.diff(numbers) == -1):
        return _reordered(reading, column, numbers)
    if (wrong := np.diff(numbers, prepend=numbers[0] - 1) != 1).any() and not timed:
        cause = f"the numbering jumps to {shown(table.cell(row := int(wrong.argmax()), column))}"
        raise Question(
            table.error(row, cause, "Give every interval a row, in order"),
            reading.choice(column, "skip", "to take the rows as they stand"),
            correcting=True,
        )
    return reading
