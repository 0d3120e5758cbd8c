"""Which column of a headed table of counts gives the intervals, and in what way."""

import re

import numpy as np

from srecli.data.failures import Array
from srecli.formats import headings
from srecli.formats.reading import Reading, ambiguous, columns_option
from srecli.formats.table import is_numbering, shown

_NUMBERED_LABEL = re.compile(r"(\D*|\d{4}\D+)(\d{1,6})")
_WEEKS_A_YEAR = (52, 53)


def find_clock(reading: Reading, meanings: list[str | None]) -> None:
    table, roles = reading.table, reading.roles
    place = {meaning: meanings.index(meaning) for meaning in meanings}
    step = place.get("step", place.get("index"))
    clock = place.get("elapsed", place.get("time", place.get("clock")))
    if "date" in place:
        roles[place["date"]], step = "date", None
    if "length" in place:
        roles[place["length"]], clock = "length", None
    if clock is not None and not (step is not None and is_numbering(table.numbers(clock))):
        _times_or_lengths(reading, clock, stated=meanings[clock] != "clock")
    if "date" in place:
        return
    timed = table.clock is not None or bool({"length", "end"} & set(roles))
    if step is not None:
        _steps(reading, step, timed=timed)
    elif "label" in place:
        _labels(reading, place["label"], timed=timed)
    elif not timed and clock is None and None in place:
        column = place[None]
        if not is_numbering(table.numbers(column) - table.numbers(column)[0]):
            raise ambiguous(
                table,
                f"cannot tell whether {table.name(column)} gives the test time",
                f"{columns_option(roles, column, 'length')} (or end, or skip)",
            )
        roles[column] = "index"


def _even_step(values: Array) -> float | None:
    steps = np.diff(values)
    return float(steps[0]) if len(steps) and steps[0] > 0 and np.allclose(steps, steps[0]) else None


def _starts_with_nothing(reading: Reading) -> bool:
    role = "failures" if "failures" in reading.roles else "cumulative"
    return bool(reading.table.numbers(reading.roles.index(role))[0] == 0)


def _times_or_lengths(reading: Reading, column: int, *, stated: bool) -> None:
    """A time that keeps rising is where each interval ends; any other is its length."""
    table, values = reading.table, reading.table.numbers(column)
    name, steps, even = (table.header or [])[column], np.diff(values), _even_step(values)
    stated = stated or headings.words(name).split(" ")[0] == "t"
    rising = np.mean(steps > 0) if len(steps) else 0.0
    if even and values[0] == 0 and not _starts_with_nothing(reading):
        reading.interval_length, reading.unit = even, headings.unit_of(name)
    elif even and values[0] > 2 * even and len(values) > 2 and reading.layout != "sfrat":
        raise ambiguous(
            table,
            f"{table.name(column)} starts at {values[0]:g}, but rises by only {even:g} a row",
            f"{columns_option(reading.roles, column, 'end')} if the first interval is that long",
            "skip in place of end if all are equal",
        )
    elif stated or (even and len(values) > 2) or (len(values) > 4 and rising > 0.75):
        reading.roles[column] = "end"
    elif np.any(steps < 0) or not np.any(steps):
        reading.roles[column] = "length"
        reading.idle_intervals = "date" in reading.roles
    else:
        raise ambiguous(
            table,
            f"{table.name(column)} could be each interval's length, or its end",
            *(columns_option(reading.roles, column, role) for role in ("length", "end")),
        )


def _steps(reading: Reading, column: int, *, timed: bool) -> None:
    """A week or day number. Where numbers are missing, so may be failures."""
    table, values = reading.table, reading.table.numbers(column)
    order, even = np.argsort(values, kind="stable"), _even_step(values)
    name = (table.header or [])[column]
    if np.all(np.diff(values[order]) == 1) and not _wraps(values):
        reading.roles[column] = "index"
        if np.any(np.diff(order) != 1):
            reading.table = table.with_rows(order)
            reading.warnings.append(f"The rows were put in the order of {table.name(column)}.")
    elif _wraps(values):
        reading.unit = reading.unit or (None if timed else headings.unit_of(name))
    elif timed and np.all(np.diff(values) > 0):
        return
    elif even and values[0] in (0, 1) and not _starts_with_nothing(reading):
        reading.interval_length, reading.unit = even, headings.unit_of(name)
    elif values[0] == even or ("cumulative" in reading.roles and np.all(np.diff(values) > 0)):
        reading.roles[column] = "end"
    else:
        # The check of the numbering then names the line.
        reading.roles[column] = "index"


def _wraps(values: Array) -> bool:
    """Whether these are calendar weeks that run into a new year."""
    new_year = np.isin(values[:-1], _WEEKS_A_YEAR) & (values[1:] == 1)
    return bool(new_year.any() and np.all(new_year | (np.diff(values) == 1)))


def _labels(reading: Reading, column: int, *, timed: bool) -> None:
    """Labels such as Week 7 or 2025-W07 must run on without a gap, as numbers would."""
    table = reading.table
    matches = [_NUMBERED_LABEL.fullmatch(cell) for cell in table.cells(column)]
    if not timed:
        first = matches[0][1].strip(" -#0123456789") if matches[0] else ""
        reading.unit = headings.unit_of((table.header or [])[column]) or headings.unit_of(first)
    numbers = np.array([int(match[2]) for match in matches if match])
    if len(numbers) < len(matches) or _wraps(numbers):
        return
    if len(numbers) > 1 and np.all(np.diff(numbers) == -1):
        reading.table = table.with_rows(np.argsort(numbers))
        reading.warnings.append(f"The rows were put in the order of {table.name(column)}.")
    elif (wrong := np.diff(numbers, prepend=numbers[0] - 1) != 1).any() and not timed:
        raise ambiguous(
            table.with_rows(np.flatnonzero(wrong)),
            f"the numbering jumps to {shown(table.cells(column)[wrong.argmax()])}",
            "a row for every interval, in order",
            f"{columns_option(reading.roles, column, 'skip')} to take the rows as they stand",
        )
