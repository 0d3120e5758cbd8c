"""Failures and the effort spent on each activity, one interval a row: `T,FC,E,F,C` and the like."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from srecli import wording
from srecli.data.failures import Array, FailureCounts
from srecli.data.preparation import prepare
from srecli.data.units import parse_unit
from srecli.errors import InputError
from srecli.formats.build.account import origin_of
from srecli.formats.lexicon.lookup import meaning_of, unit_of
from srecli.formats.lexicon.severities import is_severity
from srecli.formats.lexicon.spelling import words
from srecli.formats.sources.detection import SourceOptions, naming
from srecli.formats.table.finder import only_table
from srecli.formats.table.table import Notation, Table
from srecli.options import DataOptions

_NO_EFFORT = (
    *("failures", "cumulative", "corrected", "severity", "priority", "fraction"),
    *("length", "elapsed", "period", "step", "index"),
)
_SURELY_RISING = 6


@dataclass(frozen=True, eq=False)
class EffortLog:
    data: FailureCounts
    effort: dict[str, Array]
    """For each activity, the effort in each interval."""
    failures_column: str
    time_column: str | None


def read_effort(
    source: str, options: DataOptions, activities: Sequence[str] | None = None
) -> EffortLog:
    """Without `activities`, every column of numbers that has no other meaning is one."""
    table = only_table(source, options.part(SourceOptions))
    table = replace(table, notation=options.part(Notation))
    with naming(table.grid):
        names = _names(table)
        named = [column_named(name, names, "--activities") for name in activities or ()]
        meanings = [None if c in named else _meaning(name) for c, name in enumerate(names)]
        count, counts = _counts(table, meanings)
        clock, lengths = _lengths(table, meanings)
        figures = [c for c in range(table.width) if table.is_numeric(c) and c not in (count, clock)]
        chosen = named or [c for c in figures if meanings[c] not in _NO_EFFORT]
        if not chosen:
            raise InputError(
                "the file has no column of effort",
                "Add one for each activity, or name them with --activities",
            )
        effort = {names[column]: _amounts(table, column) for column in chosen}
        warnings = []
        unused = [name for c, name in enumerate(names) if c not in (*chosen, count, clock)]
        if unused and not named:
            warnings.append(
                f"Columns not used: {wording.some(unused, 8)}. If one is effort, list the "
                "activities with --activities."
            )
        if clock is None:
            warnings.append(
                "No column of numbers gives the time, so the rows are taken as equal intervals, "
                "oldest first."
            )
        per_interval = effort | ({names[count]: counts} if meanings[count] == "failures" else {})
        warnings += [
            f"{name} rises in every row. If it is a running total, give each interval's own figure."
            for name, values in per_interval.items()
            if len(values) >= _SURELY_RISING and np.all(np.diff(values) > 0)
        ]
        time_column = None if clock is None else names[clock]
        unit = parse_unit(options.unit) if options.unit else unit_of(time_column or "")
        uses = dict.fromkeys(chosen, "effort") | {count: "the failures"}
        if clock is not None:
            unit, uses[clock] = table.unit_in_cells(clock) or unit, "the time"
        origin = origin_of(table.warned(*warnings), "effort", uses)
        whole = FailureCounts(counts, lengths, unit=unit, origin=origin)
        data = prepare(whole, options)
    assert isinstance(data, FailureCounts)
    start = int(np.searchsorted(whole.ends, data.start + data.lengths[0] / 2))
    kept = {name: values[start : start + data.rows] for name, values in effort.items()}
    return EffortLog(data, kept, names[count], time_column)


def column_named(name: str, names: Sequence[str], option: str) -> int:
    """The place of a name that the user typed, in any letter case."""
    for spelling in str.strip, lambda text: text.strip().casefold():
        if spelling(name) in (known := list(map(spelling, names))):
            return known.index(spelling(name))
    raise InputError(
        f"{option} names {name.strip()!r}, which is not there",
        f"Choose among {wording.some(names, 12)}",
    )


def _names(table: Table) -> list[str]:
    if not table.header:
        raise table.error(
            0, "the table has no headings", "Name its columns, as in week,failures,testing,reviews"
        )
    names = [name or f"column {place}" for place, name in enumerate(table.header, 1)]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"two columns are named {twice[0]!r}", "Rename one")
    return names


def _meaning(heading: str) -> str | None:
    """Hours of an activity are effort here, and only a bare T or time is the clock."""
    if words(heading.partition("(")[0]) in ("t", "time"):
        return "elapsed"
    return "severity" if is_severity(heading) else meaning_of(heading).quantity


def _first(meanings: list[str | None], *wanted: str) -> int | None:
    return next((meanings.index(meaning) for meaning in wanted if meaning in meanings), None)


def _amounts(table: Table, column: int) -> Array:
    values = table.numbers(column)
    table.refuse(values < 0, f"{{}} in {table.name(column)} is negative", "Correct it", column)
    return values


def _counts(table: Table, meanings: list[str | None]) -> tuple[int, Array]:
    column = _first(meanings, "failures", "cumulative")
    if column is None:
        raise InputError("no column holds the failures of each interval", "Head it failures or FC")
    if len(rivals := [table.name(c) for c, m in enumerate(meanings) if m == meanings[column]]) > 1:
        raise InputError(
            f"{wording.listed(rivals[:4])} could each hold the failures",
            "Keep one, or name those that are effort with --activities",
        )
    if meanings[column] == "failures":
        return column, _amounts(table, column)
    counts = np.diff(table.numbers(column), prepend=0)
    table.refuse(counts < 0, "the running total falls to {}", "Correct it", column)
    return column, counts


def _lengths(table: Table, meanings: list[str | None]) -> tuple[int | None, Array]:
    """From a column of lengths, of numbers in turn, or of ends. Without one, each row is 1."""
    numeric = [m if table.is_numeric(column) else None for column, m in enumerate(meanings)]
    column = _first(numeric, "length", "elapsed", "period", "step", "index")
    if column is None:
        return None, np.ones(len(table.rows))
    values = table.numbers(column)
    if meanings[column] == "length":
        table.refuse(values <= 0, "the length {} is not above zero", "Correct it", column)
        return column, values
    steps = np.diff(values, prepend=0)
    if np.all(steps[1:] == 1):
        return column, np.ones(len(values))
    if meanings[column] != "elapsed":
        table.refuse(
            np.append(False, steps[1:] != 1),
            f"{{}} in {table.name(column)} is out of turn",
            "Give a row for every interval, also one without failures",
            column,
        )
    table.refuse(steps <= 0, "the time {} is no later than the one before", "Correct it", column)
    return column, steps
