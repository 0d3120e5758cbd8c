"""The rows of a dated list that are no data: a template's hints, sections, further lines.

A row that may be a damaged report stays in the table, and is refused there with its line.
"""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srecli.data.failures import Array
from srecli.data.units import find_unit
from srecli.formats.lexicon.lookup import FAILURE_DATA, is_blank, is_total, means, state_of
from srecli.formats.lexicon.severities import is_unset
from srecli.formats.schema.profile import Column, Kind, Profile
from srecli.formats.sources.grid import Row, cell_at
from srecli.formats.table.cells import is_figure, looks_like_date
from srecli.formats.table.header import is_rule
from srecli.formats.table.table import Table

_CONTINUED = "a further line of the report above"
_FORMAT_HINT = re.compile(
    r"[(\[<].*[)\]>]|[-/. dmy]*yy[-/. dmyhs:]*|(?:([^\W\d])\1{1,3}[-/. :]?){3,6}", re.IGNORECASE
)
# The word must stand apart: alone, before a colon, in brackets, or shortened as in "e.g.".
_SET_APART = re.compile(r"^\w\. ?\w\.|^[^\d:()\[]+(?=[-. \d]*$|[:)])|(?<=[(\[])[^)\]]+")
# A template keeps its hints and examples to the first few rows.
_TEMPLATE_ROWS = 3


def without_stray_rows(table: Table) -> Table:
    if table.anchor is None:
        return table
    is_dated = table.each(table.anchor, _starts_a_date)
    is_plain = is_dated & ~np.isin(table.places[table.rows], list(table.grid.merged_down))
    # The others would blur what each column holds.
    profile = Profile.of(table.without(~(is_plain if is_plain.any() else is_dated), ""))
    rows = _Rows(table, profile, table.anchor, table.rows[is_dated])
    reasons: dict[str, list[int]] = {}
    odd = table.rows[~is_plain]
    for place, row in zip(odd.tolist(), table.grid.rows(odd), strict=True):
        if why := rows.what_is(row, place):
            reasons.setdefault(why, []).append(place)
    may_be_a_template = table.grid.fields is None and len(rows.dated) > 2 * _TEMPLATE_ROWS
    top = rows.dated[: _TEMPLATE_ROWS if may_be_a_template else 0]
    for place, row in zip(top.tolist(), table.grid.rows(top), strict=True):
        if place in odd or not rows.is_example(row.cells):
            break
        reasons.setdefault("the template's example", []).append(place)
    for why, places in reasons.items():
        table = table.without(np.isin(table.rows, places), why, warn=True)
    return table


def _starts_a_date(cell: str) -> bool:
    return (cell[:1].isdigit() and cell[-1].isdigit() and len(cell) > 4) or looks_like_date(cell)


def _cell(cells: list[str], column: Column | None) -> str:
    return cell_at(cells, column.index) if column else ""


def _shape(cell: str) -> str:
    """What the ids of one list have in common: DEF-7 and def-12 are both def-0."""
    return re.sub(r"\d+", "0", cell.casefold())


def _says_example(cell: str) -> bool:
    return any(means(part, "example") for part in _SET_APART.findall(cell[:200]))


@dataclass(frozen=True, eq=False)
class _Rows:
    table: Table
    profile: Profile
    anchor: int
    dated: Array
    """The stored rows that have a date."""

    @cached_property
    def _id_shapes(self) -> Counter[str]:
        return Counter(map(_shape, self.profile.id.cells if self.profile.id else ()))

    def _has_id(self, cells: list[str]) -> bool:
        return _shape(_cell(cells, self.profile.id)) in self._id_shapes

    def _is_graded(self, cells: list[str]) -> bool:
        return any(_cell(cells, column) for column in self.profile.holding(Kind.SEVERITY))

    def what_is(self, row: Row, place: int) -> str | None:
        profile, cells = self.profile, row.cells[: self.table.width]
        filled, own = [cell for cell in cells if cell], profile.id or profile.title
        if not filled:
            return "a note beside the table"
        # A date alone may be merged over several reports, but an id or a summary is one's own.
        if own and own.index in self.table.grid.merged_down.get(row.line, ()):
            return _CONTINUED
        if _starts_a_date(cell_at(cells, self.anchor)):
            return None
        if tuple(cells) == self.table.header:
            return "a repeat of the heading"
        if row.is_comment or is_rule(row):
            return "a comment" if row.is_comment else "a ruled line"
        is_above = not len(self.dated) or place < self.dated[0]
        is_below = not is_above and place > self.dated[-1]
        if is_total(filled[0]) and all(map(is_figure, filled[1:])):
            return "a total"
        if any(is_figure(_cell(cells, c)) for c in profile.headed(*FAILURE_DATA) if c is not own):
            return None
        if is_above and place in self.table.rows[:_TEMPLATE_ROWS] and self._is_hint(cells):
            return "a hint under the heading"
        if self._has_id(cells):
            return "only a number, and no report" if self._is_unused(cells, is_below) else None
        # Merged cells that were saved as text leave all but a report's steps empty.
        is_bare = not any(_cell(cells, c) for c in (profile.id, profile.title, *profile.dates))
        if own and is_bare and not (is_above or self._is_graded(cells) or filled == cells[:1]):
            return _CONTINUED
        if is_below and " " in _cell(cells, profile.id) and not cell_at(cells, self.anchor):
            return "a note below the table"
        return None if looks_like_date(filled[0]) else self._as_a_note(cells, filled)

    def _is_hint(self, cells: list[str]) -> bool:
        """Words where the reports have an id and a date, or the formats of the columns."""
        filled, date = [cell for cell in cells if cell], cell_at(cells, self.anchor)
        if all(_FORMAT_HINT.fullmatch(cell) or find_unit(cell) for cell in filled):
            return True
        if self._has_id(cells) or len(filled) < 2 or not (date and len(self.dated)):
            return False
        is_prose = len(date.split()) > 2 or _FORMAT_HINT.fullmatch(date)
        return bool(is_prose or _cell(cells, self.profile.id))

    def _is_unused(self, cells: list[str], is_below: bool) -> bool:
        """A template's next id, at most with the defaults that its formulas and lists show."""
        described = self.profile.holding(~(Kind.ID | Kind.DATE | Kind.EMPTY))
        if not any(column.filled > 0.9 for column in described):
            return False
        is_untitled = self.profile.title is not None and not _cell(cells, self.profile.title)
        is_alone = sum(map(bool, cells)) == 1
        return is_alone or (is_below and is_untitled and not self._is_graded(cells))

    def _as_a_note(self, cells: list[str], filled: list[str]) -> str | None:
        if self.table.width <= 2:
            is_note = len(filled) == 1 and " " in filled[0] and not re.search(r"\d", filled[0])
            return "a note with no date" if is_note else None
        # A section's title stands where an id would, perhaps with its number of reports.
        is_titled = self.profile.id and cells[0] and not cell_at(cells, self.anchor)
        is_section = len(filled) == 2 and is_titled and not self._is_graded(cells)
        return "a section's title, or a note" if len(filled) == 1 or is_section else None

    def is_example(self, cells: list[str]) -> bool:
        """A row with a real id is a report, whatever it says. No real one is numbered 0."""
        own = _cell(cells, self.profile.id)
        # One word among numbered ids says "example" in some language, unless it says "none yet".
        if own.isalpha() and not (is_blank(own) or is_unset(own) or state_of(own)):
            return sum(n for shape, n in self._id_shapes.items() if "0" not in shape) == 1
        if self._id_shapes[_shape(own)] > _TEMPLATE_ROWS and re.search("[1-9]", own):
            return False
        marked = [column for column, cell in enumerate(cells) if _says_example(cell)]
        # A part may be called Sample, but then other reports are of it too.
        below = (cell_at(row, c) for row in self.profile.sample[_TEMPLATE_ROWS:] for c in marked)
        return bool(marked) and not any(map(_says_example, below))
