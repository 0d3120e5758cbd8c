"""The order of a table's rows in time. A table with the newest row first inverts the trend."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from srecli.data.failures import Array
from srecli.formats.lexicon.calendar_words import MONTHS, WEEKDAYS, month_numbers
from srecli.formats.lexicon.spelling import folded
from srecli.formats.schema.profile import Column, Kind, Profile
from srecli.formats.schema.reading import Reading
from srecli.formats.schema.series import through_new_year
from srecli.formats.table.cells import whole_numbers
from srecli.formats.table.dates import days_and_warnings, require_dates, sampled_days
from srecli.formats.table.table import Table

# Lengths of time or counts hardly ever fall in each of so many rows by chance.
_SURELY_FALLING = 8
_YEAR = 12 * 31
_ORDERING = ("period", "step", "index", "failure-number", "time", "elapsed")


def label_of(profile: Profile) -> Column | None:
    """The column that names the periods in words or versions: Sprint 7, 19 May or 1.4.20."""
    taken, worded = profile.table.selecting, Kind.ID | Kind.TEXT | Kind.CATEGORY
    labels = [
        c for c in profile.holding(worded) if c not in profile.quantities and c.index not in taken
    ]
    labels = [c for c in profile.measuring("label") + labels if c.filled > 0.8]
    named = [column for column in labels if column.meaning.names("period", "date", "found-in")]
    unique = (column for column in labels if column.is_unique)
    leading = (c for c in unique if c.index == 0 or (c.kind == Kind.ID and _is_serial(c)))
    return named[0] if named else next(leading, None)


def _is_serial(column: Column) -> bool:
    return label_direction(column.cells) != 0


def oldest_first(profile: Profile) -> Table:
    """The table, turned over if the column that numbers or times its rows runs backwards."""
    table, label = profile.table, label_of(profile)
    unnamed = [c for c in profile.measuring("clock", None) if c.index == 0 or c.meaning.quantity]
    for column in [*profile.measuring(*_ORDERING), *filter(None, [label]), *unnamed]:
        if column is label:
            direction = label_direction(table.cells(column.index))
        else:
            values = profile.values(column)
            direction = _direction(values)
            is_serial = column.meaning.quantity or np.all(np.diff(values) == -1)
            if column in unnamed and not (len(values) >= _SURELY_FALLING and is_serial):
                continue
        if direction:
            return table if direction > 0 else _turned_over(table, column.index)
    if profile.date and profile.first("gap"):
        (days,) = sampled_days([profile.date.cells], table.notation)
        steps = np.diff(days[~np.isnat(days)].astype(int))
        if steps.any() and np.all(steps <= 0):
            return _turned_over(table, profile.date.index)
    return table


def in_stated_order(reading: Reading) -> Reading:
    """By the column to which the reading gives a date, a number or a running time."""
    table, column = reading.table, reading.column("date", "index", "time", "end", "start")
    if column is None:
        return reading
    if reading.has("date"):
        (days,), warnings = days_and_warnings(table, [column])
        require_dates(table, column, days)
        return replace(reading, table=table.sorted_by(days).warned(*warnings))
    if reading.roles[column] == "index" and is_label(table, column):
        is_backwards = label_direction(table.cells(column)) < 0
        return replace(reading, table=_turned_over(table, column)) if is_backwards else reading
    values = table.loose_numbers(column)
    if _direction(values) < 0:
        return replace(reading, table=_turned_over(table, column))
    is_shuffled = np.all(np.diff(np.sort(values)) == 1) and np.any(np.diff(values) < 0)
    if is_shuffled and reading.roles[column] == "index" and reading.kind == "counts":
        warning = f"The rows were put in the order of {table.name(column)}."
        return replace(reading, table=table.sorted_by(values).warned(warning))
    return reading


def is_label(table: Table, column: int) -> bool:
    """Whether an index is written in words or as a version, and not as a whole number."""
    return not table.mostly(
        column, lambda cell: bool(whole_numbers([cell])) and "." not in cell.rstrip("0")[:-1]
    )


def _turned_over(table: Table, column: int) -> Table:
    return table.reversed().warned(f"The rows were put in the order of {table.name(column)}.")


def _direction(values: Array) -> int:
    """1 if they rise, -1 if they fall, and 0 if they do neither."""
    for sign in 1, -1:
        steps = np.diff(through_new_year(values[::sign]))
        if len(steps) and np.all(steps >= 0) and np.mean(steps > 0) > 0.5:
            return sign
    return 0


def label_direction(labels: Sequence[str]) -> int:
    """As `_direction`, if every way of reading the labels that gives an order gives the same."""
    directions = set(map(_direction, _keys(labels))) - {0}
    return directions.pop() if len(directions) == 1 else 0


def _keys(labels: Sequence[str]) -> Iterator[Array]:
    """A number for each label, for each way to read them: as versions, or as dates."""
    numbers = [tuple(map(int, re.findall(r"\d{1,9}", label))) for label in labels]
    if months := _months(labels):
        is_day = [len(own) > 0 and own[0] <= 31 for own in numbers]
        days = [own[0] if dated else 0 for own, dated in zip(numbers, is_day, strict=True)]
        yield _unwound(np.array(months) * 31 + days, _YEAR)
    elif all(label[:3].lower() in WEEKDAYS and label.isalpha() for label in labels):
        yield _unwound(np.array([WEEKDAYS.index(label[:3].lower()) for label in labels]), 7)
    elif all(numbers) and {len(own) for own in numbers} == {1}:
        yield np.array([own[0] for own in numbers])
    elif all(numbers):
        for keys in numbers, [own[::-1] for own in numbers]:
            places = {key: place for place, key in enumerate(sorted(set(keys)))}
            yield np.array([places[key] for key in keys])


def _unwound(days: Array, cycle: int) -> Array:
    """Days of the year or of the week, each taken to be within half a cycle of the one before."""
    return np.cumsum((np.diff(days, prepend=days[:1]) + cycle // 2) % cycle - cycle // 2)


def _months(labels: Sequence[str]) -> list[int]:
    """The month that each label names, in any language; nothing unless all name one."""
    names = [next(iter(re.findall(r"[^\W\d_]{3,}", folded(label))), "") for label in labels]
    if all(name[:3] in MONTHS for name in names):
        return [MONTHS.index(name[:3]) for name in names]
    known = month_numbers(set(names)) if all(names) and 2 < len(set(names)) <= 12 else {}
    return [known[name] for name in names] if known.keys() >= set(names) else []
