"""The shape of counts: each row is a stretch of testing, with the failures found in it."""

from collections import Counter
from dataclasses import replace
from itertools import islice
from statistics import median

import numpy as np

from srecli.errors import InputError
from srecli.formats.lexicon.lookup import CLOCKS
from srecli.formats.lexicon.severities import grade_of, is_severity, levels_of
from srecli.formats.schema import fixed_formats
from srecli.formats.schema.intervals import has_periods, spell_of, with_intervals
from srecli.formats.schema.order import in_stated_order
from srecli.formats.schema.profile import FIGURES, Column, Kind, Profile
from srecli.formats.schema.reading import Evidence, Reading, or_running_total, unassigned
from srecli.formats.schema.series import (
    LARGEST_USUAL_COUNT,
    adds_up,
    is_damaged_numbering,
    is_numbering,
)
from srecli.formats.sources.grid import cell_at
from srecli.formats.table.cells import whole_numbers


def propose(profile: Profile, kind: str | None) -> list[Reading]:
    if profile.first("gap") or marks_failures(profile, kind):
        return []
    named = profile.measuring("failures") or profile.measuring("cumulative")
    candidates = named or _unnamed_counts(profile, kind)
    base = unassigned(profile.table, Evidence.HEADINGS if named else Evidence.VALUES)
    base = replace(base, layout=fixed_formats.sfrat_layout(profile.table) or base.layout)
    readings = []
    for counted in _tallies(base, profile, candidates):
        for reading in with_intervals(_with_the_rest(counted, profile), profile):
            if reading.roles.count("failures") != 1 or reading.has("cumulative"):
                readings.append(reading)
                continue
            is_stated, count = reading.layout != "spreadsheet", reading.roles.index("failures")
            readings += or_running_total(_sorted(reading), count, kind, stated=is_stated)
    return readings


def _sorted(reading: Reading) -> Reading:
    """A running total shows only in the order of time, which a rival need not be able to tell."""
    try:
        rows = in_stated_order(reading).table.rows
    except InputError:
        return reading
    return replace(reading, table=replace(reading.table, rows=rows))


def marks_failures(profile: Profile, kind: str | None) -> bool:
    """Whether the named count only numbers the failures of a table of times, or marks them."""
    count, clock = profile.first("failures", "cumulative"), profile.first(*CLOCKS, "period")
    if count is None or clock is None or kind == "counts":
        return False
    values, is_stated = profile.values(count), profile.quantities[clock] == "time"
    numbers_them = is_numbering(values) and values[0] == 1
    if is_stated and np.isin(values, (0, 1)).all():
        return True
    return (is_stated or kind == "times") and (numbers_them or bool(np.all(values == 1)))


def _unnamed_counts(profile: Profile, kind: str | None) -> list[Column]:
    """The columns that may count, if the rows may be stretches of testing."""
    if kind == "times" or (profile.first("time", "failure-number") and not has_periods(profile)):
        return []
    spell = spell_of(profile) or ()
    counts = [column for column in profile.possible_counts if column not in spell]
    if profile.table.header is None:
        # Without headings, the first column gives the intervals, and any small numbers count.
        is_bare = profile.table.width <= 3 and (profile.date or is_indexed(profile))
        counts = [c for c in profile.measuring(None) if c.index and is_bare]
        counts = counts if profile.date or kind else [c for c in counts if Kind.COUNT in c.fits]
    if kind == "counts":
        return counts or [c for c in profile.measuring(None) if c.kind != Kind.ID]
    small = [c for c in counts if median(whole_numbers(c.cells) or [0]) < LARGEST_USUAL_COUNT]
    if profile.date and not profile.date.is_unique:
        if profile.id or spell or not profile.table.header:
            return small
        if not _is_one_row_a_group(profile):
            return []
        has_every_group_daily = len(set(Counter(profile.date.cells).values())) == 1
        return counts if has_every_group_daily else small
    if has_periods(profile):
        return counts
    totalled = [c for c in counts if any(_adds_up(profile, own, c) for own in small)]
    return small + totalled if profile.first("clock", "elapsed") or is_indexed(profile) else []


def is_indexed(profile: Profile) -> bool:
    """Whether the table is only figures after a first column of 1, 2, 3."""
    first, values = profile.columns[0], profile.values(profile.columns[0])
    is_bare = all(c.is_numeric or c.kind == Kind.SEVERITY for c in profile.columns)
    return is_bare and first.is_numeric and (is_numbering(values) or is_damaged_numbering(values))


def _is_one_row_a_group(profile: Profile) -> bool:
    """Whether no two rows share their date and their words, as in a count for each shift."""
    keys = [column.index for column in profile.columns if column.kind not in FIGURES]
    rows = {tuple(cell_at(row, key) for key in keys) for row in profile.sample}
    return len(rows) == len(profile.sample)


def _adds_up(profile: Profile, count: Column, total: Column) -> bool:
    return count is not total and adds_up(profile.values(count), profile.values(total))


def _tallies(base: Reading, profile: Profile, candidates: list[Column]) -> list[Reading]:
    """The reading with each way to count: by severities, by one column, or by the sum of all."""
    counts = [c for c in candidates if not any(_adds_up(profile, own, c) for own in candidates)]
    graded = _of_one_severity(profile)
    is_lone_guess = len(graded) == 1 and base.evidence == Evidence.VALUES and counts
    if graded and set(counts) <= set(graded) and not is_lone_guess:
        return [replace(base.with_roles(_severity_roles(graded)), evidence=Evidence.HEADINGS)]
    if len(counts) > 2:
        totals = (c for parts in (graded, counts) for c in counts if _is_sum(profile, c, parts))
        counts = list(islice(totals, 1)) or counts
    readings = []
    for column in counts[:3]:
        role = profile.quantities[column] or "failures"
        reading = base.given(column.index, role, f"to count {column.name}" if counts[1:] else "")
        parts = [own for own in graded if own is not column]
        is_numbered = any(grade_of(own.heading).number for own in parts)
        if role == "cumulative" or is_numbered or _is_sum(profile, column, parts, fewest=1):
            reading = reading.with_roles(_severity_roles(parts))
        readings.append(reading)
    if len(counts) > 1 and not readings[0].has("cumulative"):
        every = base.with_roles({column.index: "failures" for column in counts})
        readings.append(replace(every, when="to add them up"))
    return readings


def _is_sum(profile: Profile, total: Column, columns: list[Column], fewest: int = 2) -> bool:
    """Whether, row by row, the `total` is the sum of the other columns."""
    others = [column for column in columns if column is not total]
    own, *parts = (np.nan_to_num(profile.table.loose_numbers(c.index)) for c in (total, *others))
    return len(parts) >= fewest and np.array_equal(own, np.sum(parts, axis=0))


def _of_one_severity(profile: Profile) -> list[Column]:
    """The columns that count one severity each, headed Sev 1 and Sev 2 or Major and Minor."""
    free = profile.measuring(None, "severity", "priority")
    graded = [column for column in free if is_severity(column.heading)]
    return graded if len(graded) > 1 or any(grade_of(c.heading).number for c in graded) else []


def _severity_roles(columns: list[Column]) -> dict[int, str]:
    levels = levels_of([column.heading for column in columns])
    return {c.index: f"severity_{level}" for c, level in zip(columns, levels, strict=True)}


def _with_the_rest(reading: Reading, profile: Profile) -> Reading:
    """With the running total of the count, the fixes, the open faults and the share under test."""
    count = profile.columns[reading.failure_columns[0]]
    others = profile.measuring("failures", "clock", None)
    totals = profile.measuring("cumulative") + [c for c in others if _adds_up(profile, count, c)]
    still_open = [c for c in profile.measuring("open") if Kind.COUNT in c.fits]
    for role, columns in (
        ("cumulative", totals),
        ("corrected", profile.measuring("corrected")),
        ("fraction", profile.measuring("fraction")),
        ("open", still_open if len(still_open) == 1 else []),
    ):
        if columns and not reading.has(role) and reading.roles[columns[0].index] == "skip":
            reading = reading.given(columns[0].index, role)
    return reading
