"""The column that measures test time: --clock, its unit, and one that was passed over."""

from dataclasses import replace

import numpy as np

from srecli.data.units import Unit
from srecli.errors import InputError
from srecli.formats.schema.roles import TIME_ROLES, Reading
from srecli.formats.schema.series import even_step, is_numbering, keeps_rising, never_falls
from srecli.formats.sources.grid import shown
from srecli.formats.table import headings
from srecli.formats.table.cells import is_clock_time
from srecli.formats.table.table import Table
from srecli.formats.table.vocabulary import fields_of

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
    stated = headings.is_running_total(name) or headings.meaning(name) == "time"
    running = stated or keeps_rising(values)
    others = tuple("skip" if role in TIME_ROLES else role for role in reading.roles)
    reading = replace(reading, roles=others, unit=headings.unit_of(name), idle_intervals=True)
    reading = reading.given(column, roles[running])
    if stated or not never_falls(values):
        return reading
    return reading.doubted(
        "clock",
        "--columns",
        f"The values in {table.name(column)} never fall, and were read as "
        f"{'a running total' if running else 'the test time of each row'}. Confirm that with "
        f"{reading.option(column, roles[running])}, or else use "
        f"{reading.option(column, roles[not running])}.",
    )


def doubting_unused_clock(reading: Reading) -> Reading:
    """Rows that hold less and less testing look like growth."""
    table, own = reading.table, reading.column(*TIME_ROLES)
    if not table.header or reading.has("to") or reading.fleet:
        return reading
    if own is not None and not is_numbering(table.numbers(own)):
        return reading
    for column, role in enumerate(reading.roles):
        if role == "skip" and column not in table.selecting and _may_be_clock(table, column):
            return reading.doubted(
                "clock",
                "--clock",
                f"Column {shown(table.heading(column))} looks like "
                f"the test's clock, and was not used. Use it with --clock "
                f"{shown(table.heading(column))}, or confirm the reading with "
                f"{reading.option(column, 'skip')}.",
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


def _may_be_clock(table: Table, column: int) -> bool:
    heading = table.heading(column)
    if not heading or len(table.rows) < 3 or not table.is_numeric(column):
        return False
    if "time of day" in fields_of(heading) and table.mostly(column, is_clock_time):
        return False
    values = table.readable_numbers(column)
    if even_step(values) or not np.ptp(values):
        return False
    unknown = headings.meaning(heading) is None and not headings.rules_out_a_clock(heading)
    return headings.names_a_clock(heading) or (
        unknown and keeps_rising(values) and not _adds_up(table, column)
    )


def _adds_up(table: Table, column: int) -> bool:
    """Whether it is the running total of another column."""
    steps = np.diff(table.readable_numbers(column), prepend=0)
    others = (table.readable_numbers(other) for other in range(min(table.width, 50)))
    return any(np.array_equal(steps, values) for values in others)


def with_unit(reading: Reading) -> Reading:
    """The unit in the cells, or else in the heading, of the column that gives the time."""
    table, column = reading.table, reading.column(*TIME_ROLES, "index")
    if reading.has("to") and not reading.has(*TIME_ROLES):
        return replace(reading, unit=Unit("hours"))
    if column is None:
        return reading
    in_cells = table.unit_in_cells(column)
    unit = in_cells or reading.unit or headings.unit_of(table.heading(column))
    reading = replace(reading, unit=unit)
    clocked = [cell for cell in table.cells(column) if is_clock_time(cell)] if in_cells else []
    if clocked and reading.roles[column] in ("time", "end"):
        stated = headings.is_running_total(table.heading(column))
        if not stated and all(int(cell.split(":")[0].split()[-1]) < 24 for cell in clocked):
            reading = reading.warned(
                f"{shown(clocked[0])} was read as the time since the start of test. If it is a "
                "time of day, add a column of dates and use --kind times."
            )
    if short := next((cell for cell in clocked if cell.count(":") == 1), None):
        return reading.warned(f"{shown(short)} was read as hours and minutes.")
    return reading
