"""The files that SMERFS itself stores: three integers, then one value a line."""

from itertools import islice

from srecli.data.units import SECONDS_IN, Unit
from srecli.errors import InputError
from srecli.formats.grid import Grid
from srecli.formats.reading import Reading
from srecli.formats.table import Table


def native_reading(grid: Grid) -> Reading | None:
    written = (row for row in grid.rows if row.cells and not row.is_comment)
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
    values = Table(grid, rows, 1)
    if len(rows) == 2 * size:
        lengths = values.numbers(0)[size:]
        table = Table(grid, rows[:size], 2)
        table.set_numbers(1, lengths)
        return Reading("smerfs-native", table, ["failures", "length"], unit)
    if len(rows) not in (size, size + 1 - ended_in_failure):
        raise InputError(
            f"the first line announces {size} values, but {len(rows)} follow",
            "Restore the missing lines, or correct the first number",
            line=top[0].line,
        )
    if ended_in_failure:
        return Reading("smerfs-native", values, ["gap"], unit)
    values.refuse(values.numbers(0) < 0, "the time between failures {} is negative", "Correct it")
    gaps = values.with_rows(range(len(rows) - 1))
    return Reading("smerfs-native", gaps, ["gap"], unit, float(values.numbers(0)[-1]))
