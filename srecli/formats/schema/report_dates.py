"""Which of a log's dates says when each report was found, and which when it was fixed."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srecli import wording
from srecli.data.failures import Array
from srecli.errors import InputError
from srecli.formats.advice import Choice, Question, choice
from srecli.formats.schema.series import keeps_rising
from srecli.formats.sources.grid import shown
from srecli.formats.table.cells import are_day_numbers
from srecli.formats.table.column_types import FIGURES, Holds
from srecli.formats.table.dates import may_be_a_calendar, sampled_days
from srecli.formats.table.selection import places_of
from srecli.formats.table.survey import Survey
from srecli.formats.table.swapped_dates import are_all_swapped
from srecli.formats.table.table import Table
from srecli.formats.table.vocabulary import FOUND, columns_of, fields_of, tracker_of
from srecli.formats.trackers import ANY_TRACKER

NO_COLUMN = "none"
# A few reports may lack their date, or have a wrong one, in the right column too.
_NEARLY_ALL = 0.9
# Reports are numbered as they come, while fixes and changes come in any order.
_IN_ORDER = 0.85
_ENOUGH_ROWS = 8
_MOST_COLUMNS = 12
_BEGINNING = re.compile(r"start|begin", re.IGNORECASE)
_SERIAL = re.compile(r"(.*?)(\d{1,15})")
_EXPORT_IT = "Export it again with the date on which each report was created"


@dataclass(frozen=True, eq=False)
class ReportDates:
    table: Table
    survey: Survey

    def found(self, *, is_timed: bool) -> tuple[int, list[str]]:
        """The column, and a warning if only its values spoke for it.

        `is_timed` says that the days are not what the test is measured in.
        """
        survey = self.survey
        if not len(self.table.rows):
            return next(iter(columns_of(survey.names, *FOUND, "date")), 0), []
        if survey.date_column:
            return places_of(survey.names, survey.date_column, "--date-column")[0], []
        column, warnings = self._by_heading(), []
        if column is None:
            column = self._by_values()
            warnings += [
                f"The dates in {self._name(column)} were taken for those on which the failures "
                "were found. If they are not, name the right column with --date-column."
            ] * self._is_headed
        if not is_timed:
            self._require_sense(column)
        return column, warnings

    def _by_heading(self) -> int | None:
        survey = self.survey
        if not self._is_headed and len(survey.dated) == 1:
            return survey.dated[0]
        named = [c for c in columns_of(survey.names, *FOUND) if c in survey.dated]
        for field in "likely found", "date":
            own = [c for c in self._candidates if field in fields_of(survey.names[c])]
            named += own if len(own) == 1 else []
        if full := [column for column in named if survey.is_filled(column, _NEARLY_ALL)]:
            return full[0]
        if named and not any(survey.is_filled(c, _NEARLY_ALL) for c in self._candidates):
            return next(filter(survey.is_filled, named), named[0])
        # Its first cell will then say why it is no date.
        headed = columns_of(survey.names, *FOUND, *["date", "likely found"] * (not survey.dated))
        unread = [c for c in headed if survey.types[c] not in Holds.DATE | Holds.ID]
        return next((c for c in unread if self._is_damaged(c)), None)

    def _is_damaged(self, column: int) -> bool:
        fields, holds = fields_of(self.survey.names[column]), self.survey.types[column]
        has_digits = any(re.search(r"\d", cell) for cell in self.survey.cells(column))
        return has_digits and bool(fields & {*FOUND, "date"}) and holds not in FIGURES

    def _by_values(self) -> int:
        """The earliest date that every report has, if it runs on as the reports do."""
        full = [c for c in self._candidates if self.survey.is_filled(c, _NEARLY_ALL)]
        first = next((c for c in full if all(self._precedes(c, other) for other in full)), None)
        if first is not None and self._is_own_to_each(first, full):
            is_named = "likely found" in fields_of(self.survey.names[first])
            if is_named or self._runs_in_order(first):
                return first
        raise self._no_creation_date([*full, *self._candidates, *self.survey.dated])

    def _no_creation_date(self, columns: list[int]) -> InputError:
        survey, line = self.survey, self.table.heading_line
        numbers = (c for c, fits in enumerate(survey.fits) if Holds.DATE in fits)
        columns += [
            c for c in numbers if survey.types[c] != Holds.ID and are_day_numbers(survey.cells(c))
        ]
        if columns:
            cause = "no column is known to hold the creation date, on which each failure was found"
            choices = (self._as_found(column) for column in dict.fromkeys(columns))
            return Question(InputError(cause, _EXPORT_IT, line=line), *choices, correcting=True)
        if self.table.grid.pages and len(survey.names) <= 4:
            remedy = (
                "Jira Cloud's search returns only ids unless fields are asked for: add "
                "fields=created,resolutiondate,status,priority,issuetype to the request"
            )
            return InputError("the reply has no creation date, nor any other date", remedy)
        return InputError(
            "this is a list of defects with no creation date, nor any other date or time, so it "
            "cannot show whether failures are thinning out",
            _EXPORT_IT
            if self.table.grid.form != "workbook"
            else "Add the date on which each was found",
            line=line,
        )

    def _as_found(self, column: int) -> Choice:
        name = self.survey.names[column]
        is_doubtful = column in self.survey.dated and column not in self._candidates
        return choice("though its heading says otherwise" * is_doubtful, date_column=name)

    def _require_sense(self, column: int) -> None:
        """One day for all is that of an import or of the export."""
        survey, table = self.survey, self.table
        self._refuse_a_bare_calendar(column)
        days = self._sampled_days(column)
        if len(days) < _ENOUGH_ROWS:
            return
        own = choice("if they are right", date_column=survey.names[column])
        if table.grid.form == "workbook" and are_all_swapped(days):
            cause = (
                f"no date in {table.name(column)} is past the 12th, and they lie months apart: the "
                "spreadsheet seems to have swapped day and month"
            )
            raise Question(table.error(0, cause, "Type them as 2025-03-31"), own, correcting=True)
        if np.unique(days, return_counts=True)[1].max() < _NEARLY_ALL * len(days):
            return
        others = [
            self._as_found(c)
            for c in self._candidates
            if len(set(survey.cells(c))) > 2 and c != column
        ]
        rising = (c for c in survey.holding(FIGURES) if keeps_rising(table.loose_numbers(c)))
        if others := others + [choice(clock=survey.names[c]) for c in rising]:
            cause = f"{table.name(column)} has nearly one date for all, while another column rises"
            raise Question(table.error(0, cause, _EXPORT_IT), *others, own)

    def _refuse_a_bare_calendar(self, column: int) -> None:
        """Reports do not come one a day, week in and week out."""
        survey, days = self.survey, self.survey.cells(column)
        if not self._is_headed or len(set(days)) < len(days) or ":" in "".join(days):
            return
        is_alone = len(survey.names) == 1 and not fields_of(survey.names[0]) & set(FOUND)
        is_bare = not (survey.holding(Holds.STATUS | Holds.SEVERITY) or survey.dated[1:])
        is_bare &= not columns_of(survey.names, "title", "jira_key", *FOUND)
        if is_alone or (is_bare and len(days) >= _ENOUGH_ROWS and may_be_a_calendar(days)):
            error = self.table.error(
                0, "each date stands once, with no count beside it", "Add the counts"
            )
            reports = choice("if each row is one report", date_column=self.survey.names[column])
            raise Question(error, reports, correcting=True)

    def fixed(
        self, found: int, option: str | None, *, has_status: bool
    ) -> tuple[list[int], list[str]]:
        """The columns, and a warning if only their values spoke for one, or for none."""
        survey = self.survey
        if option:
            is_none = option.casefold() == NO_COLUMN or not survey.sample
            return [] if is_none else places_of(survey.names, option, "--fixed-column")[:1], []
        named = [
            c for c in columns_of(survey.names, "fixed") if c != found and self._may_be_fixed(c)
        ]
        if named or not survey.sample:
            return named, []
        others = [
            c for c in survey.dated if c != found and "other date" not in fields_of(survey.names[c])
        ]
        if likely := [c for c in others if "likely fixed" in fields_of(survey.names[c])]:
            return likely, []
        if not others or tracker_of(survey.names) is not ANY_TRACKER:
            return [], []
        return self._fixed_by_values(found, others[:_MOST_COLUMNS], has_status=has_status)

    def _fixed_by_values(
        self, found: int, others: list[int], *, has_status: bool
    ) -> tuple[list[int], list[str]]:
        """A later date that some reports lack is the day of their fix, or as good as it."""
        unnamed = [
            c for c in others if not fields_of(self.survey.names[c]) & {*FOUND, "likely found"}
        ]
        unnamed = [c for c in unnamed if not _BEGINNING.search(self.survey.names[c])]
        later = [
            c for c in unnamed if self._precedes(found, c) and not self.table.each(c, bool).all()
        ]
        if len(later) == 1:
            return later, [
                f"The dates in {self._name(later[0])} were taken for those on which the faults "
                f"were fixed. If they are not, give --fixed-column {NO_COLUMN}."
            ]
        names = wording.some(list(map(self._name, later or unnamed)), 6)
        if later and not has_status:
            raise Question(
                self.table.error(
                    0, f"any of {names} could say when a fault was fixed", "Head that column Fixed"
                ),
                *(choice(fixed_column=self.survey.names[column]) for column in later[:4]),
                choice("if none does", fixed_column=NO_COLUMN),
            )
        unused = (
            f"The dates in {names} were not used. If they say when faults were fixed, name the "
            "column with --fixed-column."
        )
        return [], [unused] * bool(unnamed)

    def _may_be_fixed(self, column: int) -> bool:
        """An empty one means that nothing has been fixed yet."""
        is_empty = not self.survey.cells(column)
        return column in self.survey.dated or (
            is_empty and "outcome" not in fields_of(self.survey.names[column])
        )

    @property
    def _is_headed(self) -> bool:
        return self.table.grid.fields is not None or self.table.heading_line is not None

    @cached_property
    def _candidates(self) -> list[int]:
        """The columns of dates whose headings do not say that they hold other ones."""
        names, others = self.survey.names, {"fixed", "likely fixed", "other date"}
        return [c for c in self.survey.dated if not fields_of(names[c]) & others][:_MOST_COLUMNS]

    def _name(self, column: int) -> str:
        return shown(self.survey.names[column])

    @cached_property
    def _days(self) -> dict[int, Array]:
        """The sample's days in each column of dates. NaT stands for one that is not clear."""
        sample, dated = self.survey.sample, self.survey.dated
        columns = [["".join(row[c : c + 1]) for row in sample] for c in dated]
        return dict(zip(dated, sampled_days(columns, self.table.notation), strict=True))

    def _sampled_days(self, column: int) -> Array:
        days = self._days.get(column, np.array([], "datetime64[D]"))
        return days[~np.isnat(days)]

    def _precedes(self, column: int, other: int) -> bool:
        if column not in self._days:
            return False
        own, others = self._days[column], self._days[other]
        both = ~(np.isnat(own) | np.isnat(others))
        return bool(both.any() and np.mean(own[both] <= others[both]) >= _NEARLY_ALL)

    def _is_own_to_each(self, column: int, others: list[int]) -> bool:
        """The date of a build or a sprint is earlier still, but many reports share it."""
        distinct = [len(np.unique(self._sampled_days(c))) for c in (column, *others)]
        return 3 * distinct[0] > max(distinct)

    def _runs_in_order(self, column: int) -> bool:
        """Whether the dates rise with the reports' numbers; without any, down or up the rows."""
        days, ids = self._days[column], self.survey.id_column
        serials = (
            [_SERIAL.fullmatch(row[ids]) for row in self.survey.sample] if ids is not None else []
        )
        keys = [(match[1], int(match[2])) for match in serials if match]
        if is_numbered := len(keys) == len(days):
            days = days[sorted(range(len(keys)), key=keys.__getitem__)]
        steps = np.diff(days[~np.isnat(days)]).astype(int)
        shares = (
            [np.mean(steps >= 0), np.mean(steps <= 0) * (not is_numbered)] if len(steps) else [1]
        )
        return bool(max(shares) >= _IN_ORDER)
