"""A fleet: several units on test, each with its own running time and perhaps a row for its end."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from srecli.data.failures import Array
from srecli.data.units import find_unit
from srecli.errors import InputError
from srecli.formats.advice import Question, choice
from srecli.formats.schema.intervals import in_date_order
from srecli.formats.schema.meanings import Meanings, first, meanings_of, with_intervals
from srecli.formats.schema.roles import Fleet, Reading, ambiguous, unassigned
from srecli.formats.schema.unit_ends import MOST_COLUMNS, end_marks, steps_by_unit, total_times
from srecli.formats.sources.grid import shown
from srecli.formats.table import headings
from srecli.formats.table.column_types import FIGURES, Holds
from srecli.formats.table.survey import Survey
from srecli.formats.table.table import Table

USE = "the unit on test"
_UNIT = re.compile(
    r"(?:test )?(?:unit|serial|s ?n|rig|device|machine|vehicle|dut|uut|bench|station|board"
    r"|prototype|system|node|host|server|asset|tail)(?: (?:id|no|nr|number|name|#|under test))?"
)
# These name the parts of one product as often.
_OR_A_PART = re.compile(r"\b(?:system|node|host|server)\b")
# So many steps all rise by chance less than once in 250.
_SURELY_RISING = 8
_MANY_UNITS = 4


def recognise(table: Table, kind: str | None) -> Reading | None:
    """A table whose values show that it is a fleet's. It asks where they only suggest it."""
    if not table.header or len(table.rows) < 4 or table.width < 2:
        return None
    meanings = meanings_of(table)
    if (reading := _by_meanings(table, meanings)) is None:
        return None
    time = reading.column("time", "gap")
    # Beside days or weeks, numbers of which nothing is known are more likely counts.
    if time is not None and meanings[time] is None and {"date", "step"} & set(meanings):
        return None
    for column in unit_columns(table, reading.roles):
        units = _units(table, column)
        own = _with_running_totals(reading, units)
        _refuse_totals_by_unit(reading, column, units)
        is_sure, is_possible = _signs_of_a_fleet(own, column, units)
        if is_sure:
            return of_fleet(own, column).warned(
                f"The values in {table.name(column)} were read as {units.max() + 1:,} units on "
                "test, and the test time is the sum of theirs."
            )
        if is_possible:
            raise ambiguous(
                table,
                f"{table.name(column)} may name units on test, each with its own running time",
                choice("if it does", fleet=table.heading(column)),
                choice("if all rows share one clock", columns=",".join(reading.roles)),
            )
    return None


def _refuse_totals_by_unit(reading: Reading, column: int, units: Array) -> None:
    """Units in a list do not follow each other in time, so a trend down the rows means nothing."""
    table, is_totals = reading.table, reading.kind == "counts" and units.max() + 1 == len(units)
    if (
        is_totals
        and is_unit_heading(table.heading(column))
        and not reading.has("index", "date", "end")
    ):
        raise Question(
            table.error(
                0,
                f"each row is the total of one {shown(table.heading(column))}, and does not "
                "say when its failures came",
                "Give each failure a row, with its unit's running time",
            ),
            choice("if they were tested one after the other", columns=",".join(reading.roles)),
            correcting=True,
        )


def _signs_of_a_fleet(reading: Reading, column: int, units: Array) -> tuple[bool, bool]:
    """Whether the column surely names units on test, and whether it may."""
    table, clock = reading.table, reading.column("time", "end")
    is_named, count = is_unit_heading(table.heading(column)), units.max() + 1
    has_own_clocks = clock is not None and rises_by_unit(table.loose_numbers(clock), units)
    if reading.kind == "counts":
        has_own_clocks |= _repeats_by_unit(reading, units)
        return has_own_clocks and is_named, has_own_clocks
    marks = end_marks(reading, column, units)
    is_said = marks is not None and marks.are_words and marks.rows.sum() > 1
    ends_each = marks is not None and np.array_equal(np.sort(units[marks.rows]), np.arange(count))
    has_totals = total_times(reading, units) is not None
    is_part = bool(_OR_A_PART.search(headings.words(table.heading(column))))
    signs = is_named, has_own_clocks, marks is not None, is_said, has_totals
    is_sure = sum(signs) > 1 or (ends_each and clock is not None and count >= _MANY_UNITS)
    return is_sure, has_own_clocks or ends_each or (is_named and count < len(units) and not is_part)


def as_told(table: Table, column: int) -> Reading:
    """--fleet names the column of units, and the other columns say the rest."""
    reading = _by_meanings(table, meanings_of(table.choosing_by([column], USE)))
    if reading is None:
        raise _no_running_time(table)
    return of_fleet(_with_running_totals(reading, _units(table, column)), column)


def of_fleet(reading: Reading, column: int) -> Reading:
    table = reading.table.choosing_by([column], USE)
    table.refuse(
        ~table.each(column, bool), f"the unit in {table.name(column)} is empty", "Fill it in"
    )
    reading = replace(reading, table=table)
    if (date := reading.column("date")) is not None:
        if not reading.has("length", "end", "to"):
            raise _no_running_time(table)
        reading = in_date_order(reading, date)
    table, units = reading.table, _units(reading.table, column)
    fleet = Fleet(table.stored(units))
    if reading.kind == "times" and not reading.has("failures"):
        if marks := end_marks(reading, column, units):
            fleet = replace(fleet, ended=table.stored(marks.rows))
            table = table.choosing_by([marks.column], "the sign of a unit's end")
        if (total := total_times(reading, units)) is not None:
            fleet = replace(fleet, totals=total)
            table = table.choosing_by([total], "each unit's time in all")
    return replace(reading, table=table, fleet=fleet, idle_intervals=True)


def _no_running_time(table: Table) -> InputError:
    return InputError(
        "--fleet needs each unit's running time, and no column is known to hold it",
        "Add a column of it, headed hours",
        line=table.heading_line,
    )


def units_with_own_clocks(table: Table, clock: int, days: Array) -> list[int]:
    """The columns of a log within whose values its clock rises, or that name units with ends."""
    readings = table.loose_numbers(clock)
    order = np.lexsort((readings, days))
    order = order[~np.isnan(readings[order])]
    return [
        column
        for column in unit_columns(table, unassigned("fleet", table).given(clock, "time").roles)
        if rises_by_unit(readings[order], _units(table, column)[order])
        or (is_unit_heading(table.heading(column)) and has_end_rows(table, column, clock))
    ]


def has_end_rows(table: Table, unit_column: int, clock: int) -> bool:
    reading = unassigned("fleet", table).given(clock, "time")
    return end_marks(reading, unit_column, _units(table, unit_column)) is not None


def is_unit_heading(heading: str) -> bool:
    return bool(_UNIT.fullmatch(headings.words(heading)))


def unit_columns(table: Table, roles: tuple[str, ...]) -> Iterator[int]:
    """The columns that may name units, those whose headings say so first."""
    survey = Survey.of(table)
    free = [c for c, role in enumerate(roles[:MOST_COLUMNS]) if role == "skip"]
    for column in sorted(free, key=lambda column: not is_unit_heading(table.heading(column))):
        cells, is_named = survey.cells(column), is_unit_heading(table.heading(column))
        names, holds = set(cells), survey.types[column]
        repeats = holds in Holds.CATEGORY | Holds.COUNT and 2 * len(names) <= len(cells)
        is_free = column not in table.selecting and len(cells) == len(survey.sample)
        if is_free and len(names) > 1 and (is_named or repeats) and not all(map(find_unit, names)):
            yield column


def rises_by_unit(values: Array, units: Array) -> bool:
    """Whether the values fall from row to row, but never within one unit."""
    steps = steps_by_unit(values, units)
    is_mixed = bool(np.any(np.diff(values) < 0))
    return is_mixed and bool(np.all(steps >= 0) and np.sum(steps > 0) >= _SURELY_RISING)


def _units(table: Table, column: int) -> Array:
    return table.coded(column, str.casefold)[0]


def _by_meanings(table: Table, meanings: Meanings) -> Reading | None:
    survey = Survey.of(table)
    tally = first(meanings, "failures", "cumulative")
    unknown = [c for c in survey.holding(FIGURES) if meanings[c] is None]
    # The largest of the unknown numbers are the running times: the others are units or marks.
    likeliest = max(unknown, key=lambda c: len(set(survey.cells(c))), default=None)
    time = (
        first(meanings, "gap", "time", "elapsed", "clock") if table.clock is None else table.clock
    )
    is_marked = tally is not None and np.isin(table.loose_numbers(tally), (0, 1)).all()
    is_numbered = tally is not None and headings.names_one_failure(table.heading(tally))
    has_intervals = "length" in meanings or "step" in meanings or "date" in meanings
    if tally is not None and not is_numbered and (has_intervals or not is_marked):
        reading = with_intervals(table, meanings).given(tally, str(meanings[tally]))
        reading = reading if table.clock is None else reading.given(table.clock, "length")
        return replace(reading, layout="fleet") if reading.has("length", "end", "index") else None
    if (time := likeliest if time is None else time) is None:
        return None
    is_total = meanings[time] in ("time", "elapsed") or np.all(
        np.diff(table.loose_numbers(time)) >= 0
    )
    reading = unassigned("fleet", table).given(
        time, "time" if is_total and meanings[time] != "gap" else "gap"
    )
    if "severity" in meanings:
        reading = reading.given(meanings.index("severity"), "severity")
    return reading


def _with_running_totals(reading: Reading, units: Array) -> Reading:
    """What never falls within a unit is that unit's running total."""
    table = reading.table
    for own, total in ("gap", "time"), ("length", "end"), ("failures", "cumulative"):
        if (column := reading.column(own)) is None or reading.has(total):
            continue
        steps = steps_by_unit(table.loose_numbers(column), units)
        is_stated = "between" in headings.words(table.heading(column)) or own == "failures"
        enough = _SURELY_RISING if is_stated or own == "length" else len(steps) / 2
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
