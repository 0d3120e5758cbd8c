"""From a tracker's export, one row a report, to the few columns that counting needs."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from srecli import wording
from srecli.errors import InputError
from srecli.formats import headings
from srecli.formats.dated.severities import severity_column
from srecli.formats.dated.survey import Survey
from srecli.formats.grid import MAX_LINES, Row
from srecli.formats.numbers import looks_like_date
from srecli.formats.selection import Column, Selection
from srecli.formats.table import shown
from srecli.options import DataOptions

_KINDS = ("issue type", "work item type", "type", "issuetype", "tracker", "labels")
_OUTCOMES = ("resolution", "reason", "state reason")
_NO_FAILURE = re.compile(r"duplicate|invalid|not a bug|notabug|as designed|worksforme", re.I)
_IDS = ("issue key", "bug id", "number", "id", "key")
_NOT_SOFTWARE = re.compile(r"[HP][-_ ]?[0-9]")


@dataclass
class Reports:
    """The cells of every report, whether or not a filter left it out."""

    lines: list[int] = field(default_factory=list)
    found: list[str] = field(default_factory=list)
    fixed: list[list[str]] = field(default_factory=list)
    severities: list[str] = field(default_factory=list)
    groups: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    """The reports that the filters kept, in each group."""
    rows: int = 0
    left_out: Counter[str] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Columns:
    found: int
    fixed: list[int]
    severity: int | None

    @classmethod
    def of(cls, survey: Survey, options: DataOptions) -> "Columns":
        found = survey.found_column(options.date_column)
        fixed = [place for place in survey.fixed_columns(options.fixed_column) if place != found]
        return cls(found, fixed, severity_column(survey.names))


def collect(rows: Iterable[Row], survey: Survey, columns: Columns, chosen: Selection) -> Reports:
    names, width = survey.names, len(survey.names)
    reports = Reports(fixed=[[] for _ in columns.fixed], left_out=chosen.left_out)
    watch = _Watch(survey, chosen)
    coded = _place(names, ("problem report identification", "problem report id"))
    for row in rows:
        cells = row.cells
        if not cells:
            continue
        if len(cells) > width:
            raise InputError(
                f"the row has {len(cells)} values where the table has {width}",
                "Put quotation marks around text that holds a separator",
                line=row.line,
            )
        reports.rows += 1
        if reports.rows > MAX_LINES:
            raise InputError(
                f"the export is over the limit of {MAX_LINES:,} rows",
                "Export a part at a time, or give counts by --interval in place of reports",
            )
        cells = cells + [""] * (width - len(cells))
        found = cells[columns.found]
        if (not found[:1].isdigit() or row.is_comment) and (
            other := _no_report(row, survey, found)
        ):
            reports.left_out[other] += 1
            continue
        if coded is not None and _NOT_SOFTWARE.match(cells[coded]) and not chosen.mentions(coded):
            reports.left_out["coded H or P, so not software"] += 1
            continue
        if groups := chosen.groups_of(cells):
            watch.note(cells)
        for group in groups:
            reports.groups[group].append(len(reports.lines))
        reports.lines.append(row.line)
        reports.found.append(found)
        reports.severities.append("" if columns.severity is None else cells[columns.severity])
        for values, place in zip(reports.fixed, columns.fixed, strict=True):
            values.append(cells[place])
    filtered = {rule.text for rule in chosen.filters}
    reports.warnings = chosen.finish(len(reports.groups)) + watch.warnings()
    reports.warnings += [
        f"{wording.counted(count, 'row')} left out: {why}."
        for why, count in reports.left_out.items()
        if why not in filtered
    ]
    return reports


def _no_report(row: Row, survey: Survey, found: str) -> str | None:
    """What the row is, if it is no report."""
    if looks_like_date(found):
        return None
    if row.is_comment:
        return "a comment"
    if row.cells == survey.names:
        return "a repeat of the heading"
    filled = [cell for cell in row.cells if cell]
    is_note = len(filled) == 1 and len(survey.names) > 2 and " " in filled[0]
    is_total = len(filled) <= 2 and headings.words(filled[0]).startswith(("total", "count", "sum"))
    return "a note or total with no date" if is_note or is_total else None


def _place(names: list[str], known: tuple[str, ...]) -> int | None:
    words = list(map(headings.words, names))
    return next((words.index(name) for name in known if name in words), None)


class _Watch:
    """Looks out for rows that are counted, but are probably no failures."""

    def __init__(self, survey: Survey, chosen: Selection) -> None:
        self.names = survey.names
        self.kind, self.outcome, self.id = (
            None if place is None or chosen.mentions(place) else place
            for place in (_place(survey.names, known) for known in (_KINDS, _OUTCOMES, _IDS))
        )
        places = self.kind, self.outcome, self.id
        self.seen: dict[int, Counter[str]] = {p: Counter() for p in places if p is not None}

    def note(self, cells: list[str]) -> None:
        for place, values in self.seen.items():
            values[cells[place]] += 1

    def warnings(self) -> list[str]:
        warnings = []
        if self.kind is not None:
            column = Column(self.names, self.names[self.kind], "--where")
            kinds = sorted({v for cell in self.seen[self.kind] for v in column.values((cell,))})
            if len({kind.casefold() for kind in kinds}) > 1:
                warnings.append(
                    f"Every report was counted, whatever its {shown(column.name)} "
                    f"({wording.some(kinds, 8)}). Keep the failures with --where."
                )
        if self.outcome is not None:
            doubtful = {v: n for v, n in self.seen[self.outcome].items() if _NO_FAILURE.search(v)}
            if doubtful:
                option = shown(f"{self.names[self.outcome]}={','.join(sorted(doubtful))}")
                count = wording.counted(sum(doubtful.values()), "report")
                warnings.append(f"--exclude {option} would leave out {count} that found no fault.")
        if self.id is not None:
            repeated = [value for value, n in self.seen[self.id].items() if value and n > 1]
            if repeated:
                warnings.append(
                    f"{shown(self.names[self.id])} repeats ({wording.some(repeated, 5)}), and "
                    "every row was counted. Were two exports joined?"
                )
        return warnings
