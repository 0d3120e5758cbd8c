"""The shape of a fleet: several units on test, each with its own running time."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from srecli.data.failures import Array
from srecli.data.units import find_unit
from srecli.errors import InputError
from srecli.formats.advice import Question, choice
from srecli.formats.lexicon.lookup import CLOCKS, meaning_of
from srecli.formats.schema.profile import Column, Kind, Profile
from srecli.formats.schema.reading import Fleet, Reading, unassigned
from srecli.formats.schema.series import keeps_rising
from srecli.formats.schema.unit_ends import MOST_COLUMNS, end_marks, refuse_lifetimes, with_marks
from srecli.formats.table.table import Table

_USE = "the unit on test"
# So many steps all rise by chance less than once in 250.
_SURELY_RISING = 8
_MANY_UNITS = 4


def propose(profile: Profile, kind: str | None) -> list[Reading]:
    """A fleet's reading, if several signs agree. It asks where they only suggest one."""
    table = profile.table
    if not table.header or len(table.rows) < 4 or (base := _likeliest(profile)) is None:
        return []
    time = base.column("time", "gap")
    # Beside days or weeks, numbers of which nothing is known are more likely counts.
    is_unknown = time is not None and profile.columns[time] in profile.measuring(None)
    if is_unknown and (profile.date or profile.first("period", "step")):
        return []
    for column in unit_columns(profile, base.roles):
        units = units_in(table, column.index)
        reading = _with_running_totals(base, units)
        if units.max() + 1 == len(units):
            _refuse_one_row_a_unit(base, column)
        is_sure, is_possible = _signs(reading, column, units)
        if is_sure and not column.meaning.suggests("version"):
            sum_of = f"{units.max() + 1:,} units on test, and the test time is the sum of theirs"
            note = f"The values in {table.name(column.index)} were read as {sum_of}."
            return [of_fleet(reading, column.index).warned(note)]
        if is_sure or is_possible:
            raise _fleet_or_groups(base, column)
    return []


def _fleet_or_groups(base: Reading, column: Column) -> Question:
    groups = choice("to judge each by itself", group_by=column.heading)
    if column.meaning.suggests("version"):
        cause, choices = f"the time starts anew for each {column.name}", [groups]
    else:
        cause = f"column {column.name} may name units on test, each with its own running time"
        one_clock = replace(base, when="if all rows share one clock").choice
        choices = [choice("if it does", fleet=column.heading), groups, one_clock]
    return Question(base.table.error(0, cause, "Give each a file of its own"), *choices)


def _refuse_one_row_a_unit(base: Reading, column: Column) -> None:
    """Units in a list do not follow each other in time, so a trend down the rows means nothing."""
    if base.kind == "times":
        refuse_lifetimes(base)
    elif column.meaning.names("fleet", "part") and not base.has("index", "date", "end"):
        cause = f"each row is the total of one {column.name}, and does not say when they came"
        error = base.table.error(0, cause, "Give each failure a row, with its unit's running time")
        in_turn = replace(base, when="if they were tested one after the other")
        raise Question(error, in_turn.choice, correcting=True)


def _signs(reading: Reading, column: Column, units: Array) -> tuple[bool, bool]:
    """Whether the column surely names units on test, and whether it may."""
    clock, count = reading.column("time", "end"), units.max() + 1
    is_named = column.meaning.names("fleet", "part")
    has_own_clocks = clock is not None and rises_by_unit(reading.table.loose_numbers(clock), units)
    if reading.kind == "counts":
        has_own_clocks |= _repeats_by_unit(reading, units)
        return has_own_clocks and is_named, has_own_clocks
    marks = end_marks(reading, units, column.index)
    is_said = marks is not None and marks.are_words and marks.ended.sum() > 1
    ends_each = marks is not None and np.array_equal(np.sort(units[marks.ended]), np.arange(count))
    has_totals = _total_times(reading, units) is not None
    signs = is_named, has_own_clocks, marks is not None, is_said, has_totals
    is_sure = sum(signs) > 1 or (ends_each and clock is not None and count >= _MANY_UNITS)
    # System and Host name the parts of one product as often.
    is_repeated_unit = column.meaning.names("fleet") and count < len(units)
    return is_sure, has_own_clocks or ends_each or is_repeated_unit


def as_told(table: Table, column: int) -> Reading:
    """--fleet names the column of units, and the other columns say the rest."""
    if (reading := _likeliest(Profile.of(table.choosing_by([column], _USE)))) is None:
        raise no_running_time(table)
    return of_fleet(_with_running_totals(reading, units_in(table, column)), column)


def of_fleet(reading: Reading, column: int) -> Reading:
    table = reading.table.choosing_by([column], _USE)
    empty = f"the unit in {table.name(column)} is empty"
    table.refuse(~table.each(column, bool), empty, "Fill it in")
    if reading.has("date") and not reading.has("length", "end", "to"):
        raise no_running_time(table)
    units = units_in(table, column)
    fleet = Fleet(table.stored(units))
    if reading.kind == "counts" or reading.has("failures"):
        return replace(reading, table=table, fleet=fleet)
    if (total := _total_times(reading, units)) is not None:
        fleet = replace(fleet, totals=total)
        table = table.choosing_by([total], "each unit's time in all")
    reading = replace(reading, table=table, fleet=fleet)
    marks = end_marks(reading, units, column)
    return with_marks(reading, fleet, marks) if marks else reading


def no_running_time(table: Table) -> InputError:
    return InputError(
        "--fleet needs each unit's running time, and no one column is known to hold it",
        "Add a column of it, headed hours",
        line=table.heading_line,
    )


def units_with_own_clocks(table: Table, clock: int, days: Array) -> Iterator[tuple[Column, bool]]:
    """The columns of a dated list that may name units, and whether the units have end rows."""
    readings, reading = table.loose_numbers(clock), unassigned(table).given(clock, "time")
    order = np.lexsort((readings, days))
    order = order[~np.isnan(readings[order])]
    for column in unit_columns(Profile.of(table), reading.roles):
        units = units_in(table, column.index)
        is_own = rises_by_unit(readings[order], units[order])
        if is_own or column.meaning.names("fleet", "part"):
            has_ends = end_marks(reading, units, column.index) is not None
            if is_own or has_ends:
                yield column, has_ends


def unit_columns(profile: Profile, roles: tuple[str, ...]) -> Iterator[Column]:
    """The columns that may name units, those whose headings say so first."""
    named = profile.headed("fleet", "part")
    for column in dict.fromkeys([*named, *profile.columns[:MOST_COLUMNS]]):
        names = set(column.cells)
        repeats = column.kind in Kind.CATEGORY | Kind.COUNT and 2 * len(names) <= len(column.cells)
        is_free = roles[column.index] == "skip" and column.index not in profile.table.selecting
        is_varied = column.filled == 1 and len(names) > 1 and not all(map(find_unit, names))
        if is_free and is_varied and (column in named or repeats):
            yield column


def units_in(table: Table, column: int) -> Array:
    return table.coded(column, str.casefold)[0]


def rises_by_unit(values: Array, units: Array) -> bool:
    """Whether the values fall from row to row, but never within one unit."""
    steps = _steps_by_unit(values, units)
    is_mixed = bool(np.any(np.diff(values) < 0))
    return is_mixed and bool(np.all(steps >= 0) and np.sum(steps > 0) >= _SURELY_RISING)


def _steps_by_unit(values: Array, units: Array) -> Array:
    """From each row to its unit's next."""
    order = np.argsort(units, kind="stable")
    return np.diff(values[order])[np.diff(units[order]) == 0]


def outline(profile: Profile) -> Reading:
    """The roles that the headings suggest for a table of counts, but for the counts themselves."""
    reading, clock = unassigned(profile.table), profile.first(*CLOCKS)
    when = profile.date or profile.first("period", "step", "index")
    if when:
        reading = reading.given(when.index, "date" if profile.date else "index")
    if fixed := profile.first("corrected"):
        reading = reading.given(fixed.index, "corrected")
    if length := profile.first("length"):
        return reading.given(length.index, "length")
    if clock:
        role = "end" if keeps_rising(profile.values(clock)) else "length"
        return reading.given(clock.index, role)
    return reading


def _likeliest(profile: Profile) -> Reading | None:
    """The roles of the figures, before it is known which of them run on within each unit."""
    table, count = profile.table, profile.first("failures", "cumulative")
    if count and count.kind != Kind.ID:
        is_marked = np.isin(profile.values(count), (0, 1)).all()
        if not is_marked or profile.date or profile.first("length", "period", "step"):
            reading = outline(profile).given(count.index, str(profile.quantities[count]))
            reading = reading if table.clock is None else reading.given(table.clock, "length")
            is_timed = reading.has("length", "end", "index")
            return replace(reading, layout="fleet") if is_timed else None
    # The most varied of the unknown numbers are the running times: the others are units or marks.
    unknown = profile.measuring(None, "usage", "other")
    most_varied = max(unknown, key=lambda column: len(set(column.cells)), default=None)
    told = None if table.clock is None else profile.columns[table.clock]
    if (time := told or profile.first("gap", *CLOCKS) or most_varied) is None:
        return None
    quantity = time.meaning.quantity
    is_total = quantity in ("time", "elapsed") or np.all(np.diff(profile.values(time)) >= 0)
    role = "time" if is_total and quantity != "gap" else "gap"
    return replace(unassigned(table).given(time.index, role), layout="fleet")


def _with_running_totals(reading: Reading, units: Array) -> Reading:
    """What never falls within a unit is that unit's running total."""
    table = reading.table
    for own, total in ("gap", "time"), ("length", "end"), ("failures", "cumulative"):
        if (column := reading.column(own)) is None or reading.has(total):
            continue
        steps = _steps_by_unit(table.loose_numbers(column), units)
        is_stated = own != "gap" or "between" in meaning_of(table.heading(column)).terms
        enough = _SURELY_RISING if is_stated else len(steps) / 2
        if np.all(steps >= 0) and np.sum(steps > 0) >= enough:
            reading = reading.given(column, total)
    return reading


def _repeats_by_unit(reading: Reading, units: Array) -> bool:
    """Whether every unit has its own row for a week."""
    if (step := reading.column("index")) is None:
        return False
    numbers = reading.table.loose_numbers(step)
    pairs = np.unique(np.column_stack([numbers, units]), axis=0)
    return len(pairs) == len(numbers) >= 1.5 * len(np.unique(numbers))


def _total_times(reading: Reading, units: Array) -> int | None:
    """A column that repeats, on each of a unit's rows, how long that unit ran in all."""
    table, time = reading.table, reading.column("time")
    if time is None:
        return None
    for column in Profile.of(table).measuring(*CLOCKS, "length", "usage"):
        values = table.loose_numbers(column.index)
        is_own = reading.roles[column.index] == "skip" and not _steps_by_unit(values, units).any()
        if is_own and np.all(values >= table.numbers(time)):
            return column.index
    return None
