"""A sample of a table's rows, with the type of each column."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srecli.formats.sources.packed import HEADING_LINES
from srecli.formats.table import headings
from srecli.formats.table.cells import are_day_numbers
from srecli.formats.table.column_types import FIGURES, Holds, chosen, mostly, what_fits
from srecli.formats.table.status_words import CLOSED, asks_if_fixed, is_yes_or_no, state_of
from srecli.formats.table.table import Table
from srecli.formats.table.vocabulary import FOUND, columns_of, fields_of, plain

_LONGER_THAN_A_DAY_NUMBER, _MOST_DAY_NUMBERS = 1e7, 50
_OF_A_REPORT = ("id", "kind", "title", "status", "priority", "outcome")


@dataclass(frozen=True)
class Survey:
    names: Sequence[str]
    sample: Sequence[Sequence[str]]
    date_column: str | None = None

    @classmethod
    def of(cls, table: Table, date_column: str | None = None) -> "Survey":
        """From both ends and the middle: an export's newest reports are unlike its oldest."""
        rows, size = table.rows, HEADING_LINES // 2
        if len(rows) > 3 * size:
            rows = np.concatenate([rows[:size], rows[len(rows) // 2 :][:size], rows[-size:]])
        rows = np.unique(rows)

        def survey() -> "Survey":
            sample = [list(map(str.strip, row)) for row in table.store.rows(rows)]
            return cls(list(map(table.heading, range(table.width))), sample, date_column)

        return table.remembered((rows.tobytes(), date_column), survey)

    def cells(self, column: int) -> list[str]:
        """Those that are not empty."""
        return [row[column] for row in self.sample if column < len(row) and row[column]]

    def is_filled(self, column: int, share: float = 0.5) -> bool:
        return len(self.cells(column)) > share * len(self.sample)

    def holding(self, kinds: Holds) -> list[int]:
        return [column for column, kind in enumerate(self.types) if kind in kinds]

    @cached_property
    def dated(self) -> list[int]:
        return self.holding(Holds.DATE)

    @cached_property
    def fits(self) -> list[Holds]:
        return [what_fits(self.cells(column)) for column in range(len(self.names))]

    @cached_property
    def types(self) -> list[Holds]:
        types = [chosen(name, self.cells(c), self.fits[c]) for c, name in enumerate(self.names)]
        numbers = [c for c, fits in enumerate(self.fits) if fits & Holds.DATE and fits & FIGURES]
        kinds = Holds.TEXT | Holds.STATUS | Holds.SEVERITY
        is_described = any(kind in kinds and self.is_filled(c, 0.8) for c, kind in enumerate(types))
        numbers = numbers[:_MOST_DAY_NUMBERS]
        for column in [c for c in numbers if self._are_dates(c, types, is_described=is_described)]:
            types[column] = Holds.DATE
        return types

    def _are_dates(self, column: int, types: list[Holds], *, is_described: bool) -> bool:
        """Where the heading does not say that numbers are dates, the other columns may."""
        name, cells = self.names[column], self.cells(column)
        if self.date_column and plain(name) == plain(self.date_column):
            return True
        if "id" in fields_of(name) or not are_day_numbers(cells):
            return False
        if headings.meaning(name):
            return "detected" in fields_of(name) and bool(columns_of(self.names, *_OF_A_REPORT))
        # Beside dates that are written out, such numbers are ids.
        if Holds.DATE in self.fits:
            return False
        others = [kind for place, kind in enumerate(types) if place != column]
        # An id may have five digits too, but it never repeats. Nor does the date of a daily count.
        no_id = Holds.ID not in self.fits[column] or Holds.ID in others
        is_calendar = types[column] == Holds.ID and not is_described and Holds.COUNT in others
        return float(cells[0].replace(",", ".")) > _LONGER_THAN_A_DAY_NUMBER or no_id or is_calendar

    @cached_property
    def main_date(self) -> int:
        """The column of dates that the most rows have, and of those the likeliest."""

        def likelihood(column: int) -> tuple[bool, int, bool]:
            fields = fields_of(self.names[column])
            return "other date" not in fields, len(self.cells(column)), bool(fields & set(FOUND))

        return max(self.dated, key=likelihood, default=0)

    @cached_property
    def id_column(self) -> int | None:
        ids = self.holding(Holds.ID)
        named = (column for column in columns_of(self.names, "jira_key", "id") if column in ids)
        return next(named, next(iter(ids), None))

    @cached_property
    def title_column(self) -> int | None:
        """Free text that nearly every row has, as a report has its summary."""
        texts = [
            column
            for column in self.holding(Holds.TEXT)
            if self.is_filled(column, 0.3) and Holds.ID not in self.fits[column]
        ]
        named = (column for column in columns_of(self.names, "title") if column in texts)
        return next(named, next((c for c in texts if self.is_filled(c, 0.8)), None))

    @cached_property
    def status_column(self) -> int | None:
        """The column that says whether each report is open: by its heading, or by its words."""
        if named := columns_of(self.names, "status", "status category"):
            return named[0]
        # A tracker's resolution reads like a status, and is empty while the report is open.
        worded = [
            c for c in self.holding(Holds.STATUS) if "outcome" not in fields_of(self.names[c])
        ]
        likely = [c for c in worded if "likely status" in fields_of(self.names[c])]
        closing = [c for c in worded if CLOSED in map(state_of, set(self.cells(c)))]
        asking = [
            column
            for column, name in enumerate(self.names)
            if asks_if_fixed(name) and mostly(self.cells(column), is_yes_or_no)
        ]
        return next(iter(likely + closing + asking), None)
