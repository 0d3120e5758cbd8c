"""A table of failure data: its heading, its rows, and its columns as numbers."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from srecli.data.failures import LARGEST_VALUE, Account, Array
from srecli.data.units import Unit, find_unit
from srecli.errors import InputError
from srecli.formats.grid import HEADING_LINES, Grid, Row
from srecli.formats.numbers import decimal_mark, is_number, looks_like_date, to_number

_SHOWN_CHARACTERS = 40


def shown(cell: str) -> str:
    """A cell as it is quoted in a message."""
    return repr(cell if len(cell) <= _SHOWN_CHARACTERS else cell[:_SHOWN_CHARACTERS] + "...")


@dataclass
class Table:
    grid: Grid
    rows: list[Row]
    width: int
    header: list[str] | None = None
    preamble: list[Row] = field(default_factory=list)
    """The lines above the header: titles, prose, a unit word."""
    warnings: list[str] = field(default_factory=list)
    account: Account | None = None
    selecting: set[int] = field(default_factory=set)
    """The columns that a filter or --group-by has used."""
    clock: int | None = None
    """The column that --clock names."""
    _columns: dict[int, Array] = field(default_factory=dict, init=False)

    @property
    def first_line(self) -> int:
        return self.rows[0].line

    @property
    def unit_word(self) -> Unit | None:
        """The unit that stands alone on the line above the numbers, as CASRE writes it."""
        lines = [row.cells for row in self.preamble if not row.is_comment]
        if self.header or not lines or len(lines[-1]) != 1 or len(lines[-1][0]) < 3:
            return None
        return find_unit(lines[-1][0])

    def cells(self, column: int) -> list[str]:
        return [row.cells[column] if column < len(row.cells) else "" for row in self.rows]

    def with_rows(self, indices: Iterable[int]) -> "Table":
        part = replace(self, rows=[self.rows[index] for index in indices])
        part.grid = replace(self.grid, decimal=self.decimal)
        return part

    def set_numbers(self, column: int, values: Array) -> None:
        self._columns[column] = values

    def name(self, column: int) -> str:
        if self.header and self.header[column]:
            return f"column {shown(self.header[column])}"
        return f"column {column + 1}"

    @cached_property
    def decimal(self) -> str:
        cells = ((row.line, cell) for row in self.rows for cell in row.cells)
        return self.grid.decimal or decimal_mark(cells, self.grid.delimiter)

    def numbers(self, column: int, optional: Array | None = None) -> Array:
        """The column's values. Rows marked `optional` may be empty, and then read as 0."""
        if column in self._columns:
            return self._columns[column]
        values = np.zeros(len(self.rows))
        for index, cell in enumerate(self.cells(column)):
            value = to_number(cell, self.decimal)
            if value is not None and abs(value) <= LARGEST_VALUE:
                values[index] = value
            elif cell or optional is None or not optional[index]:
                raise self._unreadable(index, column, cell, value)
        self._columns[column] = values
        return values

    def is_numeric(self, column: int) -> bool:
        return self._mostly(column, is_number)

    def is_all_numbers(self, column: int) -> bool:
        return all(to_number(cell, self.decimal) is not None for cell in self.cells(column))

    def holds_dates(self, column: int) -> bool:
        return self._mostly(column, looks_like_date)

    def _mostly(self, column: int, test: Callable[[str], bool]) -> bool:
        cells = [cell for cell in self.cells(column) if cell][:HEADING_LINES]
        return 2 * sum(map(test, cells)) > len(cells)

    def refuse(self, wrong: Array, cause: str, remedy: str, column: int = 0) -> None:
        """Raise for the first row marked `wrong`. A {} in `cause` stands for its cell."""
        if wrong.any():
            index = int(wrong.argmax())
            cell = self.cells(column)[index][:_SHOWN_CHARACTERS]
            raise InputError(cause.replace("{}", cell, 1), remedy, line=self.rows[index].line)

    def _unreadable(self, index: int, column: int, cell: str, value: float | None) -> InputError:
        line = self.rows[index].line
        place = f" in {self.name(column)}" if self.width > 1 else ""
        if not cell:
            return InputError(
                f"the cell{place} is empty", "Fill it in: write 0 if there were none", line=line
            )
        if value is not None:
            return InputError(f"{shown(cell)}{place} is too large", "Correct it", line=line)
        return InputError(
            f"{shown(cell)}{place} is not a number",
            "Correct it, or start the line with # if it is a comment",
            line=line,
        )


def is_numbering(values: Array) -> bool:
    """Whether the values run 1, 2, 3 and on, from 0 or 1."""
    return len(values) > 1 and values[0] in (0, 1) and bool(np.all(np.diff(values) == 1))


def never_falls(values: Array) -> bool:
    """Whether the values could be a running total."""
    steps = np.diff(values)
    return len(values) > 2 and bool(np.all(steps >= 0) and np.any(steps > 0))
