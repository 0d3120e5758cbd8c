"""Whether a file's rows carry dates, and in which columns. It needs no pandas."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import dropwhile

from srecli.errors import InputError
from srecli.formats import headings
from srecli.formats.grid import HEADING_LINES, Row
from srecli.formats.numbers import is_number, looks_like_date
from srecli.formats.selection import Column
from srecli.formats.table import shown
from srecli.options import DataOptions

_WHEN = r"(?: ?(?:date|time|timestamp|ts|at|on|utc))*"


def _about(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?:system |date |date of )?(?:{words}){_WHEN}")


# In order of preference.
_FOUND = (
    re.compile(rf"(?:failure|occurrence)(?: date| datetime){_WHEN}|date of (?:failure|occurrence)"),
    _about("found|detected|detection|discovered|discovery|occurred"),
    _about("created|creation|create|opened|open|reported|report|submitted|raised|logged|erstellt"),
)
_FIXED = _about(
    "(?:cf )?(?:last )?resolved|resolution|closed|close|fixed|fix|corrected|correction|completed"
    "|erledigt"
)
_GENERIC = re.compile(r"(?:test )?(?:date|datum|day|timestamp|datetime|date time|time|when)")
_TOOLS = {
    "issue key": "jira",
    "issue type": "jira",
    "bug id": "bugzilla",
    "opendate": "bugzilla",
    "work item type": "azure-devops",
    "created at": "github",
    "failure date": "ieee-1633",
}
_DAY_NUMBER = re.compile(r"[2-7][0-9]{4}(?:[.,][0-9]+)?|(?:19|20)[0-9]{6}|1[0-9]{9}(?:[0-9]{3})?")


@dataclass(frozen=True)
class Survey:
    """The top of a table with dates in it."""

    header: Row | None
    names: list[str]
    sample: list[Row]
    dated: list[int]
    whole_lines: bool

    def rows_of(self, rows: Iterable[Row]) -> Iterator[Row]:
        """The file's rows from the first report on."""
        reports = dropwhile(lambda row: row.line < self.sample[0].line, rows)
        return map(_as_one_cell, reports) if self.whole_lines else reports

    def cells(self, column: int) -> list[str]:
        return [row.cells[column] for row in self.sample if any(row.cells[column : column + 1])]

    def is_numeric(self, column: int) -> bool:
        cells = self.cells(column)
        return column not in self.dated and 2 * sum(map(is_number, cells)) > len(cells)

    @property
    def layout(self) -> str:
        known = (_TOOLS.get(headings.words(name)) for name in self.names)
        return next(filter(None, known), "tracker")

    @property
    def holds_figures(self) -> bool:
        """Whether the rows are counts or gaps that have a date, and not one report each."""
        if self.header is None:
            return len(self.names) == 2 and self.is_numeric(1)
        return any(map(self._is_figure, range(len(self.names))))

    def _is_figure(self, column: int) -> bool:
        name, cells = self.names[column], self.cells(column)
        if headings.meaning(name) not in ("failures", "cumulative", "gap", "time"):
            return False
        if headings.names_one_failure(name):
            return self.is_numeric(column) and len(set(cells)) < len(cells)
        if self.layout != "tracker" or self._named(*_FOUND):
            return self.is_numeric(column) and headings.names_one_column(name)
        return self.is_numeric(column) or (not cells and headings.names_one_column(name))

    def found_column(self, option: str | None) -> int:
        if option:
            return Column(self.names, option, "--date-column").places[0]
        if self.header is None and len(self.dated) == 1:
            return self.dated[0]
        for pattern in _FOUND:
            if named := self._named(pattern):
                return named[0]
        generic = self._named(_GENERIC)
        if len(generic) != 1:
            choices = " or ".join(shown(self.names[column]) for column in self.dated)
            raise InputError(
                "no column is known to hold the date on which each failure was found",
                f"Export the creation date, or use --date-column if {choices} is that date",
                line=self.header and self.header.line,
            )
        self._refuse_possible_counts(generic[0])
        return generic[0]

    def fixed_columns(self, option: str | None) -> list[int]:
        if option:
            return Column(self.names, option, "--fixed-column").places[:1]
        return [
            column
            for column, name in enumerate(self.names)
            if _FIXED.fullmatch(_plain(name))
            and (column in self.dated or not (self.cells(column) or _plain(name) == "resolution"))
        ]

    def _named(self, *patterns: re.Pattern[str]) -> list[int]:
        names = {column: _plain(self.names[column]) for column in self.dated}
        return [c for c in names if any(pattern.fullmatch(names[c]) for pattern in patterns)]

    def _refuse_possible_counts(self, date: int) -> None:
        """One row for every date is how a table of counts looks, and seldom a list of reports."""
        days, reports = self.cells(date), f"--date-column {shown(self.names[date])}"
        if len(set(days)) < len(days):
            return
        if len(self.names) == 1:
            raise InputError(
                "each date stands once, with no count beside it",
                f"Add the counts, or use {reports} if each row is one report",
                line=self.sample[0].line,
            )
        for column, name in enumerate(self.names):
            known = headings.meaning(name) in ("index", "severity") or _plain(name).endswith("id")
            if self.is_numeric(column) and not known:
                roles = ["skip"] * len(self.names)
                roles[date], roles[column] = "date", "failures"
                raise InputError(
                    f"each row could be one report, or column {shown(name)} could count failures",
                    f"Settle it with {reports}, or --columns {','.join(roles)}",
                    line=self.sample[0].line,
                )


def _plain(name: str) -> str:
    return headings.words(re.sub(r"\([^()]*\)", " ", name[:200]))


def survey(top: Sequence[Row], options: DataOptions, delimiter: str | None) -> Survey | None:
    """The first table that has a column of dates, if the top of the file holds one."""
    rows = [row for row in top if row.cells]
    # With nothing but a date on each line, the blanks in it separate no columns.
    whole_lines = delimiter is None and 2 * sum(map(_is_one_date, rows)) > len(rows)
    rows = list(map(_as_one_cell, rows)) if whole_lines else rows
    for index, row in enumerate(rows[:HEADING_LINES]):
        header = _header(rows[max(index - 2, 0) : index], row)
        names = header.cells if header else []
        sample = rows[index : index + HEADING_LINES]
        if row.is_comment or not any(_dated(sample[:1], names, c, options) for c in _places(row)):
            continue
        if header is None:
            names = [f"column {place + 1}" for place in _places(row)]
        dated = [column for column in range(len(names)) if _dated(sample, names, column, options)]
        # A title such as "Exported,2025-06-08" has a date that no column follows up.
        if any(_fills(sample, column) for column in dated):
            return (
                Survey(header, names, sample, dated, whole_lines) if header or index < 3 else None
            )
    return None


def _header(above: list[Row], first: Row) -> Row | None:
    """The line above the first row, or the one above a line of units."""
    wordy = [
        row
        for row in above[::-1]
        if 2 * len(row.cells) > len(first.cells)
        and not any(is_number(cell) or looks_like_date(cell) for cell in row.cells)
    ]
    patterns = *_FOUND, _GENERIC
    naming = [
        row for row in wordy if any(p.fullmatch(_plain(c)) for p in patterns for c in row.cells)
    ]
    return next(iter(naming[-1:] or wordy), None)


def _is_one_date(row: Row) -> bool:
    line = row.text.strip()
    return looks_like_date(line) and not (
        is_number(row.cells[-1]) and looks_like_date(line[: -len(row.cells[-1])])
    )


def _as_one_cell(row: Row) -> Row:
    return row._replace(cells=[row.text.strip().strip('"')] if row.cells else [])


def _places(row: Row) -> range:
    return range(len(row.cells))


def _dated(rows: list[Row], names: list[str], column: int, options: DataOptions) -> bool:
    """Whether most of the column's cells are dates. Under a date's heading, so are day numbers."""
    cells = [row.cells[column] for row in rows if any(row.cells[column : column + 1])]
    name = _plain(names[column]) if column < len(names) else ""
    headed = name in ("date", _plain(options.date_column or "-") or "date") or any(
        pattern.fullmatch(name) and name not in ("found", "detected", "fixed", "corrected")
        for pattern in (*_FOUND, _FIXED)
    )
    dates = sum(looks_like_date(c) or bool(headed and _DAY_NUMBER.fullmatch(c)) for c in cells)
    return 2 * dates > len(cells)


def _fills(rows: list[Row], column: int) -> bool:
    return 2 * sum(any(row.cells[column : column + 1]) for row in rows) > len(rows)
