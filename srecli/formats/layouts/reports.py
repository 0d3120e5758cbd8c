"""The stage's entry for a log of reports: which columns hold their dates and other fields."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from srecli import wording
from srecli.data.severity_scale import SeverityScale
from srecli.errors import InputError
from srecli.formats.layouts.clocks import with_unit
from srecli.formats.layouts.roles import Reading, ambiguous, unassigned
from srecli.formats.layouts.severities import Severities, severities_in
from srecli.formats.sources.grid import shown
from srecli.formats.tables import headings
from srecli.formats.tables.dates import every_day_in
from srecli.formats.tables.logs import Survey, survey_of
from srecli.formats.tables.pooling import parts_without, require_in_every_part
from srecli.formats.tables.selection import places_of
from srecli.formats.tables.table import Table
from srecli.formats.tables.vocabulary import FOUND, columns_of, fields_of, plain, tracker_of
from srecli.formats.trackers import ANY_TRACKER, Tracker


@dataclass(frozen=True)
class LogOptions:
    date_column: str | None = None
    fixed_column: str | None = None
    clock: str | None = None
    open_status: str | None = None


@dataclass(frozen=True, eq=False)
class Log:
    tracker: Tracker
    table: Table
    found: int
    fixed: tuple[int, ...]
    time_of_day: int | None
    severities: Severities | None
    chose_dates: bool
    """Whether the user named the column of dates, and so chose the calendar as the clock."""
    status: int | None
    open_statuses: frozenset[str] | None
    """Those that --open-status names, as `plain` spells them."""

    @property
    def scale(self) -> SeverityScale | None:
        return self.severities.as_scale if self.severities else None

    def column(self, *fields: str) -> int | None:
        return next(iter(columns_of(self.table.header or (), *fields)), None)


def recognise_log(table: Table, options: LogOptions) -> Log:
    survey = survey_of(table, options.date_column)
    found = _found_column(table, survey, clocked=bool(options.clock))
    if len(table.rows):
        require_in_every_part(table, found)
    fixed = [c for c in _fixed_columns(survey, options.fixed_column) if c != found]
    for column in fixed:
        if lacking := parts_without(table, column):
            table = table.warned(
                f"{lacking[0]} has no {table.name(column)}, so its reports may count as open."
            )
    if not fixed and not fields_of(table.heading(found)):
        table = _mentioning_other_dates(table, survey, found)
    times = [
        column
        for column in columns_of(survey.names, "time of day")
        if column not in survey.dated and any(":" in cell for cell in survey.cells(column))
    ]
    tracker, severities = tracker_of(survey.names), severities_in(table)
    time = next(iter(times), None)
    status = next(iter(columns_of(survey.names, "status", "status category")), None)
    named = _open_statuses(options.open_status, status)
    chose_dates = bool(options.date_column)
    return Log(tracker, table, found, tuple(fixed), time, severities, chose_dates, status, named)


def _open_statuses(option: str | None, column: int | None) -> frozenset[str] | None:
    if option is not None and column is None:
        raise InputError(
            "--open-status was given, but no column holds a status",
            "Export the status too, or leave the option out",
        )
    return None if option is None else frozenset(map(plain, option.split(",")))


def _found_column(table: Table, survey: Survey, *, clocked: bool) -> int:
    names, dated = survey.names, survey.dated
    if not len(table.rows):
        return next(iter(columns_of(names, *FOUND, "date")), 0)
    if survey.date_column:
        return places_of(names, survey.date_column, "--date-column")[0]
    is_headed = table.grid.fields is not None or table.heading_line is not None
    if not is_headed and len(dated) == 1:
        return dated[0]
    named = columns_of(names, *FOUND)
    if known := [column for column in named if column in dated]:
        return next(filter(survey.is_filled, known), known[0])
    if len(generic := [c for c in columns_of(names, "date") if c in dated]) == 1:
        if not clocked:
            _refuse_possible_counts(table, survey, generic[0])
        return generic[0]
    if len(dated) == 1 and any(map(survey.is_numeric, named)):
        _refuse_possible_counts(table, survey, dated[0])
    # Its first cell then says why it is no date.
    if damaged := [c for c in named if any(cell[-1].isdigit() for cell in survey.cells(c))]:
        return damaged[0]
    raise _no_creation_date(table, [shown(names[column]) for column in dated])


def _no_creation_date(table: Table, with_dates: Sequence[str]) -> InputError:
    if not with_dates:
        return InputError(
            "the export has no creation date, nor any other column of dates",
            "Export it again with the date on which each report was created",
            line=table.heading_line,
        )
    return InputError(
        "no column is known to hold the creation date, on which each failure was found",
        f"Export it, or name it with --date-column. Dates are in {wording.some(with_dates, 12)}",
        line=table.heading_line,
    )


def _fixed_columns(survey: Survey, option: str | None) -> list[int]:
    if option:
        return places_of(survey.names, option, "--fixed-column")[:1] if survey.sample else []
    return [
        column
        for column in columns_of(survey.names, "fixed")
        if column in survey.dated
        or not (survey.cells(column) or "outcome" in fields_of(survey.names[column]))
    ]


def _mentioning_other_dates(table: Table, survey: Survey, found: int) -> Table:
    """Where the heading of the dates found is unknown, so may be that of the dates fixed."""
    others = [shown(survey.names[column]) for column in survey.dated if column != found]
    if not others:
        return table
    return table.warned(
        f"The dates in {wording.some(others, 6)} were not used. If they say when faults were "
        "fixed, name the column with --fixed-column, so that open faults count."
    )


def _refuse_possible_counts(table: Table, survey: Survey, date: int) -> None:
    """One row for every date is how a table of counts looks, and seldom a list of reports."""
    days, reports = survey.cells(date), f"--date-column {shown(survey.names[date])}"
    if len(set(days)) < len(days) or tracker_of(survey.names) is not ANY_TRACKER:
        return
    if len(survey.names) == 1 and not any(":" in day for day in days):
        raise table.error(
            0,
            "each date stands once, with no count beside it",
            f"Add the counts, or use {reports} if each row is one report",
        )
    for column, name in enumerate(survey.names):
        known = headings.meaning(name) in ("index", "severity") or plain(name).endswith("id")
        timed = any(":" in cell for cell in survey.cells(column))
        if survey.is_numeric(column) and not known and not timed:
            roles = ["skip"] * len(survey.names)
            for fixes in list(filter(survey.is_numeric, columns_of(survey.names, "fixed")))[:1]:
                roles[fixes] = "corrected"
            roles[date], roles[column] = "date", "failures"
            clock = f", or --clock {shown(name)}" * (headings.unit_of(name) is not None)
            raise table.error(
                0,
                f"each row could be one report, or column {shown(name)} could count failures",
                f"Settle it with {reports}{clock}, or --columns {','.join(roles)}",
            )


def on_its_clock(log: Log, clock: str) -> Reading:
    """--clock names the column that says how far the test had run at each report."""
    table = log.table
    column = places_of(table.header or (), clock, "--clock")[0]
    values = table.numbers(column)
    reading = unassigned(log.tracker.name, table).given(column, "time")
    order = np.lexsort((values, every_day_in(table, log.found)))
    falls = np.diff(values[order], prepend=-np.inf) < 0
    if falls.any() and not headings.is_running_total(table.heading(column)):
        raise ambiguous(
            table,
            f"{table.name(column)} is less than on an earlier day, so it is no running clock",
            f"a correction, or with {reading.option(column, 'gap')} for times between failures",
            row=int(order[falls.argmax()]),
        )
    return with_unit(replace(reading, table=table.sorted_by(values)))
