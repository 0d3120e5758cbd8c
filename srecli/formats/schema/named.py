"""Tables whose headings say what they hold: SFRAT's, C-SFRAT's, the Handbook's and anyone's."""

from dataclasses import replace

import numpy as np

from srecli import wording
from srecli.formats.schema import intervals
from srecli.formats.schema.meanings import Meanings, first, meanings_of, with_intervals
from srecli.formats.schema.roles import Reading, ambiguous, severity_level, unassigned
from srecli.formats.schema.sense import refuse_snapshots
from srecli.formats.schema.series import is_numbering, never_falls, questioned, with_negative_tail
from srecli.formats.schema.tallies import (
    adds_up,
    counting_choices,
    found_by_values,
    severity_roles,
)
from srecli.formats.sources.grid import shown
from srecli.formats.table import headings
from srecli.formats.table.table import Table

_CLOCKS = ("step", "clock", "elapsed")
_SFRAT = {"fn", "if", "ft", "t", "fc", "cfc"}
_SURELY_NUMBERED = 6


def recognise(table: Table, kind: str | None) -> Reading | None:
    if not table.header:
        return None
    meanings = meanings_of(table)
    if kind is None:
        refuse_snapshots(table, meanings)
    meanings, counting, unit = found_by_values(table, meanings, kind)
    reading = replace(unassigned(_layout(table.header), table), unit=unit)
    if counting:
        names = wording.listed([shown(table.heading(column)) for column in counting])
        reading = reading.warned(f"The values in {names} were read as the failures in each row.")
        reading = _counts(reading, meanings, kind)
    elif _holds_times(table, meanings, kind):
        reading = _times(reading, meanings, kind)
    elif "failures" in meanings or "cumulative" in meanings:
        reading = _counts(reading, meanings, kind)
    else:
        return None
    if "severity" in meanings:
        reading = reading.given(meanings.index("severity"), "severity")
    return _mentioning_unused(reading, meanings)


def _layout(header: tuple[str, ...]) -> str:
    names = [headings.words(name).split(" ")[0] for name in header]
    if names[:2] == ["t", "fc"] and set(names) - _SFRAT:
        return "c-sfrat"
    return "sfrat" if len(set(names) & _SFRAT) > 1 else "spreadsheet"


def _holds_times(table: Table, meanings: Meanings, kind: str | None) -> bool:
    tally = first(meanings, "failures", "cumulative")
    if "gap" in meanings:
        return True
    if tally is None:
        return "time" in meanings or (
            bool({"clock", "elapsed"} & set(meanings)) and kind != "counts"
        )
    # Failures 1, 2, 3 and on beside uneven times number the failures, and do not count them.
    clock, values = first(meanings, "time", *_CLOCKS), table.numbers(tally)
    if clock is None or kind == "counts":
        return False
    if meanings[clock] == "time" and np.isin(values, (0, 1)).all():
        return True
    numbers_them = is_numbering(values) and values[0] == 1
    if kind == "times" or meanings[clock] == "time":
        return numbers_them or bool(np.all(values == 1))
    uneven = not is_numbering(table.numbers(clock))
    return (
        numbers_them
        and uneven
        and meanings[tally] == "failures"
        and len(values) >= _SURELY_NUMBERED
    )


def _times(reading: Reading, meanings: Meanings, kind: str | None) -> Reading:
    table = reading.table
    if (gap := first(meanings, "gap")) is not None:
        _require_one(reading, meanings, "gap")
        reading = reading.given(gap, "gap")
        if (total := first(meanings, "time", "elapsed")) is not None:
            reading = reading.given(total, "time")
        else:
            stated = "between" in headings.words(table.heading(gap)) or reading.layout == "sfrat"
            reading = questioned(reading, gap, kind, stated=stated)
    elif (time := first(meanings, "time", "elapsed", "clock", "step")) is not None:
        rising = bool(np.all(np.diff(table.numbers(time)) >= 0))
        reading = reading.given(time, "time" if rising or meanings[time] != "clock" else "gap")
        bare = table.width <= 2 and not {"failures", "cumulative"} & set(meanings)
        if meanings[time] == "clock" and bare:
            how = "when each failure happened" if rising else "the times between failures"
            reading = reading.warned(f"The values in {table.name(time)} were read as {how}.")
        elif meanings[time] == "elapsed" and not {"index", "failures", "cumulative"} & set(
            meanings
        ):
            reading = reading.warned(f"Each row was read as a failure at its {table.name(time)}.")
    return with_negative_tail(_numbered(reading, meanings))


def failures_at(reading: Reading, meanings: Meanings, clock: int) -> Reading:
    return _numbered(reading.given(clock, "time"), meanings)


def _numbered(reading: Reading, meanings: Meanings) -> Reading:
    """With the column that numbers the failures, or says which rows have one."""
    if (index := first(meanings, "index")) is not None:
        reading = reading.given(index, "index")
    elif (tally := first(meanings, "failures", "cumulative")) is not None:
        start = reading.table.numbers(tally)[:9]
        numbers_them = is_numbering(start) and start[0] == 1
        reading = reading.given(tally, "index" if numbers_them else str(meanings[tally]))
    return reading


def _counts(reading: Reading, meanings: Meanings, kind: str | None) -> Reading:
    if "date" in meanings:
        reading = intervals.in_date_order(reading, meanings.index("date"))
    table, count = reading.table, first(meanings, "failures")
    if count is not None:
        for column, meaning in enumerate(meanings):
            if meaning in ("failures", "clock", None) and column != count:
                meanings[column] = "cumulative" if adds_up(table, count, column) else meaning
        _require_one(reading, meanings, "failures")
    else:
        _require_one(reading, meanings, "cumulative")
    for column, meaning in enumerate(meanings):
        if meaning in ("failures", "cumulative", "corrected", "fraction"):
            reading = reading if reading.has(meaning) else reading.given(column, meaning)
    if meanings.count("open") == 1 and not reading.has("corrected"):
        values = table.loose_numbers(meanings.index("open"))
        reading = (
            reading.given(meanings.index("open"), "open")
            if np.array_equal(values, np.floor(values))
            else reading
        )
    levels = severity_roles(table, meanings)
    if "severity_level" in meanings or count is None or _are_parts(table, count, list(levels)):
        for column, role in levels.items():
            reading = reading.given(column, role)
            meanings[column] = "severity_level"
    reading = intervals.with_clock(reading, meanings)
    if count is None or reading.has("cumulative"):
        return reading
    return questioned(reading, count, kind, stated=reading.layout.endswith("sfrat"))


def _are_parts(table: Table, count: int, columns: list[int]) -> bool:
    parts = np.sum([table.loose_numbers(column) for column in columns], axis=0)
    return bool(columns) and np.array_equal(parts, table.loose_numbers(count))


def has_running_fixes(reading: Reading) -> bool:
    table, column = reading.table, reading.column("corrected")
    if column is None:
        return False
    fixes = table.numbers(column)
    found = [table.numbers(c) for c, role in enumerate(reading.roles) if role == "failures"]
    found = found or [table.numbers(c) for c, r in enumerate(reading.roles) if severity_level(r)]
    totals = [table.numbers(c).max() for c, r in enumerate(reading.roles) if r == "cumulative"]
    stated = headings.is_running_total(table.heading(column)) or not (found or totals)
    return stated or bool(never_falls(fixes) and fixes.sum() > np.sum(found or totals))


def _require_one(reading: Reading, meanings: Meanings, role: str) -> None:
    table, columns = reading.table, [c for c, meaning in enumerate(meanings) if meaning == role]
    if len(columns) > 1:
        names = wording.listed([shown(table.heading(column)) for column in columns[:4]])
        choices = counting_choices(with_intervals(table, meanings), columns)
        if role == "gap":
            choices = [reading.choice(c, role, f"to go by {table.name(c)}") for c in columns]
        raise ambiguous(table, f"each of {names} could hold the failures", *choices)


def _mentioning_unused(reading: Reading, meanings: Meanings) -> Reading:
    known = (
        "taken",
        "label",
        "date",
        "index",
        "step",
        "time",
        "elapsed",
        "cumulative",
        "from",
        "to",
    )
    unused = [
        shown(reading.table.heading(column) or f"number {column + 1}")
        for column, meaning in enumerate(meanings)
        if reading.roles[column] == "skip" and meaning not in known
    ]
    if not unused or reading.table.clock is not None:
        return reading
    hint = " To measure test time by one of them, name it with --clock."
    return reading.warned(
        f"Columns not used: {wording.some(unused, 8)}." + hint * (reading.kind == "counts")
    )
