"""What each column holds. Its values say what it may be, and its heading chooses among those."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Flag, auto
from functools import cached_property

import numpy as np

from srecli.data.failures import Array
from srecli.formats.lexicon import lookup
from srecli.formats.lexicon.lookup import CLOCKS, FAILURE_DATA, FOUND, Meaning, meaning_of
from srecli.formats.lexicon.severities import is_severity
from srecli.formats.schema.series import (
    LARGEST_USUAL_COUNT,
    MANY,
    adds_up,
    are_serial,
    is_numbering,
)
from srecli.formats.sources.grid import cell_at, shown
from srecli.formats.sources.packed import HEADING_LINES
from srecli.formats.table import cells as cell_types
from srecli.formats.table.cells import are_day_numbers, is_figure, mostly, whole_numbers
from srecli.formats.table.selection import columns_named
from srecli.formats.table.table import Table
from srecli.formats.table.times_of_day import is_time_of_day

# DEF-12, #7, S_3 or PAY-API-0042; or a hash or a UUID.
_CODE = re.compile(
    r"[^\W\d]{0,20}(?:[-_/.#: ]{1,2}[^\W\d]{1,20}){0,3}[-_/.#: ]{0,2}\d[-_./\d]{0,20}\w?"
)
_HASH = re.compile(r"(?=.*\d)[0-9a-f][-0-9a-f]{6,63}", re.IGNORECASE)
_HIGHEST_SEVERITY, _MOST_WORDS = 9, 30
# Names of parts and people are shorter than this, and one-line summaries are longer.
_SENTENCE_WORDS, _SENTENCE_LETTERS = 3, 25
_LONGEST_DAY_NUMBER = 7
_SURELY_NUMBERED = 6
_MOST_CANDIDATES = 50


class Kind(Flag):
    EMPTY = auto()
    DATE = auto()
    """With or without a time of day."""
    TIME_OF_DAY = auto()
    ID = auto()
    COUNT = auto()
    MEASURE = auto()
    """Any other number, or a duration."""
    SEVERITY = auto()
    STATUS = auto()
    TYPE = auto()
    """Bug, feature or task."""
    CATEGORY = auto()
    """Any other few words that repeat: a part, a person, a unit on test."""
    TEXT = auto()


FIGURES = Kind.COUNT | Kind.MEASURE
_KNOWN_WORDS: dict[Kind, Callable[[str], object]] = {
    Kind.SEVERITY: is_severity,
    Kind.STATUS: lookup.state_of,
    Kind.TYPE: lookup.report_type,
}


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    heading: str
    cells: Sequence[str]
    """A sample of those that are not empty."""
    filled: float
    """Their share of the sample's rows."""
    fits: Kind
    """All that the cells may be."""
    kind: Kind
    """The one of those that the heading speaks for, or else the likeliest."""

    @property
    def meaning(self) -> Meaning:
        return meaning_of(self.heading)

    @property
    def name(self) -> str:
        return shown(self.heading) if self.heading else f"column {self.index + 1}"

    @property
    def is_numeric(self) -> bool:
        return bool(self.fits & FIGURES) and self.kind != Kind.DATE

    @property
    def is_unique(self) -> bool:
        return len(set(self.cells)) == len(self.cells)


@dataclass(frozen=True, eq=False)
class Profile:
    table: Table
    sample: Sequence[Sequence[str]]
    columns: Sequence[Column]

    @classmethod
    def of(cls, table: Table) -> "Profile":
        """From both ends and the middle: an export's newest reports are unlike its oldest."""
        rows, size = np.sort(table.rows), HEADING_LINES // 2
        if len(rows) > 3 * size:
            rows = np.concatenate([rows[:size], rows[len(rows) // 2 :][:size], rows[-size:]])
        return cls(table, *table.remembered((rows.tobytes(),), lambda: _sampled(table, rows)))

    def holding(self, kinds: Kind) -> list[Column]:
        return [column for column in self.columns if column.kind in kinds]

    def named(self, heading: str, option: str) -> Column:
        """The column that the user gave to an option."""
        return self.columns[columns_named(self.table, heading, option)[0]]

    def headed(self, *fields: str, or_suggested: bool = False) -> list[Column]:
        """The columns whose headings name these fields, in the order of the fields."""
        says = Meaning.suggests if or_suggested else Meaning.names
        return list(dict.fromkeys(c for f in fields for c in self.columns if says(c.meaning, f)))

    @cached_property
    def dates(self) -> list[Column]:
        return self.holding(Kind.DATE)

    @cached_property
    def date(self) -> Column | None:
        """The column of dates that the most rows have, and of those the likeliest."""

        def likelihood(column: Column) -> tuple[bool, float, bool]:
            is_other = column.meaning.suggests("updated", "other-date")
            return not is_other, column.filled, column.meaning.names(*FOUND)

        return max(self.dates, key=likelihood, default=None)

    @cached_property
    def id(self) -> Column | None:
        """The one that people see, where a tracker has a number for its own use too."""
        ids = self.holding(Kind.ID)
        keys = [c for c in self.headed("jira-key", "key") if c.cells and c.kind != Kind.DATE]
        named = sorted(set(ids).intersection(self.headed("id")), key=_is_internal)
        return next(iter(keys + named + ids), None)

    @cached_property
    def title(self) -> Column | None:
        """Free text that nearly every row has, as a report has its summary."""
        texts = [c for c in self.holding(Kind.TEXT) if c.filled > 0.3 and Kind.ID not in c.fits]
        named = [column for column in texts if column.meaning.names("title")]
        return next(iter(named + [column for column in texts if column.filled > 0.8]), None)

    def values(self, column: Column) -> Array:
        """The numbers of every row, without any that is damaged."""
        return self.table.readable_numbers(column.index)

    @cached_property
    def quantities(self) -> dict[Column, str | None]:
        """For each column of numbers that no option has taken, what its heading makes of it."""
        free = [column for column in self.columns if column.index not in self.table.selecting]
        found = {c: c.meaning.quantity for c in free if c.is_numeric or _is_damaged(c)}
        named = set(found.values())
        for column, quantity in list(found.items())[:_MOST_CANDIDATES]:
            found[column] = self._borne_out(column, quantity, named)
        return found

    def _borne_out(
        self, column: Column, quantity: str | None, named: set[str | None]
    ) -> str | None:
        """The values overrule a heading that they do not fit."""
        if column.kind == Kind.TIME_OF_DAY and self.dates and quantity != "gap":
            return "other"
        if quantity == "period" and "build" in column.meaning.terms:
            # Build 1.10 is a name, and no number.
            return quantity if Kind.COUNT in column.fits else "label"
        if quantity == "failure-number" and Kind.ID not in column.fits:
            return "index" if np.all(np.diff(self.values(column)) >= 0) else "failures"
        if quantity == "cumulative" and column.meaning.suggests("elapsed"):
            clocks = (own for own in self.columns if own.meaning.quantity in ("clock", "length"))
            is_time = Kind.COUNT not in column.fits or bool(named & {"gap", "failure-number"})
            is_time = is_time or any(adds_up(self.values(c), self.values(column)) for c in clocks)
            return "elapsed" if is_time else quantity
        if quantity == "failures" and Kind.ID in column.fits:
            numbers = whole_numbers(column.cells)
            is_long = len(numbers) >= _SURELY_NUMBERED and len(self.columns) > 1
            is_serial = column.kind == Kind.ID and are_serial(sorted(numbers))
            if (is_long and is_numbering(np.array(numbers))) or (is_serial and self.dates):
                return quantity if "failures" in column.meaning.terms else "failure-number"
        has_only_unknowns = None in named and named.isdisjoint(("failures", "cumulative", "gap"))
        if quantity in CLOCKS and has_only_unknowns and is_numbering(self.values(column)):
            return "period" if lookup.unit_of(column.heading) else "index"
        return quantity

    def measuring(self, *quantities: str | None) -> list[Column]:
        """In the order of the quantities. None stands for numbers of which nothing is known."""
        return [c for wanted in quantities for c, own in self.quantities.items() if own == wanted]

    def first(self, *quantities: str | None) -> Column | None:
        return next(iter(self.measuring(*quantities)), None)

    @cached_property
    def possible_counts(self) -> list[Column]:
        """Whole numbers under an unknown heading. A constant says nothing, unless it is 0."""
        counts = [c for c in self.measuring(None)[:_MOST_CANDIDATES] if c.kind == Kind.COUNT]
        is_turned = self.table.across is not None
        return [c for c in counts if is_turned or len({*c.cells}) > 1 or c.cells[0] == "0"]


def _is_internal(column: Column) -> tuple[bool, int]:
    return "id" in column.meaning.terms and "number" not in column.meaning.terms, column.index


def _is_damaged(column: Column) -> bool:
    """Whether it should hold the failures, so that its first bad cell is to be named."""
    has_figures = not column.cells or any(map(is_figure, column.cells))
    return column.meaning.names(*FAILURE_DATA) and has_figures and column.kind != Kind.DATE


def _sampled(table: Table, rows: Array) -> tuple[list[list[str]], list[Column]]:
    sample = [list(map(str.strip, row)) for row in table.store.rows(rows)]
    columns = []
    for index in range(table.width):
        cells = [cell for row in sample if (cell := cell_at(row, index))]
        fits = _what_fits([cell for cell in cells if not lookup.is_blank(cell)])
        heading, filled = table.heading(index), len(cells) / max(len(sample), 1)
        columns.append(Column(index, heading, cells, filled, fits, _kind(heading, cells, fits)))
    numbers = [c for c in columns if Kind.DATE in c.fits and c.is_numeric][:_MOST_CANDIDATES]
    for column in [own for own in numbers if _are_dates_beside(own, columns)]:
        columns[column.index] = replace(column, kind=Kind.DATE)
    return sample, columns


def _what_fits(cells: Sequence[str]) -> Kind:
    if not cells:
        return Kind.EMPTY
    if mostly(cells, cell_types.looks_like_date):
        return Kind.DATE
    if mostly(cells, is_time_of_day):
        return Kind.TIME_OF_DAY | (Kind.MEASURE if mostly(cells, is_figure) else Kind(0))
    return _fitting_numbers(cells) if mostly(cells, is_figure) else _fitting_words(cells)


def _fitting_numbers(cells: Sequence[str]) -> Kind:
    fits, figures = Kind.MEASURE, list(filter(is_figure, cells))
    if mostly(cells, cell_types.may_be_day_number):
        fits |= Kind.DATE
    if len(numbers := whole_numbers(figures)) == len(figures):
        fits |= Kind.COUNT
        if max(numbers) <= _HIGHEST_SEVERITY:
            fits |= Kind.SEVERITY
        if len(set(numbers)) >= 0.9 * len(numbers):
            fits |= Kind.ID
    return fits


def _fitting_words(cells: Sequence[str]) -> Kind:
    distinct, fits = list(dict.fromkeys(cells)), Kind.TEXT
    for kind, test in _KNOWN_WORDS.items() if len(distinct) <= _MOST_WORDS else ():
        if mostly(cells, set(filter(test, distinct)).__contains__):
            fits |= kind
    if mostly(distinct, lambda c: len(c.split()) >= _SENTENCE_WORDS or len(c) > _SENTENCE_LETTERS):
        return fits | (Kind.ID if mostly(distinct, _HASH.fullmatch) else Kind(0))
    if len(distinct) < len(cells) and len(distinct) <= 0.7 * len(cells):
        fits |= Kind.CATEGORY
    if mostly(distinct, lambda cell: _CODE.fullmatch(cell[:70]) or _HASH.fullmatch(cell)):
        fits |= Kind.ID
    return fits


def _kind(heading: str, cells: Sequence[str], fits: Kind) -> Kind:
    meaning = meaning_of(heading)
    if Kind.DATE in fits and (fits == Kind.DATE or _are_dates(meaning, cells)):
        return Kind.DATE
    if Kind.TIME_OF_DAY in fits:
        is_length = meaning.is_running_total or meaning.quantity in ("gap", "length")
        is_measure = Kind.MEASURE in fits and (is_length or lookup.unit_of(heading))
        return Kind.MEASURE if is_measure else Kind.TIME_OF_DAY
    if Kind.ID in fits and _are_ids(meaning, cells, fits):
        return Kind.ID
    if meaning.names("severity", "priority") and fits & (Kind.SEVERITY | Kind.TEXT):
        return Kind.SEVERITY
    by_heading = {"status": Kind.STATUS, "title": Kind.TEXT, "type": Kind.TYPE}
    by_heading |= dict.fromkeys(("labels", "list"), Kind.CATEGORY)
    if Kind.TEXT in fits and (field := next(filter(meaning.names, by_heading), None)):
        return by_heading[field]
    ruled_out = Kind.DATE | Kind.ID
    if meaning.is_known and not meaning.suggests("other"):
        # S1 under Sprint is no severity.
        ruled_out |= Kind.SEVERITY | Kind.STATUS | Kind.TYPE
    likeliest = (kind for kind in Kind if kind in fits and kind not in ruled_out)
    return next(likeliest, Kind.EMPTY)


def _are_dates(meaning: Meaning, cells: Sequence[str]) -> bool:
    """Whether numbers that may be dates are. Found and Fixed head a week's counts as well."""
    if meaning.quantity in CLOCKS:
        return cell_types.are_unix_times(cells) or "date" in meaning.terms
    if meaning.names("id", "failures"):
        return False
    if meaning.quantity is None and meaning.names(*FOUND, "fixed", "date"):
        return True
    return meaning.suggests(*FOUND, "fixed", "date", "updated") and are_day_numbers(cells)


def _are_dates_beside(column: Column, columns: list[Column]) -> bool:
    """Where the heading does not say that numbers are dates, the other columns may."""
    meaning, others = column.meaning, [own for own in columns if own is not column]
    if meaning.names("id") or not are_day_numbers(column.cells):
        return False
    if meaning.quantity:
        of_a_report = "id", "key", "type", "title", "status", "priority", "resolution"
        return meaning.names(*FOUND) and any(own.meaning.names(*of_a_report) for own in others)
    # Beside dates that are written out, such numbers are ids.
    if any(own.fits == Kind.DATE for own in others):
        return False
    # An id may have five digits too, but it never repeats. Nor does the date of a daily count.
    kinds = {own.kind for own in others if own.filled > 0.8}
    is_no_id = Kind.ID not in column.fits or Kind.ID in kinds
    is_described = kinds & {Kind.TEXT, Kind.STATUS, Kind.SEVERITY}
    is_calendar = column.kind == Kind.ID and Kind.COUNT in kinds and not is_described
    return len(column.cells[0].split(".")[0]) > _LONGEST_DAY_NUMBER or is_no_id or is_calendar


def _are_ids(meaning: Meaning, cells: Sequence[str], fits: Kind) -> bool:
    is_named = meaning.names("id", "key", "jira-key", "coded-id", "index", "failure-number")
    if Kind.COUNT not in fits:
        is_label = meaning.suggests("period", "version")
        return is_named or not (is_label or fits & (Kind.CATEGORY | Kind.SEVERITY))
    numbers = whole_numbers(cells)
    if meaning.names("failures") and meaning.terms in ({"failure"}, {"failure", "number"}):
        # Bug heads a count as often as a bug's number, and a few small counts may all differ.
        is_unlike_counts = numbers == sorted(numbers) or min(numbers) >= LARGEST_USUAL_COUNT
        is_unique = len(set(cells)) == len(cells)
        return is_unique and (is_unlike_counts or len(cells) >= MANY or are_serial(numbers))
    return is_named or (meaning.quantity in (None, "other") and are_serial(numbers))
