"""The rows of a log that are no reports: a template's hints, sections, further lines of a report.

A row that may be a damaged report stays in the table, and is refused there with its line.
"""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srecli.data.failures import Array
from srecli.data.units import find_unit
from srecli.formats.sources.grid import Row
from srecli.formats.sources.packed import HEADING_LINES
from srecli.formats.table import headings
from srecli.formats.table.cells import looks_like_date
from srecli.formats.table.column_types import Holds
from srecli.formats.table.header import is_rule
from srecli.formats.table.survey import Survey
from srecli.formats.table.table import Table

BLANK = "blank"
_CONTINUED = "a further line of the report above"
_FORMAT_HINT = re.compile(
    r"[(\[<].*[)\]>]|[-/. dmy]*yy[-/. dmyhs:]*|(?:([^\W\d])\1{1,3}[-/. :]?){3,6}", re.IGNORECASE
)
_TOTAL = re.compile(r"(?:grand )?(?:total|count|sum)s?\b")
_EXAMPLE_WORDS = (
    "example|sample|ex|eg|beispiel|bsp|muster|exemple|ejemplo|exemplo|esempio|voorbeeld|przykład"
    "|пример|例|記入例|示例|예시"
)
# The word must stand apart: "Sample upload fails" is a real report.
_EXAMPLE = re.compile(
    rf"(?:{_EXAMPLE_WORDS})(?: row| entry| only)?[-. ]{{0,2}}\d{{0,3}}$|(?:{_EXAMPLE_WORDS}) ?[:)]"
    r"|(?:example|beispiel|exemple|ejemplo)\b|this is (?:an example|a sample)"
    r"|sample (?:entry|row|record|line|defect|bug)\b"
    rf"|e\.g\b|z\. ?b\.|.*[(\[](?:{_EXAMPLE_WORDS})[)\]]|.*\b(?:delete|remove) this (?:row|line)\b",
    re.IGNORECASE,
)
# A template keeps its hints and examples to the first few rows.
_TEMPLATE_ROWS = 3


def reasons_for(table: Table, survey: Survey, anchor: int) -> dict[str, list[int]]:
    """The stored rows that are no reports, by what they are. `anchor` is a column of dates."""
    is_dated = table.each(anchor, _starts_a_date)
    dated, reasons = table.rows[is_dated], dict[str, list[int]]()
    log = _Log(table, survey, anchor, dated)
    merged = np.isin(table.places[table.rows], list(table.grid.merged_down))
    odd = table.rows[~is_dated | merged]
    for place, row in zip(odd.tolist(), table.grid.rows(odd), strict=True):
        if why := log.what_is(row, place):
            reasons.setdefault(why, []).append(place)
    top = dated[:_TEMPLATE_ROWS] if len(dated) > 2 * _TEMPLATE_ROWS else dated[:0]
    for place, row in zip(top.tolist(), table.grid.rows(top), strict=True):
        if not log.is_example(row) or place in odd:
            break
        reasons.setdefault("the template's example", []).append(place)
    return reasons


def _starts_a_date(cell: str) -> bool:
    return (cell[:1].isdigit() and cell[-1].isdigit() and len(cell) > 4) or looks_like_date(cell)


def _cell(cells: Sequence[str], column: int | None) -> str:
    return "" if column is None else "".join(cells[column : column + 1])


def _without(cells: list[str], columns: Collection[int]) -> list[str]:
    return ["" if column in columns else cell for column, cell in enumerate(cells)]


def _shape(cell: str) -> str:
    """What the ids of one list have in common: DEF-7 and def-12 are both def-0."""
    return re.sub(r"\d+", "0", cell.casefold())


@dataclass(frozen=True, eq=False)
class _Log:
    table: Table
    survey: Survey
    anchor: int
    dated: Array
    """The stored rows that have a date."""

    @cached_property
    def _reports(self) -> Survey:
        """Of the rows that have a date, since the others would blur what each column holds."""
        top = self.table.grid.rows(self.dated[:HEADING_LINES])
        merged = self.table.grid.merged_down
        # What a merged cell repeats in the rows below it would hide that it is an id.
        rows = [_without(row.cells, merged.get(row.line, ())) for row in top]
        return Survey(self.survey.names, rows, self.survey.date_column)

    @cached_property
    def _id_shapes(self) -> Counter[str]:
        ids = self._reports.id_column
        return Counter(map(_shape, () if ids is None else self._reports.cells(ids)))

    def _has_id(self, cells: list[str]) -> bool:
        return _shape(_cell(cells, self._reports.id_column)) in self._id_shapes

    def what_is(self, row: Row, place: int) -> str | None:
        names = list(self.survey.names)
        cells = row.cells[: len(names)]
        filled = [cell for cell in cells if cell]
        if not filled:
            return "a note beside the table" if row.cells else BLANK
        if self._is_merged_into_the_report_above(row):
            return _CONTINUED
        if _starts_a_date(_cell(cells, self.anchor)):
            return None
        if cells == names:
            return "a repeat of the heading"
        if row.is_comment or is_rule(row):
            return "a comment" if row.is_comment else "a ruled line"
        is_above = not len(self.dated) or place < self.dated[0]
        if is_above and place in self.table.rows[:_TEMPLATE_ROWS] and self._is_hint(cells):
            return "a hint under the heading"
        if self._has_id(cells):
            return "only a number, and no report" if self._is_unused(cells, place) else None
        if not (is_above or (len(filled) == 1 and cells[0])) and self._is_further_line(cells):
            return _CONTINUED
        is_signature = " " in _cell(cells, self._reports.id_column) and not _cell(
            cells, self.anchor
        )
        if is_signature and not is_above and place > self.dated[-1]:
            return "a note below the table"
        return self._aside(cells, filled)

    def _is_merged_into_the_report_above(self, row: Row) -> bool:
        """A date alone may be merged over several reports, but an id or a summary is one's own."""
        merged = self.table.grid.merged_down.get(row.line, frozenset())
        own = self._reports.id_column, self._reports.title_column
        return next((column for column in own if column is not None), None) in merged

    def _is_hint(self, cells: list[str]) -> bool:
        """Words where the reports have an id and a date, or the formats of the columns."""
        filled, date = [cell for cell in cells if cell], _cell(cells, self.anchor)
        if all(_FORMAT_HINT.fullmatch(cell) or find_unit(cell) for cell in filled):
            return True
        if self._has_id(cells) or len(filled) < 2 or not len(self.dated):
            return False
        is_prose = len(date.split()) > 2 or bool(_FORMAT_HINT.fullmatch(date))
        has_other_id = bool(self._id_shapes and _cell(cells, self._reports.id_column))
        return bool(date) and (is_prose or has_other_id)

    def _is_unused(self, cells: list[str], place: int) -> bool:
        """A template's next id, at most with the defaults that its formulas and lists show."""
        others = [cell for c, cell in enumerate(cells) if cell and c != self._reports.id_column]
        reports, title = self._reports, self._reports.title_column
        described = reports.holding(~(Holds.ID | Holds.DATE | Holds.NOTHING))
        if not any(reports.is_filled(column, 0.9) for column in described):
            return False
        is_below = place > self.dated[-1] and title is not None
        return not others or (is_below and not _cell(cells, title) and not self._graded(cells))

    def _graded(self, cells: list[str]) -> bool:
        return any(_cell(cells, column) for column in self._reports.holding(Holds.SEVERITY))

    def _is_further_line(self, cells: list[str]) -> bool:
        """Merged cells that were saved as text leave all but a report's steps empty."""
        reports = self._reports
        own = [c for c in (reports.id_column, reports.title_column) if c is not None]
        is_bare = not any(_cell(cells, column) for column in (*own, *reports.dated))
        return bool(own) and is_bare and not self._graded(cells)

    def _aside(self, cells: list[str], filled: list[str]) -> str | None:
        if len(filled) <= 2 and _TOTAL.match(headings.words(filled[0])):
            return "a total"
        if looks_like_date(filled[0]):
            return None
        if len(self.survey.names) <= 2:
            is_note = len(filled) == 1 and " " in filled[0] and not re.search(r"\d", filled[0])
            return "a note with no date" if is_note else None
        # A section's title stands where an id would, perhaps with its number of reports.
        is_titled = bool(self._id_shapes) and not _cell(cells, self.anchor) and bool(cells[0])
        is_section = len(filled) == 2 and is_titled and not self._graded(cells)
        return "a section's title, or a note" if len(filled) == 1 or is_section else None

    def is_example(self, row: Row) -> bool:
        """It says so, or has a word where every other report has a number."""
        own = _cell(row.cells, self._reports.id_column)
        unnumbered = sum(n for shape, n in self._id_shapes.items() if "0" not in shape)
        is_unlike = own.isalpha() and unnumbered == 1
        marked = [c for c, cell in enumerate(row.cells) if _EXAMPLE.match(cell[:200])]
        # A part may be called Sample, but then other reports are of it too.
        below = self._reports.sample[_TEMPLATE_ROWS:]
        others = (_cell(cells, column) for cells in below for column in marked)
        return is_unlike or (
            bool(marked) and not any(_EXAMPLE.match(cell[:200]) for cell in others)
        )
