"""The defects found in each phase of development: `phase,defects`, or only the numbers.

Priorities have a column each, as in `phase,critical,major`, or a row: `phase,priority,defects`.
"""

from dataclasses import dataclass

import numpy as np

from srecli.data.failures import Array, FailureCounts, Origin
from srecli.errors import InputError
from srecli.formats.lexicon.lookup import is_total, meaning_of, means
from srecli.formats.lexicon.severities import is_severity
from srecli.formats.lexicon.spelling import words
from srecli.formats.sources.detection import SourceOptions, naming
from srecli.formats.sources.grid import Row, shown
from srecli.formats.table.finder import labelled_table
from srecli.formats.table.table import Table

_MOST_PHASES, _MOST_PRIORITIES = 1000, 20


@dataclass(frozen=True, eq=False)
class PhaseLog:
    names: list[str]
    data: FailureCounts
    """The defects of every priority, as counts in intervals of length 1."""
    priorities: dict[str, Array]
    per_ksloc: bool
    """Whether the headings say that the figures are densities."""


def read_phases(source: str, sheet: str | None = None, encoding: str | None = None) -> PhaseLog:
    table = labelled_table(source, SourceOptions(sheet, encoding), _is_heading, _name_and_figure)
    header, warnings = table.header, list(table.warnings)
    with naming(table.grid):
        _require_phases(len(table.rows), _MOST_PHASES * _MOST_PRIORITIES)
        names, defects, priorities = _phases(table, warnings)
        _require_phases(len(names), _MOST_PHASES)
    origin = Origin(table.grid.name, "phases", tuple(warnings), sha256=table.grid.sha256)
    data = FailureCounts(defects, np.ones(len(names)), origin=origin)
    figures = list(filter(_names_figures, (header or ())[-table.width + 1 :]))
    return PhaseLog(names, data, priorities, bool(figures) and all(map(_is_density, figures)))


def _require_phases(count: int, most: int) -> None:
    if not 2 <= count <= most:
        raise InputError(
            f"the file holds {count} phases",
            f"Give phase,defects on each line, for 2 to {_MOST_PHASES} phases in order",
        )


def _name_and_figure(row: Row) -> list[str]:
    return [" ".join(row.cells[:-1]), row.cells[-1]]


def _is_heading(cells: list[str]) -> bool:
    return any(map(_names_figures, cells[1:] or cells))


def _names_figures(heading: str) -> bool:
    return _names_defects(heading) or _names_priority(heading)


def _names_priority(heading: str) -> bool:
    """It starts with one, as Major defects and Priority 2 do."""
    starts = (" ".join(words(heading).split()[:size]) for size in (1, 2))
    return any(is_severity(start) or means(start, "defect-class") for start in starts)


def _is_density(heading: str) -> bool:
    return "density" in meaning_of(heading.replace("/", " per ")).terms


def _names_defects(heading: str) -> bool:
    named = meaning_of(heading).quantity == "failures" or _is_density(heading)
    return bool(named) and not _names_priority(heading)


def _phases(table: Table, warnings: list[str]) -> tuple[list[str], Array, dict[str, Array]]:
    """The phases' names, their defects, and those of each priority."""
    header = table.header or ()
    columns = [c for c, name in enumerate(header) if _names_priority(name)]
    # The phases usually come first, under any heading: High-level phase, say.
    columns = [c for c in columns if c or table.is_numeric(c)]
    if len(columns) > 1:
        priorities = {header[column]: _amounts(table, column) for column in columns}
        if len(priorities) < len(columns):
            raise InputError("two priorities have one name", "Rename one", line=table.heading_line)
        others = (c for c, name in enumerate(header) if c not in columns and not _is_total(name))
        named = next((c for c in others if c == 0 or not table.is_numeric(c)), None)
        defects = _all_priorities(table, priorities, named, warnings)
        return _names(table, named), defects, priorities
    column = _defects_column(table)
    names, defects = _names(table, 0 if column else None), _amounts(table, column)
    graded = [c for c, name in enumerate(header) if meaning_of(name).names("severity", "priority")]
    return _by_row(table, graded[0], defects) if graded else (names, defects, {})


def _is_total(heading: str) -> bool:
    return _names_defects(heading) or is_total(heading)


def _names(table: Table, column: int | None) -> list[str]:
    cells = [""] * len(table.rows) if column is None else table.cells(column)
    return [name or str(place) for place, name in enumerate(cells, 1)]


def _amounts(table: Table, column: int) -> Array:
    defects = table.numbers(column)
    table.refuse(defects < 0, "the count {} is negative", "Correct it", column)
    return defects


def _all_priorities(
    table: Table, priorities: dict[str, Array], named: int | None, warnings: list[str]
) -> Array:
    """The file's own total if it has one, and else the sum."""
    others = {
        c: name
        for c, name in enumerate(table.header or ())
        if c != named and name not in priorities
    }
    totals = [c for c, name in others.items() if _is_total(name)][:1]
    if unused := [table.name(c) for c in others if c not in totals and table.is_numeric(c)]:
        warnings.append(f"No priority is named by {', '.join(unused[:8])}, which was not used.")
    added = np.sum(list(priorities.values()), axis=0)
    defects = _amounts(table, totals[0]) if totals else added
    if not np.allclose(defects, added, rtol=0.01):
        warnings.append(f"The priorities do not add up to {table.name(totals[0])}.")
    return defects


def _by_row(table: Table, column: int, defects: Array) -> tuple[list[str], Array, dict[str, Array]]:
    """A phase that has no row for a priority found none of it."""
    phases, levels = table.cells(int(column == 0)), table.cells(column)
    pairs = list(zip(phases, levels, strict=True))
    first_row = {pair: row for row, pair in reversed(list(enumerate(pairs)))}
    faulty = [not all(pair) or first_row[pair] != row for row, pair in enumerate(pairs)]
    table.refuse(
        np.array(faulty),
        "this row repeats a phase and priority, or lacks one",
        "Give one row of phase,priority,defects for each pair",
    )
    places = {name: place for place, name in enumerate(dict.fromkeys(phases))}
    if len(set(levels)) > _MOST_PRIORITIES:
        raise InputError(f"there are over {_MOST_PRIORITIES} priorities", "Merge some")
    priorities = {level: np.zeros(len(places)) for level in levels}
    for (phase, level), count in zip(pairs, defects, strict=True):
        priorities[level][places[phase]] = count
    return list(places), np.sum(list(priorities.values()), axis=0), priorities


def _defects_column(table: Table) -> int:
    header = table.header or ()
    if table.width <= 2 and len(header) <= 2:
        return max(table.width, len(header)) - 1
    named = [column for column, name in enumerate(header) if _names_defects(name)]
    named = [column for column in named if not _is_density(header[column])] or named
    if len(named) != 1:
        cells = ",".join(table.cell(0, column) for column in range(min(table.width, 20)))
        raise table.error(
            0,
            f"cannot tell which column of {shown(cells)} holds the defects",
            "Give the columns phase,defects, or one for each priority: phase,critical,major,minor",
        )
    return named[0]
