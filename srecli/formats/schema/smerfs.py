"""SMERFS: bare numbers, as one gap a line or as `count length`."""

import numpy as np

from srecli.data.failures import Array
from srecli.formats.advice import choice
from srecli.formats.schema.roles import Reading, ambiguous
from srecli.formats.schema.series import never_falls, questioned, with_negative_tail
from srecli.formats.table.table import Table

_SMALL = 100


def recognise(table: Table, kind: str | None) -> Reading | None:
    if table.width == 1:
        return _one_column(table, kind)
    return _two_columns(table, kind) if table.width == 2 else None


def _one_column(table: Table, kind: str | None) -> Reading:
    values = table.numbers(0)
    if kind == "counts":
        return questioned(Reading("smerfs-counts", table, ("failures",), table.unit_word), 0, kind)
    reading = Reading("smerfs-times", table, ("gap",), table.unit_word)
    reading = with_negative_tail(questioned(reading, 0, kind))
    if kind is None and _look_like_counts(values) and not table.unit_in_cells(0):
        reading = reading.warned(
            "These small whole numbers were read as times between failures. If they are failures "
            "per interval, add --kind counts; --kind times silences this warning."
        )
    return reading


def _two_columns(table: Table, kind: str | None) -> Reading | None:
    if table.header and not (table.is_numeric(0) and table.is_numeric(1)):
        return None
    first, second = table.numbers(0), table.numbers(1)
    flags = bool(np.all(second == 1))
    if kind == "times" and np.all(second[:-1] == 1) and second[-1] in (0, 1):
        reading = Reading("smerfs-times", table, ("gap", "failures"), table.unit_word)
        return questioned(reading, 0, kind)
    if table.header or (not flags and kind == "times"):
        return None
    reading = Reading("smerfs-counts", table, ("failures", "length"), table.unit_word)
    if kind is None and not flags:
        _refuse_other_readings(table, first, second)
    if kind is None and flags and not _look_like_counts(first):
        reading = reading.warned(
            "The first column was read as failures per interval. If it holds times between "
            "failures, add --kind times; --kind counts silences this warning."
        )
    return questioned(reading, 0, kind)


def _refuse_other_readings(table: Table, first: Array, second: Array) -> None:
    cells = [cell for row in zip(table.cells(0), table.cells(1), strict=True) for cell in row]
    if table.grid.delimiter == "," and all(map(str.isdigit, cells)):
        raise ambiguous(
            table,
            f"{','.join(cells[:2])} could be a count and a length, or one number",
            choice(kind="counts"),
            choice(decimal="comma"),
        )
    swapped = np.all(first == first[0]) and len(first) > 2 and np.any(second != second[0])
    if swapped or never_falls(second) or np.any(second == 0):
        raise ambiguous(
            table,
            "the two columns do not look like a count and its interval's length",
            choice("if they are", kind="counts"),
            *(choice(columns=f"{time},failures") for time in ("length", "end")),
            choice(columns="gap,time"),
        )


def _look_like_counts(values: Array) -> bool:
    return bool(np.all(values % 1 == 0) and values.max() < _SMALL)
