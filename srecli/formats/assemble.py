"""From a table whose columns have roles to failure data, with a line number on every fault."""

from dataclasses import replace

import numpy as np

from srecli import wording
from srecli.data.cuts import map_series
from srecli.data.failures import Array, FailureCounts, FailureData, FailureTimes
from srecli.formats.reading import Reading, columns_option, severity_level

_PRINTED_DIGITS = 1e-4
_NOUNS = {"gap": "time between failures", "time": "failure time", "end": "time", "index": "number"}
_NOUNS |= {"failures": "count", "cumulative": "count", "corrected": "count"}


def assemble(reading: Reading) -> FailureData:
    return _times(reading) if reading.kind == "times" else assemble_counts(reading)


def _values(reading: Reading, role: str, optional: Array | None = None) -> Array | None:
    column = reading.column(role)
    if column is None:
        return None
    values = reading.table.numbers(column, optional)
    noun = _NOUNS.get(role, role.replace("_", " "))
    reading.table.refuse(values < 0, f"the {noun} {{}} is negative", "Correct it", column)
    return values


def _refuse(reading: Reading, role: str, wrong: Array, cause: str, remedy: str) -> None:
    reading.table.refuse(wrong, cause, remedy, reading.roles.index(role))


def _increments(reading: Reading, role: str, instead: str) -> Array | None:
    """The steps of a running total."""
    values = _values(reading, role)
    if values is None:
        return None
    steps = np.diff(values, prepend=0)
    option = columns_option(reading.roles, reading.roles.index(role), instead)
    remedy = f"Put the rows in order, or use {option} if the column is no running total"
    _refuse(reading, role, steps < 0, "{} is less than the value before it", remedy)
    return steps


def _severities(reading: Reading, optional: Array | None = None) -> Array | None:
    levels = _values(reading, "severity", optional)
    if levels is not None:
        wrong = (levels % 1 != 0) | (levels > 999)
        _refuse(reading, "severity", wrong, "{} is not a severity", "Use whole numbers up to 999")
    return levels


def _check_numbering(reading: Reading, steps: tuple[int, ...]) -> Array | None:
    numbers = _values(reading, "index")
    if numbers is not None:
        wrong = ~np.isin(np.diff(numbers, prepend=numbers[0] - 1), steps)
        remedy = "Restore the missing rows or their order"
        if reading.kind == "counts":
            other = columns_option(reading.roles, reading.roles.index("index"), "end")
            remedy += ": an interval without failures needs a row too"
            if reading.table.header and "length" not in reading.roles:
                remedy += f". If each row covers the time since the last, use {other}"
        _refuse(reading, "index", wrong, "the numbering jumps to {}", remedy)
    return numbers


def _take_negative_tail(reading: Reading) -> None:
    table, column = reading.table, reading.column("gap")
    if not reading.negative_tail or column is None or len(table.rows) < 2:
        return
    if (last := table.numbers(column)[-1]) < 0:
        reading.table, reading.tail = table.with_rows(range(len(table.rows) - 1)), -last
        reading.warnings.append(
            f"The negative time on line {table.rows[-1].line} was read as failure-free testing at "
            "the end, as SRATS writes it."
        )


def _times(reading: Reading) -> FailureTimes:
    _check_numbering(reading, (1,))
    _take_negative_tail(reading)
    gaps = _values(reading, "gap")
    if gaps is None:
        gaps = _increments(reading, "time", "gap")
    elif "time" in reading.roles:
        _compare(reading, gaps, "time", scaled=True)
    assert gaps is not None
    failed = np.ones(len(gaps), dtype=bool)
    for role in "cumulative", "failures":
        marks = (
            _increments(reading, role, "failures")
            if role == "cumulative"
            else _values(reading, role)
        )
        if marks is not None:
            remedy = "Give each failure a row, or read the file as counts with --columns"
            _refuse(
                reading, role, ~np.isin(marks, (0, 1)), "a row of times has {} failures", remedy
            )
            failed = marks == 1
    severities = _severities(reading, ~failed)
    # A row without a failure is quiet time, which runs on into the next gap or the tail.
    stretches = np.bincount(np.cumsum(failed) - failed, gaps, minlength=failed.sum() + 1)
    return FailureTimes(
        stretches[:-1],
        stretches[-1] + reading.tail,
        None if severities is None else severities[failed],
        unit=reading.unit,
    )


def _compare(reading: Reading, steps: Array, role: str, *, scaled: bool = False) -> None:
    """Warn where a running total disagrees with the column that is read instead."""
    column = reading.roles.index(role)
    totals, expected = reading.table.numbers(column), np.cumsum(steps)
    if scaled and totals[-1] > 0:
        totals = totals * expected[-1] / totals[-1]
    differs = np.abs(totals - expected) > 10 * _PRINTED_DIGITS * expected[-1] * (scaled or 1e-3)
    if differs.any():
        reading.warnings.append(
            f"The running total in {reading.table.name(column)} does not match the rows, first on "
            f"line {reading.table.rows[differs.argmax()].line}. It was not used."
        )


def assemble_counts(reading: Reading) -> FailureCounts:
    counts = _values(reading, "failures")
    if counts is None:
        counts = _increments(reading, "cumulative", "failures")
    elif "cumulative" in reading.roles:
        _compare(reading, counts, "cumulative")
    assert counts is not None
    lengths = _values(reading, "length")
    if lengths is not None and not reading.idle_intervals:
        wrong = (lengths == 0) & (counts > 0)
        remedy = "Give its true length, or add its failures to the next row"
        _refuse(reading, "length", wrong, "an interval with failures has the length {}", remedy)
    if lengths is None:
        lengths = _increments(reading, "end", "length")
    if lengths is None:
        lengths = np.full(len(counts), reading.interval_length)
    fraction = _values(reading, "fraction")
    if fraction is not None:
        wrong = (fraction == 0) | (fraction > 1)
        _refuse(reading, "fraction", wrong, "{} is not a fraction", "Give a share of at most 1")
    # Stand-in lengths keep the rows valid until those without test time are merged away.
    rows = FailureCounts(
        counts,
        np.ones(len(counts)),
        _split_by_severity(reading, counts),
        _increments(reading, "corrected", "skip")
        if reading.running_fixes
        else _values(reading, "corrected"),
        fraction,
        unit=reading.unit,
    )
    if "severity" in reading.roles and "index" in reading.roles:
        rows, lengths = _merge_repeats(reading, rows, lengths)
    else:
        _check_numbering(reading, (1,))
    return _merge_idle(reading, rows, lengths)


def _split_by_severity(reading: Reading, counts: Array) -> dict[int, Array] | None:
    levels = _severities(reading, counts == 0)
    if levels is not None:
        return {int(level): counts * (levels == level) for level in np.unique(levels)}
    split = {
        level: values
        for role in reading.roles
        if (level := severity_level(role)) is not None
        and (values := _values(reading, role)) is not None
    }
    if not split:
        return None
    rest = counts - np.sum(list(split.values()), axis=0)
    cause, remedy = "the severities add up to more than the count", "Correct one of them"
    reading.table.refuse(rest < -_PRINTED_DIGITS * counts, cause, remedy)
    if np.any(rest > _PRINTED_DIGITS * counts):
        split[0] = split.get(0, 0) + np.maximum(rest, 0)
    return split


def _merge_repeats(
    reading: Reading, rows: FailureCounts, lengths: Array
) -> tuple[FailureCounts, Array]:
    """One row for each interval, from one for each of its severities."""
    numbers, levels = _check_numbering(reading, (0, 1)), _severities(reading)
    assert numbers is not None
    assert levels is not None
    assert rows.severities is not None
    _, firsts, interval = np.unique(numbers, return_index=True, return_inverse=True)
    wrong = ~np.isclose(lengths, lengths[firsts][interval], rtol=_PRINTED_DIGITS, atol=0)
    _refuse(reading, "index", wrong, "interval {} has two lengths", "Give it one length")
    repeated = np.ones(len(numbers), dtype=bool)
    repeated[np.unique(interval * 1000 + levels, return_index=True)[1]] = False
    _refuse(reading, "index", repeated, "interval {} repeats a severity", "Keep one of the rows")

    parts = np.bincount(interval, rows.counts * (levels > 0))[interval]
    is_total = (levels == 0) & (rows.counts > 0) & (parts > 0)
    wrong = is_total & ~np.isclose(rows.counts, parts, rtol=_PRINTED_DIGITS)
    cause = "severity 0 gives interval {} a total that its other rows do not add up to"
    _refuse(reading, "index", wrong, cause, "Correct the counts, or give the row a severity")
    split = {level: part * ~is_total for level, part in rows.severities.items()}
    split = {level: part for level, part in split.items() if part.any()}
    rows = replace(rows, counts=rows.counts * ~is_total, severities=split or None)
    return _merged(rows, firsts, np.ones(len(firsts)), firsts), lengths[firsts]


def _merge_idle(reading: Reading, rows: FailureCounts, lengths: Array) -> FailureCounts:
    """Rows without test time join their neighbour."""
    tested = np.flatnonzero(lengths > 0)
    if len(tested) in (0, len(lengths)):
        return replace(rows, lengths=lengths)
    if rows.counts[lengths == 0].any():
        idle = wording.counted(len(lengths) - len(tested), "row")
        reading.warnings.append(f"{idle} with no test time joined the interval before.")
    return _merged(rows, np.append(0, tested[1:]), lengths[tested], tested)


def _merged(rows: FailureCounts, firsts: Array, lengths: Array, leading: Array) -> FailureCounts:
    return map_series(
        rows,
        lambda series: np.add.reduceat(series, firsts),
        lengths=lengths,
        fraction=None if rows.fraction is None else rows.fraction[leading],
    )
