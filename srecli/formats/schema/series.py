"""What the run of a column's values gives away: a numbering, a running total, a tail."""

from dataclasses import replace

import numpy as np

from srecli.data.failures import Array
from srecli.formats.advice import choice
from srecli.formats.schema.roles import Reading, ambiguous

# Counts or gaps in this many rows all but never rise by chance alone.
SURELY_RISING = 10
# Different counts stand in rising order by chance once in 24 for four, and once in 720 for six.
_SOME_STEPS, _MANY_STEPS = 4, 6


def is_numbering(values: Array) -> bool:
    """Whether the values run 1, 2, 3 and on, from 0 or 1."""
    return len(values) > 1 and values[0] in (0, 1) and bool(np.all(np.diff(values) == 1))


def is_damaged_numbering(values: Array) -> bool:
    """Whether they would, but for a slip or a missing row."""
    in_turn = np.diff(values, prepend=0) == 1
    return len(values) > 4 and in_turn.sum() >= max(min(len(values) - 2, 0.8 * len(values)), 4)


def never_falls(values: Array) -> bool:
    """Whether the values could be a running total."""
    steps = np.diff(values)
    return len(values) > 2 and bool(np.all(steps >= 0) and np.any(steps > 0))


def keeps_rising(values: Array) -> bool:
    """Whether they never fall, and seldom stand still: a clock's readings."""
    return len(values) > 4 and never_falls(values) and bool(np.mean(np.diff(values) > 0) > 0.75)


def even_step(values: Array) -> float | None:
    steps = np.diff(values)
    return float(steps[0]) if len(steps) and steps[0] > 0 and np.allclose(steps, steps[0]) else None


def questioned(reading: Reading, column: int, kind: str | None, *, stated: bool = False) -> Reading:
    """A running total read row by row would turn the trend upside down.

    Where the layout or the heading has `stated` that it is none, it takes more rows to doubt that.
    """
    table, values = reading.table, reading.table.numbers(column)
    running = reading.choice(column, "time" if reading.kind == "times" else "cumulative")
    other = running.typed
    what = "values" if table.width == 1 else f"values in {table.name(column)}"
    if len(values) >= SURELY_RISING and _hardly_falls(values):
        return reading.warned(
            f"The {what} hardly ever fall. If they are a running total, correct "
            f"{table.place(int(np.argmax(np.diff(values) < 0)) + 1)} and use {other}."
        )
    if not never_falls(values):
        return reading
    steps = len(np.unique(values)) if reading.kind == "counts" else 0
    unsure = stated and len(values) < SURELY_RISING and steps < _MANY_STEPS
    if unsure and steps < _SOME_STEPS:
        return reading
    if kind is not None or unsure:
        return reading.warned(f"The {what} never fall. If they are a running total, use {other}.")
    cause = f"{what} never fall, so they may be a running total"
    choices = replace(running, when="if they are"), choice("if they are not", kind=reading.kind)
    if stated and reading.kind == "times":
        return reading.doubted(
            "running-total",
            "--columns",
            f"The {cause}. Settle it with {', or '.join(map(str, choices))}.",
        )
    raise ambiguous(table, f"the {cause}", *choices)


def _hardly_falls(values: Array) -> bool:
    """A running total with a slip in it, or one that a rejected report was taken off."""
    steps = np.diff(values)
    falls = np.sum(steps < 0)
    return bool(
        0 < falls <= len(values) // 10 and np.sum(steps > 0) > 5 * falls and values[-1] > values[0]
    )


def with_tail(reading: Reading, tail: float) -> Reading:
    """The last row is failure-free time."""
    last = np.arange(len(reading.table.rows)) == len(reading.table.rows) - 1
    table = reading.table.without(last, "failure-free time at the end", used=True)
    return replace(reading, table=table, tail=tail)


def with_negative_tail(reading: Reading) -> Reading:
    table, column = reading.table, reading.column("gap")
    if column is None or len(table.rows) < 2 or (last := table.numbers(column)[-1]) >= 0:
        return reading
    return with_tail(reading, -last).warned(
        f"The negative time on {table.place(-1)} was read as failure-free testing at the end, as "
        "SRATS writes it."
    )
