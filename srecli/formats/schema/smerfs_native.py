"""The files that SMERFS itself stores: three integers, then one value a line."""

from itertools import islice

import numpy as np

from srecli.data.units import SECONDS_IN, Unit
from srecli.errors import InputError
from srecli.formats.schema.reading import Reading
from srecli.formats.sources.grid import Grid
from srecli.formats.table.fates import Ledger
from srecli.formats.table.table import Table


def native_reading(grid: Grid) -> Reading | None:
    written = (row for row in grid.rows() if row.cells and not row.is_comment)
    top = list(islice(written, 3))
    if [len(row.cells) for row in top] != [3, 1, 1]:
        return None
    if not all(cell.isascii() and cell.isdigit() and len(cell) < 9 for cell in top[0].cells):
        return None
    size, ended_in_failure, unit_code = map(int, top[0].cells)
    if ended_in_failure > 1 or not 1 <= unit_code <= len(SECONDS_IN):
        return None
    rows, unit = [*top[1:], *written], Unit(list(SECONDS_IN)[unit_code - 1])
    if wide := next((row for row in rows if len(row.cells) > 1), None):
        raise InputError("the row has more than one value", "Give one on each line", line=wide.line)
    if len(rows) not in (size, size + 1 - ended_in_failure, 2 * size):
        raise InputError(
            f"the first line announces {size} values, but {len(rows)} follow",
            "Restore the missing lines, or correct the first number",
            line=top[0].line,
        )
    ledger = Ledger()
    ledger.note("the size and the unit", top[:1], used=True)
    ledger.note("a comment", (row for row in grid.rows() if row.is_comment))
    table = Table.of(grid, rows, None, ledger)
    values = table.numbers(0)
    table.refuse(values < 0, "{} is negative", "Correct it")
    if len(rows) == 2 * size:
        counts = table.without(np.arange(len(rows)) >= size, "the intervals' lengths", used=True)
        return Reading("smerfs-native", counts, ("failures",), unit, interval_length=values[size:])
    reading = Reading("smerfs-native", table, ("gap",), unit)
    return reading if ended_in_failure else reading.with_tail(float(values[-1]))
