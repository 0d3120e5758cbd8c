"""Tables whose headings say what they hold: SFRAT's, C-SFRAT's, the Handbook's and anyone's."""

import re

import numpy as np

from srecli import wording
from srecli.data.units import Unit
from srecli.formats import headings
from srecli.formats.layouts import intervals
from srecli.formats.reading import Reading, ambiguous, columns_option, question_running_total
from srecli.formats.table import Table, is_numbering, never_falls, shown

_FIGURES = ("gap", "time", "failures", "cumulative")
_CLOCKS = ("step", "clock", "elapsed")
_SFRAT = {"fn", "if", "ft", "t", "fc", "cfc"}
_SURELY_NUMBERED = 6


def recognise(table: Table, kind: str | None) -> Reading | None:
    if not table.header:
        return None
    meanings = [_meaning(table, column) for column in range(table.width)]
    reading = Reading(_layout(table.header), table, ["skip"] * table.width)
    if _holds_times(table, meanings, kind):
        _times(reading, meanings, kind)
    elif "failures" in meanings or "cumulative" in meanings:
        _counts(reading, meanings, kind)
    else:
        return None
    for column, meaning in enumerate(meanings):
        if meaning == "severity" and "severity" not in reading.roles:
            reading.roles[column] = "severity"
    reading.unit = reading.unit or unit_of(reading)
    _mention_unused(reading, meanings)
    return reading


def unit_of(reading: Reading) -> Unit | None:
    """The unit in the heading of the column that gives the time."""
    header = reading.table.header
    for role in "gap", "time", "length", "end", "index":
        if header and (column := reading.column(role)) is not None:
            return headings.unit_of(header[column])
    return None


def _meaning(table: Table, column: int) -> str | None:
    """What the heading says, as far as the cells bear it out."""
    meaning = headings.meaning((table.header or [])[column])
    if column in table.selecting or column == table.clock:
        return "taken"
    if table.holds_dates(column) or (meaning == "date" and table.is_numeric(column)):
        return "date"
    if not table.is_numeric(column):
        is_damaged = meaning in _FIGURES and headings.names_one_column((table.header or [])[column])
        return meaning if is_damaged else "label"
    return meaning


def _layout(header: list[str]) -> str:
    names = [headings.words(name).split(" ")[0] for name in header]
    if names[:2] == ["t", "fc"] and set(names) - _SFRAT:
        return "c-sfrat"
    return "sfrat" if len(set(names) & _SFRAT) > 1 else "spreadsheet"


def _first(meanings: list[str | None], *wanted: str) -> int | None:
    return next((meanings.index(meaning) for meaning in wanted if meaning in meanings), None)


def _holds_times(table: Table, meanings: list[str | None], kind: str | None) -> bool:
    tally = _first(meanings, "failures", "cumulative")
    if "gap" in meanings:
        return True
    if tally is None:
        return "time" in meanings or ("clock" in meanings and kind != "counts")
    # Failures 1, 2, 3 and on beside uneven times number the failures, and do not count them.
    clock, values = _first(meanings, "time", *_CLOCKS), table.numbers(tally)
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


def _times(reading: Reading, meanings: list[str | None], kind: str | None) -> None:
    table, roles = reading.table, reading.roles
    gap, time = _first(meanings, "gap"), _first(meanings, "time", "elapsed", "clock", "step")
    reading.negative_tail = True
    if gap is not None:
        roles[gap] = "gap"
        _only_one(reading, meanings, "gap")
        if (total := _first(meanings, "time", "elapsed")) is not None:
            roles[total] = "time"
        elif "between" not in headings.words(table.name(gap)) and reading.layout != "sfrat":
            question_running_total(reading, gap, kind)
    elif time is not None:
        rising = bool(np.all(np.diff(table.numbers(time)) >= 0))
        roles[time] = "time" if rising or meanings[time] != "clock" else "gap"
        if (
            meanings[time] == "clock"
            and table.width <= 2
            and not {"failures", "cumulative"} & set(meanings)
        ):
            how = "when each failure happened" if rising else "the times between failures"
            reading.warnings.append(f"The values in {table.name(time)} were read as {how}.")
    if (index := _first(meanings, "index")) is not None:
        roles[index] = "index"
    elif (tally := _first(meanings, "failures", "cumulative")) is not None:
        roles[tally] = (
            "index"
            if is_numbering(table.numbers(tally)[:9]) and table.numbers(tally)[0] == 1
            else str(meanings[tally])
        )


def _counts(reading: Reading, meanings: list[str | None], kind: str | None) -> None:
    table, roles = reading.table, reading.roles
    count = _first(meanings, "failures")
    if count is not None:
        roles[count] = "failures"
        for column, meaning in enumerate(meanings):
            if meaning in ("failures", "clock", None) and column != count:
                meanings[column] = "cumulative" if _adds_up(table, count, column) else meaning
        _only_one(reading, meanings, "failures")
    if (total := _first(meanings, "cumulative")) is not None:
        roles[total] = "cumulative"
        if count is None:
            _only_one(reading, meanings, "cumulative")
    for column, meaning in enumerate(meanings):
        if meaning in ("corrected", "fraction") and meaning not in roles:
            roles[column] = meaning
        elif meaning == "severity_level":
            level = re.sub(r"\D", "", headings.words((table.header or [])[column]))
            roles[column] = f"severity_{int(level)}"
    intervals.find_clock(reading, meanings)
    _notice_running_fixes(reading)
    if count is not None and total is None and not reading.layout.endswith("sfrat"):
        question_running_total(reading, count, kind)


def _notice_running_fixes(reading: Reading) -> None:
    table, column = reading.table, reading.column("corrected")
    if column is None:
        return
    fixes, found = table.numbers(column), reading.column("failures")
    most = (
        table.numbers(reading.roles.index("cumulative")).max()
        if found is None
        else table.numbers(found).sum()
    )
    if headings.is_running_total(table.name(column)) or (never_falls(fixes) and fixes.sum() > most):
        reading.running_fixes = True


def _adds_up(table: Table, count: int, column: int) -> bool:
    if not all(table.cells(column)) or not table.is_all_numbers(column):
        return False
    counts = table.numbers(count)
    return bool(np.any(counts != 1) and np.array_equal(np.cumsum(counts), table.numbers(column)))


def _only_one(reading: Reading, meanings: list[str | None], role: str) -> None:
    columns = [column for column, meaning in enumerate(meanings) if meaning == role]
    if len(columns) > 1:
        names = wording.listed([shown((reading.table.header or [])[c]) for c in columns[:4]])
        blank = ["index" if meaning in ("step", "index") else "skip" for meaning in meanings]
        option = columns_option(blank, columns[-1], role)
        raise ambiguous(
            reading.table, f"each of {names} could hold the failures", f"one, as in {option}"
        )


def _mention_unused(reading: Reading, meanings: list[str | None]) -> None:
    header = reading.table.header or []
    known = ("taken", "label", "date", "index", "step", "time", "elapsed", "cumulative")
    unused = [
        shown(header[column] or f"number {column + 1}")
        for column, meaning in enumerate(meanings)
        if reading.roles[column] == "skip" and meaning not in known
    ]
    if unused and reading.table.clock is None:
        hint = " To measure test time by one of them, name it with --clock."
        reading.warnings.append(
            f"Columns not used: {wording.some(unused, 8)}." + hint * (reading.kind == "counts")
        )
