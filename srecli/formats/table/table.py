"""A table: its heading, its rows, and its columns as text or numbers."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress, count
from typing import Any, TypeVar

import numpy as np

from srecli import wording
from srecli.data.doubts import Doubt
from srecli.data.failures import LARGEST_VALUE, Array
from srecli.data.guesses import Guess
from srecli.data.units import Unit, find_unit
from srecli.errors import InputError
from srecli.formats.advice import Choice, Question, choice
from srecli.formats.lexicon.lookup import unit_of
from srecli.formats.sources.grid import UNCALCULATED, Grid, Row, cell_at, shown
from srecli.formats.sources.numerals import decimal_mark, to_number
from srecli.formats.sources.packed import HEADING_LINES, Packed
from srecli.formats.table.cells import (
    is_figure,
    looks_like_date,
    mostly,
    numeral_in,
    to_duration,
    unit_alone,
)
from srecli.formats.table.fates import PART, Fate, Ledger

CLOCK = "--clock"
_MOST_WORDS = 50
Made = TypeVar("Made")


@dataclass(frozen=True)
class Notation:
    """What the user said of how the cells are written."""

    unit: str | None = None
    day_first: bool = False
    month_first: bool = False


@dataclass(frozen=True, eq=False)
class Table:
    """Rows leave it only through `without`, which records why."""

    parts: tuple[Grid, ...]
    store: Packed
    places: Array
    """Where each stored row stands in its file."""
    rows: Array
    """The stored rows that are still in the table, in its order."""
    width: int
    header: tuple[str, ...] | None
    aside: tuple[Fate, ...]
    """The lines that never were rows."""
    left_out: tuple[Fate, ...] = ()
    preamble: tuple[Row, ...] = ()
    """The lines above the header: titles, prose, a unit word."""
    anchor: int | None = None
    """In a list, the column of dates that the most rows have."""
    positions: tuple[int, ...] = ()
    """Where each column stands in the file, if empty ones were dropped."""
    beside: tuple[int, ...] = ()
    """The file's columns that hold notes beside the table."""
    across: Array | None = None
    """The file's column for each stored row, if the periods ran across the file."""
    part_headers: tuple[tuple[str, ...], ...] = ()
    """Each file's own heading, where several were pooled."""
    selecting: Mapping[int, str] = field(default_factory=dict)
    """The columns that an option named, or that told rows apart, and what each was used as."""
    notation: Notation = field(default_factory=Notation)
    warnings: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    guesses: tuple[Guess, ...] = ()
    words: Mapping[int, tuple[str, ...]] = field(default_factory=dict)
    """The distinct values of the columns whose words the reading or an option goes by."""
    _of_store: dict[Any, Any] = field(default_factory=dict)
    _of_rows: dict[Any, Any] = field(default_factory=dict, init=False)

    @classmethod
    def of(
        cls, grid: Grid, rows: Sequence[Row], header: Sequence[str] | None, ledger: Ledger
    ) -> "Table":
        """`ledger` holds every other line of the file."""
        places, store = np.array([r.line for r in rows], int), Packed.of(r.cells for r in rows)
        names = None if header is None else tuple(header)
        width, aside = max(store.width, len(names or ())), ledger.closed(grid, places)
        table = cls((grid,), store, places, np.arange(len(rows)), width, names, aside)
        return table.warned(*grid.warnings)

    @property
    def grid(self) -> Grid:
        return self.parts[0]

    @property
    def unit_word(self) -> Unit | None:
        """The unit that stands alone on the line above the numbers, as CASRE writes it."""
        lines = [row.cells for row in self.preamble if not row.is_comment]
        return unit_alone(lines[-1]) if lines and not self.header else None

    @property
    def heading_line(self) -> int | None:
        lines = (int(fate.places[0]) for fate in self.aside if fate.why == "the heading")
        return next(lines, None)

    def heading(self, column: int) -> str:
        return self.header[column] if self.header and column < len(self.header) else ""

    def name(self, column: int) -> str:
        noun = "column" if self.across is None else "row"
        return f"{noun} {shown(name) if (name := self.heading(column)) else column + 1}"

    def warned(self, *warnings: str) -> "Table":
        return replace(self, warnings=(*self.warnings, *warnings))

    def doubted(self, kind: str, option: str, message: str, **if_founded: Any) -> "Table":
        """`option` settles the doubt. The options `if_founded` read the file as if it were so."""
        doubt = Doubt(kind, message, option, if_founded=if_founded)
        return replace(self, doubts=(*self.doubts, doubt)).warned(message)

    def guessing(self, *guesses: Guess) -> "Table":
        return replace(self, guesses=(*self.guesses, *guesses))

    def without_doubt(self, kind: str, option: str) -> "Table":
        gone = [doubt for doubt in self.doubts if (doubt.kind, doubt.option) == (kind, option)]
        return replace(
            self,
            doubts=tuple(doubt for doubt in self.doubts if doubt not in gone),
            warnings=tuple(w for w in self.warnings if all(w != doubt.message for doubt in gone)),
        )

    def with_remarks_of(self, part: "Table") -> "Table":
        """With the warnings and doubts that a part of its rows has gathered."""
        return replace(self, warnings=part.warnings, doubts=part.doubts)

    def noting_words(self, columns: Sequence[int], whole: "Table | None" = None) -> "Table":
        """`whole` has the rows that the filters left out too."""
        found = {column: (whole or self).coded(column)[1] for column in columns}
        few = {c: tuple(filter(None, own)) for c, own in found.items() if len(own) <= _MOST_WORDS}
        return replace(self, words={**few, **self.words})

    def choosing_by(self, columns: Sequence[int], use: str) -> "Table":
        return replace(self, selecting={**self.selecting, **dict.fromkeys(columns, use)})

    @property
    def clock(self) -> int | None:
        return next((column for column, use in self.selecting.items() if use == CLOCK), None)

    def stored(self, values: Array) -> Array:
        """The rows' values in the store's order, where any later part of the table finds them."""
        spread = np.zeros(len(self.store), values.dtype)
        spread[self.rows] = values
        return spread

    def without(
        self, leaving: Array, why: str, *, used: bool = False, warn: bool = False
    ) -> "Table":
        """`used` rows are read in another way than the rest."""
        if not leaving.any():
            return self
        fate = Fate.of(why, self.places[self.rows[leaving]], used)
        table = replace(self, rows=self.rows[~leaving], left_out=(*self.left_out, fate))
        if not warn:
            return table
        first = self.place(int(leaving.argmax()))
        where = f"first on {first}" if fate.number > 1 else first
        return table.warned(f"{wording.counted(fate.number, 'row')} left out: {why} ({where}).")

    def sorted_by(self, values: Array) -> "Table":
        return replace(self, rows=self.rows[np.argsort(values, kind="stable")])

    def reversed(self) -> "Table":
        return replace(self, rows=self.rows[::-1])

    def cell(self, row: int, column: int) -> str:
        (cells,) = self.store.rows(self.rows[[row]])
        return cell_at(cells, column).strip()

    def remembered(self, key: tuple[Any, ...], make: Callable[[], Made]) -> Made:
        """What is made once from the stored cells, for every later part of the table too."""
        if key not in self._of_store:
            self._of_store[key] = make()
        return self._of_store[key]

    def cells(self, column: int) -> list[str]:
        if column not in self._of_store:
            self._of_store[column] = np.array(list(self.store.column(column)), object)
        return self._of_store[column][self.rows].tolist()

    def coded(
        self, column: int, key: Callable[[str], str] | None = None
    ) -> tuple[Array, list[str]]:
        """A number for each row, and the text that each stands for. It takes little memory."""
        if (stored := self._of_store.get((column, key))) is None:
            numbers: dict[str, int] = defaultdict(count().__next__)
            cells = map(key, self.store.column(column)) if key else self.store.column(column)
            every = np.fromiter(map(numbers.__getitem__, cells), np.int32, len(self.store))
            stored = every, numbers
            if len(numbers) <= np.iinfo(np.uint8).max:
                self._of_store[column, key] = every.astype(np.uint8), numbers
        codes, numbers = stored[0][self.rows], stored[1]
        is_present = np.zeros(len(numbers), bool)
        is_present[codes] = True
        renumbered = np.cumsum(is_present, dtype=np.int32) - 1
        return renumbered[codes], list(compress(numbers, is_present))

    def texts(self, column: int, rows: Array) -> Array:
        """The cells of these stored rows, in a compact array that every reading shares."""
        cells, kind = self.store.column(column), np.dtypes.StringDType()
        size = len(self.store)
        every = self.remembered((column, "texts"), lambda: np.fromiter(cells, kind, size))
        is_a_run = len(rows) and np.all(np.diff(rows) == 1)
        return every[rows[0] : rows[-1] + 1] if is_a_run else every[rows]

    def each(self, column: int, function: Callable[[str], Any], kind: type = bool) -> Array:
        values = map(function, self.store.column(column))
        return np.fromiter(values, kind, len(self.store))[self.rows]

    def is_numeric(self, column: int) -> bool:
        return self.mostly(column, is_figure)

    def holds_dates(self, column: int) -> bool:
        return self.mostly(column, looks_like_date)

    def mostly(self, column: int, test: Callable[[str], bool]) -> bool:
        top = self.store.rows(np.unique(self.rows[: 2 * HEADING_LINES]))
        return mostly([cell for row in top if (cell := cell_at(row, column).strip())], test)

    @property
    def decimal(self) -> str:
        if "decimal" not in self._of_store:
            rows = zip(self.places.tolist(), self.store.rows(), strict=True)
            cells = ((p % PART, numeral_in(cell)) for p, row in rows for cell in row)
            mark = self.grid.decimal or decimal_mark(cells, self.grid.delimiter)
            self._of_store["decimal"] = mark
        return self._of_store["decimal"]

    def numbers(self, column: int, optional: Array | None = None) -> Array:
        """The column's values. Rows marked `optional` may be empty, and then read as 0."""
        values, _ = self._parsed(column)
        wrong = ~(np.abs(values) <= LARGEST_VALUE)
        if optional is not None and wrong.any():
            blank = optional & ~self.each(column, bool)
            values, wrong = np.where(blank, 0, values), wrong & ~blank
        if wrong.any():
            raise self._unreadable(int(wrong.argmax()), column, values[wrong.argmax()])
        return values

    def loose_numbers(self, column: int) -> Array:
        """The column's values, with NaN for each cell that is none."""
        return self._parsed(column)[0]

    def readable_numbers(self, column: int) -> Array:
        values = self.loose_numbers(column)
        return values[np.abs(values) <= LARGEST_VALUE]

    def unit_in_cells(self, column: int) -> Unit | None:
        """The unit of the column's numbers, if its cells are durations."""
        return self._parsed(column)[1]

    def _parsed(self, column: int) -> tuple[Array, Unit | None]:
        """NaN stands for a cell that is no number."""
        if column not in self._of_rows:
            cells, decimal = self.cells(column), self.decimal
            values, unit = np.array([to_number(cell, decimal) for cell in cells], float), None
            others = ((r, to_duration(cells[r], decimal)) for r in np.flatnonzero(np.isnan(values)))
            if durations := {row: duration for row, duration in others if duration}:
                unit = self._common_unit(column, [u for _, u in durations.values()], values)
                for row, (amount, own) in durations.items() if unit else ():
                    values[row] = amount * (own.seconds / (unit or own).seconds)
            self._of_rows[column] = values, unit
        return self._of_rows[column]

    def _common_unit(self, column: int, units: list[Unit], plain: Array) -> Unit | None:
        """None where numbers without a unit could be in any, so that those with one are faults."""
        stated = unit_of(self.heading(column)) or self.unit_word
        stated = stated or find_unit(self.notation.unit or "")
        if stated or not np.any(plain > 0):
            return stated or max(dict.fromkeys(units), key=units.count)
        return units[0] if len(set(units)) == 1 and len(units) > np.sum(plain > 0) else None

    def place(self, row: int) -> str:
        """Where a row stands, for a sentence."""
        if self.across is not None:
            return f"column {self.across[self.rows[row]]}"
        part, line = divmod(int(self.places[self.rows[row]]), PART)
        noun = "line" if self.parts[part].fields is None else "record"
        return f"{noun} {line}" + (f" of {self.parts[part].name}" if self.parts[1:] else "")

    def error(self, row: int, cause: str, remedy: str) -> InputError:
        if row >= len(self.rows):
            return InputError(cause, remedy, source=self.grid.name)
        if self.across is not None:
            return InputError(cause, remedy, source=f"{self.grid.name}, {self.place(row)}")
        part, line = divmod(int(self.places[self.rows[row]]), PART)
        grid = self.parts[part]
        if grid.record_lines is None:
            return InputError(cause, remedy, source=grid.name, line=line)
        source = f"{grid.name}, record {line}"
        return InputError(cause, remedy, source=source, line=int(grid.record_lines[line - 1]))

    def refuse(
        self, wrong: Array, cause: str, remedy: str, column: int = 0, *choices: Choice
    ) -> None:
        """Raise for the first row marked `wrong`. A {} in `cause` stands for its cell."""
        if wrong.any():
            row = int(wrong.argmax())
            error = self.error(row, cause.replace("{}", self.cell(row, column)[:40], 1), remedy)
            raise Question(error, *choices, correcting=True) if choices else error

    def _unreadable(self, row: int, column: int, value: float) -> InputError:
        cell, where = self.cell(row, column), f" in {self.name(column)}" if self.width > 1 else ""
        if not cell:
            cause, remedy = f"the cell{where} is empty", "Fill it in: write 0 if there were none"
        elif not np.isnan(value):
            cause, remedy = f"{shown(cell)}{where} is too large", "Correct it"
        elif to_duration(cell, self.decimal):
            cause = f"{shown(cell)}{where} is a duration among plain numbers"
            units = {d[1].name for c in self.cells(column) if (d := to_duration(c, self.decimal))}
            choices = (choice(f"if the plain ones are {unit}", unit=unit) for unit in sorted(units))
            return Question(self.error(row, cause, "Write them alike"), *choices, correcting=True)
        elif cell.endswith("m") and to_duration(f"{cell}in", self.decimal):
            cause, remedy = f"{shown(cell)}{where} may be minutes or months", "Write min or mo"
        elif cell == UNCALCULATED:
            cause = f"the formula{where} was never calculated"
            remedy = "Open the workbook in a spreadsheet, and save it"
        elif cell.startswith("#"):
            cause, remedy = f"{shown(cell)}{where} is not a number", "Repair the formula behind it"
        else:
            cause = f"{shown(cell)}{where} is not a number"
            remedy = "Correct it, or start the line with # if it is a comment"
        return self.error(row, cause, remedy)
