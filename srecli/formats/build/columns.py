"""The checked values of a column that has a role, with a line number on every fault."""

import re

import numpy as np

from srecli.data.failures import Array
from srecli.formats.advice import Choice, Question
from srecli.formats.schema.order import is_label
from srecli.formats.schema.reading import TIME_ROLES, Reading
from srecli.formats.schema.series import through_new_year
from srecli.formats.sources.grid import shown

PRINTED_DIGITS = 1e-4
_MATERIAL = 0.01
_NUMBERED_LABEL = re.compile(r"(?:\D*|\d{4}\D+)(\d{1,6})")
_NOUNS = {"gap": "time between failures", "time": "failure time", "end": "time", "index": "number"}
_NOUNS |= {"failures": "count", "cumulative": "count", "corrected": "count"}


def values_of(reading: Reading, role: str, optional: Array | None = None) -> Array | None:
    """Where several columns count the failures, their sum."""
    columns = [column for column, own in enumerate(reading.roles) if own == role]
    values = [_checked(reading, role, column, optional) for column in columns]
    return np.sum(values, axis=0) if values else None


def _checked(reading: Reading, role: str, column: int, optional: Array | None) -> Array:
    table = reading.table
    values, noun = table.numbers(column, optional), _NOUNS.get(role, role.replace("_", " "))
    table.refuse(values < 0, f"the {noun} {{}} is negative", "Correct it", column)
    if role not in (*TIME_ROLES, "index") and table.unit_in_cells(column):
        timed = table.each(column, lambda cell: not cell.replace(".", "").isdigit())
        table.refuse(timed, f"{{}} is a length of time, and no {noun}", "Correct it", column)
    return values


def refuse(
    reading: Reading, role: str, wrong: Array, cause: str, remedy: str, *choices: Choice
) -> None:
    reading.table.refuse(wrong, cause, remedy, reading.roles.index(role), *choices)


def increments(reading: Reading, role: str, instead: str) -> Array | None:
    """The steps of a running total; in a fleet, of each unit's own."""
    values = values_of(reading, role)
    if values is None:
        return None
    steps = np.diff(values, prepend=0)
    if reading.fleet:
        order = np.argsort(units := reading.fleet.units[reading.table.rows], kind="stable")
        is_first = np.diff(units[order], prepend=-1) > 0
        steps[order] = np.where(is_first, values[order], np.diff(values[order], prepend=0))
    other = reading.given(reading.roles.index(role), instead, "if it is no running total").choice
    cause, remedy = "{} is less than the value before it", "Correct it, or put the rows in order"
    refuse(reading, role, steps < 0, cause, remedy, other)
    return steps


def severities_of(reading: Reading, optional: Array | None = None) -> Array | None:
    if reading.severities:
        return reading.severities.levels[reading.table.rows]
    levels = values_of(reading, "severity", optional)
    if levels is not None:
        wrong = (levels % 1 != 0) | (levels > 999)
        refuse(reading, "severity", wrong, "{} is not a severity", "Use whole numbers up to 999")
    return levels


def compared(reading: Reading, steps: Array, role: str, *, scaled: bool = False) -> Reading:
    """Checks a running total against the column that is read instead.

    A slip in the total is only mentioned. A total that goes its own way tells of missing rows.
    """
    table, column = reading.table, reading.roles.index(role)
    totals, expected = table.numbers(column), np.cumsum(steps)
    tolerance = 10 * PRINTED_DIGITS * expected[-1] * (1 if scaled else 1e-3)
    if scaled and totals[-1] > 0:
        if np.allclose(totals * expected[-1] / totals[-1], expected, 0, tolerance):
            return reading
        rises = np.diff(totals, prepend=0)
        both = (steps > 0) & (rises > 0)
        totals = totals * np.median(steps[both] / rises[both]) if both.any() else totals
    drift = totals - expected
    if not (differs := np.abs(drift) > tolerance).any():
        return reading
    row, skipping = int(differs.argmax()), reading.given(column, "skip")
    cause = f"running total in {table.name(column)} does not match the rows"
    ends_apart = np.abs(drift[-2:] - drift[0]).min() > _MATERIAL * expected[-1]
    if not ends_apart or table.left_out:
        return skipping.warned(f"The {cause}, first on {table.place(row)}. It was not used.")
    own = reading.roles.index("gap" if scaled else "failures")
    choices = (
        reading.given(own, "skip", "to go by it").choice,
        reading.given(column, "skip", "to ignore it").choice,
    )
    if scaled:
        raise Question(table.error(row, f"the {cause}", "Correct one"), *choices, correcting=True)
    return skipping.doubted(
        "running-total",
        "--columns",
        f"The {cause}, first on {table.place(row)}, and was not used. Correct the file, or give "
        f"{choices[0]}, or {choices[1]}.",
    )


def numbering(reading: Reading, *, repeats: bool = False) -> tuple[Reading, Array | None]:
    """The rows' numbers, which must run on. One that is mistyped among good ones is mended."""
    if (column := reading.column("index")) is None:
        return reading, None
    if is_label(reading.table, column):
        return _labels_in_turn(reading, column), None
    written = through_new_year(_checked(reading, "index", column, None))
    numbers = _mended(written, is_clock=not reading.has(*TIME_ROLES))
    if len(slips := np.flatnonzero(numbers != written)):
        reading = reading.warned(*(
            f"The number {written[row]:g} on {reading.table.place(row)} was taken for a slip, "
            f"and read as {numbers[row]:g}."
            for row in slips[:5]
        ))  # fmt: skip
    wrong = ~np.isin(np.diff(numbers, prepend=numbers[0] - 1), (0, 1) if repeats else 1)
    remedy = "Restore the missing rows or their order"
    choices = []
    if reading.kind == "counts":
        remedy += ": an interval without failures needs a row too"
        if reading.table.header and not reading.has("length"):
            when = "if each row covers the time since the last"
            choices.append(reading.given(reading.roles.index("index"), "end", when).choice)
    refuse(reading, "index", wrong, "the numbering jumps to {}", remedy, *choices)
    return reading, numbers


def _labels_in_turn(reading: Reading, column: int) -> Reading:
    """Labels such as Week 7 or 2025-W07 must run on without a gap, as numbers would."""
    table = reading.table
    matches = [_NUMBERED_LABEL.fullmatch(cell) for cell in table.cells(column)]
    numbers = np.array([int(match[1]) for match in matches if match])
    # The 25 of Jan-25 and Feb-25 is a year.
    is_numbered = 2 * len(set(numbers.tolist())) > len(matches)
    if not is_numbered or reading.kind == "times":
        return reading
    if len(numbers) < len(matches):
        odd = matches.index(None)
        return reading.warned(
            f"{shown(table.cell(odd, column))} on {table.place(odd)} is unlike the other labels, "
            "and was read as one more interval."
        )
    wrong = np.diff(through_new_year(numbers), prepend=numbers[0] - 1) != 1
    as_they_stand = reading.given(column, "skip", "to take the rows as they stand").choice
    if not reading.has(*TIME_ROLES):
        remedy = "Give every interval a row, in order"
        table.refuse(wrong, "the numbering jumps to '{}'", remedy, column, as_they_stand)
    return reading


def _mended(numbers: Array, *, is_clock: bool) -> Array:
    """A slip leaves room for just one number between its neighbours, as no lost row does."""
    if len(numbers) < 4:
        return numbers
    mended, steps = numbers.copy(), np.diff(numbers)
    before, own, after = numbers[:-2], numbers[1:-1], numbers[2:]
    # Where intervals repeat, 5, 5, 7 may as well have lost the 6.
    apart = ((own != before) & (own != after)) | (np.sum(steps == 0) == 1)
    mended[1:-1] = np.where((after - before == 2) & apart, before + 1, own)
    if numbers[0] > 2 and numbers[1:3].tolist() == [2, 3]:
        mended[0] = 1
    leaps = not is_clock and numbers[-1] > 2 * numbers[-2] + 10
    if (steps[-1] < 0 or leaps) and steps[-2] == 1:
        mended[-1] = numbers[-2] + 1
    is_shuffled = np.array_equal(np.sort(numbers), mended)
    is_few = np.sum(mended != numbers) <= max(len(numbers) // 20, 1)
    return mended if is_few and not is_shuffled else numbers
