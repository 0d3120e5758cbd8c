"""The column that measures test time: --clock, its unit, and one that was passed over."""

from dataclasses import replace

import numpy as np

from srecli.data.units import Unit
from srecli.errors import InputError
from srecli.formats.lexicon.lookup import CLOCKS, meaning_of, unit_of
from srecli.formats.schema.intervals import word_of
from srecli.formats.schema.order import is_label
from srecli.formats.schema.profile import Column, Kind, Profile
from srecli.formats.schema.reading import TIME_ROLES, Reading
from srecli.formats.schema.series import adds_up, even_step, is_numbering, keeps_rising, never_falls
from srecli.formats.sources.grid import shown
from srecli.formats.table.cells import is_clock_time

_STRAY_STEPS = 10


def on_the_clock(reading: Reading, column: int) -> Reading:
    """Test time becomes what --clock names."""
    table, name = reading.table, reading.table.heading(column)
    if reading.roles[column] not in ("skip", *TIME_ROLES):
        raise InputError(f"--clock cannot be {table.name(column)}", "Name a column of test time")
    values = table.numbers(column)
    roles = ("gap", "time") if reading.kind == "times" else ("length", "end")
    if reading.layout == "columns" and reading.roles[column] != "skip":
        return reading
    stated = meaning_of(name).is_running_total or meaning_of(name).quantity == "time"
    running = stated or keeps_rising(values)
    role, other = roles[::-1] if running else roles
    reading = replace(reading.without(*TIME_ROLES).given(column, role), unit=unit_of(name))
    if stated or not never_falls(values):
        return reading
    return reading.doubted(
        "clock",
        "--columns",
        f"The values in {table.name(column)} never fall, and were read as "
        f"{'a running total' if running else 'the test time of each row'}. Confirm that with "
        f"{reading.option(column, role)}, or else use "
        f"{reading.option(column, other)}.",
    )


def doubting_unused_clock(reading: Reading) -> Reading:
    """Rows that hold less and less testing look like growth."""
    table, own = reading.table, reading.column(*TIME_ROLES)
    if not table.header or reading.has("to") or len(table.rows) < 3 or reading.layout == "srecli":
        return reading
    if own is not None and not is_numbering(table.numbers(own)):
        return reading
    profile = Profile.of(table)
    for column in profile.measuring(*CLOCKS, "length", "usage", None):
        if reading.roles[column.index] == "skip" and _may_be_clock(profile, column):
            return reading.doubted(
                "clock",
                "--clock",
                f"Column {column.name} looks like the test's clock, and was not used. Use it with "
                f"--clock {column.name}, or confirm the reading with {reading.choice.typed}.",
            )
    return reading


def doubting_stray_end(reading: Reading) -> Reading:
    """After 1, 2, 3 and 4, an interval that ends at 500 is likely a slip, and adds quiet time."""
    table, column = reading.table, reading.column("end")
    if column is None or len(ends := table.numbers(column)) < 5:
        return reading
    step = even_step(ends[:-1])
    if not step or ends[-1] - ends[-2] < max(ends[-2], _STRAY_STEPS * step):
        return reading
    return reading.doubted(
        "stray-dates",
        "--columns",
        f"In {table.name(column)}, {shown(table.cell(-1, column))} on {table.place(-1)} breaks an "
        f"even run, and makes most of the test time. Correct it, or confirm it with "
        f"{reading.option(column, 'end')}.",
    )


def _may_be_clock(profile: Profile, column: Column) -> bool:
    values = profile.values(column)
    if (
        column.kind == Kind.TIME_OF_DAY
        or not column.heading
        or even_step(values)
        or not np.ptp(values)
    ):
        return False
    is_total = any(adds_up(profile.values(own), values) for own in list(profile.quantities)[:50])
    return bool(column.meaning.quantity) or (keeps_rising(values) and not is_total)


def with_negative_tail(reading: Reading) -> Reading:
    table, column = reading.table, reading.column("gap")
    if column is None or len(table.rows) < 2 or not (last := table.loose_numbers(column)[-1]) < 0:
        return reading
    return reading.with_tail(-last).warned(
        f"The negative time on {table.place(-1)} was read as failure-free testing at the end, as "
        "SRATS writes it."
    )


def with_running_fixes(reading: Reading) -> Reading:
    """Fixes that never fall, and add up to more than was found, are a running total."""
    table, column = reading.table, reading.column("corrected")
    if column is None or reading.fleet:
        return reading
    fixes, found = table.numbers(column), [table.numbers(c) for c in reading.failure_columns]
    is_total = reading.has("cumulative") and not reading.has("failures")
    is_more = fixes.sum() > sum(own.max() if is_total else own.sum() for own in found)
    is_stated = meaning_of(table.heading(column)).is_running_total or not found
    return replace(reading, running_fixes=is_stated or bool(never_falls(fixes) and is_more))


def with_unit(reading: Reading) -> Reading:
    """The unit in the cells, or else in the heading, of the column that gives the time."""
    table, column = reading.table, reading.column(*TIME_ROLES, "index")
    if reading.has("to") and not reading.has(*TIME_ROLES):
        return replace(reading, unit=Unit("hours"))
    if column is None:
        return reading
    in_cells = table.unit_in_cells(column)
    unit = in_cells or reading.unit or unit_of(table.heading(column))
    if (
        not unit
        and len(table.rows)
        and reading.roles[column] == "index"
        and is_label(table, column)
    ):
        word = word_of(table.cell(0, column))
        unit = unit_of(word) if meaning_of(word).names("period") else None
    reading = replace(reading, unit=unit)
    clocked = [cell for cell in table.cells(column) if is_clock_time(cell)] if in_cells else []
    if clocked and reading.roles[column] in ("time", "end"):
        stated = meaning_of(table.heading(column)).is_running_total
        if not stated and all(int(cell.split(":")[0].split()[-1]) < 24 for cell in clocked):
            reading = reading.warned(
                f"{shown(clocked[0])} was read as the time since the start of test. If it is a "
                "time of day, add a column of dates and use --kind times."
            )
    if short := next((cell for cell in clocked if cell.count(":") == 1), None):
        return reading.warned(f"{shown(short)} was read as hours and minutes.")
    return reading
