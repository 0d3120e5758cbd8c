"""Failure counts, from a table whose columns have roles."""

from dataclasses import replace

import numpy as np

from srecli import wording
from srecli.data.cuts import map_series
from srecli.data.failures import Array, FailureCounts
from srecli.data.faults import FaultLog
from srecli.formats.build.columns import (
    PRINTED_DIGITS,
    compared,
    increments,
    numbering,
    refuse,
    severities_of,
    values_of,
)
from srecli.formats.build.spells import spell_hours
from srecli.formats.schema.reading import INDICATOR, Reading, severity_level


def build_counts(reading: Reading) -> tuple[Reading, FailureCounts]:
    reading = _in_the_fleets_order(reading) if reading.fleet else reading
    counts = values_of(reading, "failures")
    if counts is None:
        counts = increments(reading, "cumulative", "failures")
    elif "cumulative" in reading.roles and not reading.fleet:
        reading = compared(reading, counts, "cumulative")
    still_open, fixed = values_of(reading, "open"), values_of(reading, "corrected")
    if counts is None and still_open is not None and fixed is not None:
        counts = np.diff(still_open + fixed, prepend=0)
        cause = "the open and the fixed faults are fewer than in the row before"
        refuse(reading, "open", counts < 0, cause, "Correct them, or put the rows in order")
    if counts is None:
        counts = np.sum(list(_of_each_severity(reading).values()), axis=0)
    if (marks := values_of(reading, INDICATOR)) is not None:
        counts = counts + marks
    lengths = row_lengths(reading)
    # On a clock of effort, failures in an interval of no length are ordinary.
    is_effort = reading.has("date", INDICATOR) or reading.fleet or reading.table.clock is not None
    if reading.has("length") and not is_effort:
        wrong = (lengths == 0) & (counts > 0)
        remedy = "Give its true length, or add its failures to the next row"
        refuse(reading, "length", wrong, "an interval with failures has the length {}", remedy)
    fraction = values_of(reading, "fraction")
    if fraction is not None:
        wrong = (fraction == 0) | (fraction > 1)
        refuse(reading, "fraction", wrong, "{} is not a fraction", "Give a share of at most 1")
    # Stand-in lengths keep the rows valid until those without test time are merged away.
    rows = FailureCounts(
        counts,
        np.ones(len(counts)),
        _split_by_severity(reading, counts),
        _fixes(reading, counts),
        fraction,
        unit=reading.unit,
    )
    if (
        reading.fleet
        and not reading.has("date")
        and (key := reading.column("index", "end")) is not None
    ):
        # The units' rows for one week, or for one age, are one interval.
        firsts = np.unique(reading.table.numbers(key), return_index=True)[1]
        rows = _merged(rows, firsts, np.ones(len(firsts)), firsts)
        return _merge_idle(reading, rows, np.add.reduceat(lengths, firsts))
    reading, numbers = numbering(reading, repeats=reading.has("severity"))
    if numbers is not None and reading.has("severity"):
        rows, lengths = _merge_repeats(reading, rows, lengths, numbers)
    reading, data = _merge_idle(reading, rows, lengths)
    if still_open is None or reading.has("date") or len(still_open) != len(lengths):
        return reading, data
    return with_stated_backlog(reading, data, np.cumsum(lengths))


def with_stated_backlog(
    reading: Reading, data: FailureCounts, times: Array
) -> tuple[Reading, FailureCounts]:
    """A column of open faults counts too where it has more than were found and not fixed."""
    still_open, faults = values_of(reading, "open"), data.faults
    if still_open is None or faults is None:
        return reading, data
    implied = faults.count_by(faults.found, times) - faults.count_by(faults.fixed, times)
    steps = np.diff(np.maximum(np.round(still_open - implied, 6), 0), prepend=0)
    if not steps.any():
        return reading, data
    more = FaultLog.of_counts(times, np.maximum(steps, 0), np.maximum(-steps, 0))
    if steps.sum() > 0:
        reading = reading.warned(
            f"{still_open[-1]:,g} faults are open in the last row, and only {implied[-1]:,g} of "
            "those found in these rows have no fix. The larger number counts."
        )
    return reading, data.with_origin(faults=FaultLog.joined([faults, more]))


def _fixes(reading: Reading, counts: Array) -> Array | None:
    """The faults fixed in each row: as given, or as the number still open implies."""
    if reading.has("corrected") or (still_open := values_of(reading, "open")) is None:
        is_running = reading.running_fixes
        return (
            increments(reading, "corrected", "skip")
            if is_running
            else values_of(reading, "corrected")
        )
    so_far = np.maximum(np.cumsum(counts) - still_open, 0)
    # A fault that was reopened counts as never fixed.
    return np.diff(np.minimum.accumulate(so_far[::-1])[::-1], prepend=0)


def row_lengths(reading: Reading) -> Array:
    lengths = values_of(reading, "length")
    if lengths is None:
        lengths = increments(reading, "end", "length")
    if lengths is None and (starts := increments(reading, "start", "length")) is not None:
        lengths = np.append(starts[1:], starts[-1])
    if lengths is None and reading.has("to"):
        lengths = spell_hours(reading)
    return np.full(len(reading.table.rows), reading.interval_length) if lengths is None else lengths


def _in_the_fleets_order(reading: Reading) -> Reading:
    if reading.has("date") or (key := reading.column("index", "end")) is None:
        return reading
    return replace(reading, table=reading.table.sorted_by(reading.table.numbers(key)))


def _of_each_severity(reading: Reading) -> dict[int, Array]:
    return {
        level: values
        for role in reading.roles
        if (level := severity_level(role)) is not None
        and (values := values_of(reading, role)) is not None
    }


def _split_by_severity(reading: Reading, counts: Array) -> dict[int, Array] | None:
    levels = severities_of(reading, counts == 0)
    if levels is not None:
        return {int(level): np.where(levels == level, counts, 0.0) for level in np.unique(levels)}
    if not (split := _of_each_severity(reading)):
        return None
    rest = counts - np.sum(list(split.values()), axis=0)
    cause, remedy = "the severities add up to more than the count", "Correct one of them"
    reading.table.refuse(rest < -PRINTED_DIGITS * counts, cause, remedy)
    if np.any(rest > PRINTED_DIGITS * counts):
        split[0] = split.get(0, 0) + np.maximum(rest, 0)
    return split


def _merge_repeats(
    reading: Reading, rows: FailureCounts, lengths: Array, numbers: Array
) -> tuple[FailureCounts, Array]:
    """One row for each interval, from one for each of its severities."""
    levels = severities_of(reading, rows.counts == 0)
    assert levels is not None
    assert rows.severities is not None
    _, firsts, interval = np.unique(numbers, return_index=True, return_inverse=True)
    wrong = ~np.isclose(lengths, lengths[firsts][interval], rtol=PRINTED_DIGITS, atol=0)
    refuse(reading, "index", wrong, "interval {} has two lengths", "Give it one length")
    repeated = np.ones(len(numbers), dtype=bool)
    repeated[np.unique(interval * 1000 + levels, return_index=True)[1]] = False
    refuse(reading, "index", repeated, "interval {} repeats a severity", "Keep one of the rows")

    parts = np.bincount(interval, np.where(levels > 0, rows.counts, 0.0))[interval]
    is_total = (levels == 0) & (rows.counts > 0) & (parts > 0)
    wrong = is_total & ~np.isclose(rows.counts, parts, rtol=PRINTED_DIGITS)
    cause = "severity 0 gives interval {} a total that its other rows do not add up to"
    refuse(reading, "index", wrong, cause, "Correct the counts, or give the row a severity")
    split = {level: part * ~is_total for level, part in rows.severities.items()}
    split = {level: part for level, part in split.items() if part.any()}
    rows = replace(rows, counts=rows.counts * ~is_total, severities=split or None)
    return _merged(rows, firsts, np.ones(len(firsts)), firsts), lengths[firsts]


def _merge_idle(
    reading: Reading, rows: FailureCounts, lengths: Array
) -> tuple[Reading, FailureCounts]:
    """Rows without test time join their neighbour."""
    tested = np.flatnonzero(lengths > 0)
    if len(tested) in (0, len(lengths)):
        return reading, replace(rows, lengths=lengths)
    if rows.counts[lengths == 0].any():
        idle = wording.counted(len(lengths) - len(tested), "row")
        reading = reading.warned(f"{idle} with no test time joined the interval before.")
    return reading, _merged(rows, np.append(0, tested[1:]), lengths[tested], tested)


def _merged(rows: FailureCounts, firsts: Array, lengths: Array, leading: Array) -> FailureCounts:
    return map_series(
        rows,
        lambda series: np.add.reduceat(series, firsts),
        lengths=lengths,
        fraction=None if rows.fraction is None else rows.fraction[leading],
    )
