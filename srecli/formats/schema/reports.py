"""The stage's entry for a log of reports: which columns hold their dates and other fields."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from srecli.data.severity_scale import SeverityScale
from srecli.errors import InputError
from srecli.formats.advice import Question, choice
from srecli.formats.schema import fleets
from srecli.formats.schema.clocks import with_unit
from srecli.formats.schema.report_dates import ReportDates
from srecli.formats.schema.roles import Reading, unassigned
from srecli.formats.schema.severities import Severities, severities_in
from srecli.formats.table import headings
from srecli.formats.table.column_types import FIGURES, Holds
from srecli.formats.table.dates import every_day_in
from srecli.formats.table.pooling import parts_without, require_in_every_part
from srecli.formats.table.selection import places_of
from srecli.formats.table.survey import Survey
from srecli.formats.table.table import Table
from srecli.formats.table.vocabulary import columns_of, plain, tracker_of
from srecli.formats.trackers import Tracker


@dataclass(frozen=True)
class LogOptions:
    date_column: str | None = None
    fixed_column: str | None = None
    severity_column: str | None = None
    severity: str | None = None
    clock: str | None = None
    fleet: str | None = None
    kind: str | None = None
    open_status: str | None = None
    accept: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Log:
    tracker: Tracker
    table: Table
    survey: Survey
    found: int
    fixed: tuple[int, ...]
    time_of_day: int | None
    severities: Severities | None
    status: int | None
    options: LogOptions

    @property
    def open_statuses(self) -> frozenset[str] | None:
        """Those that --open-status names, as `plain` spells them."""
        named = self.options.open_status
        return None if named is None else frozenset(map(plain, named.split(",")))

    @property
    def scale(self) -> SeverityScale | None:
        return self.severities.as_scale(self.options.severity) if self.severities else None

    @property
    def time_column(self) -> int:
        """The column that has each report's time of day, if any has."""
        return self.found if self.time_of_day is None else self.time_of_day

    def column(self, *fields: str) -> int | None:
        return next(iter(columns_of(self.table.header or (), *fields)), None)


def recognise_log(table: Table, options: LogOptions) -> Log:
    survey = Survey.of(table, options.date_column)
    dates, status = ReportDates(table, survey), survey.status_column
    found, warnings = dates.found(
        is_timed=bool(options.clock or options.fleet or options.kind == "times")
    )
    if len(table.rows):
        require_in_every_part(table, found)
    fixed, more = dates.fixed(found, options.fixed_column, has_status=status is not None)
    table = table.warned(*warnings, *more)
    for column in fixed:
        if lacking := parts_without(table, column):
            table = table.warned(
                f"{lacking[0]} has no {table.name(column)}, so its reports may count as open."
            )
    if options.open_status is not None and status is None:
        raise InputError(
            "--open-status was given, but no column holds a status",
            "Export the status too, or leave the option out",
        )
    severities = severities_in(table, survey, options.severity_column)
    fixes, time = tuple(c for c in fixed if c != found), _time_of_day(survey)
    return Log(
        tracker_of(survey.names), table, survey, found, fixes, time, severities, status, options
    )


def _time_of_day(survey: Survey) -> int | None:
    times = survey.holding(Holds.TIME_OF_DAY)
    named = [c for c in columns_of(survey.names, "time of day") if c in times]
    unknown = [c for c in times if len(times) == 1 and headings.meaning(survey.names[c]) is None]
    return next(iter(named + unknown), None)


def on_its_clock(log: Log) -> Reading:
    """A column says how far the test, or with --fleet the report's unit, had run at each report."""
    table, column = log.table, _clock_column(log)
    reading = unassigned(log.tracker.name, table).given(column, "time")
    if log.options.fleet is not None:
        units = places_of(log.survey.names, log.options.fleet, "--fleet")[0]
        return with_unit(fleets.of_fleet(reading, units))
    values = table.numbers(column)
    order = np.lexsort((values, every_day_in(table, log.found)))
    falls = np.diff(values[order], prepend=-np.inf) < 0
    if falls.any() and not headings.is_running_total(table.heading(column)):
        cause = f"{table.name(column)} is less than on an earlier day, so it is no running clock"
        units_of = fleets.units_with_own_clocks(table, column, every_day_in(table, log.found))
        raise Question(
            table.error(int(order[falls.argmax()]), cause, "Correct it"),
            *(choice("if each unit has its own", fleet=table.heading(c)) for c in units_of),
            reading.choice(column, "gap", "for times between failures"),
            correcting=True,
        )
    return with_unit(replace(reading, table=table.sorted_by(values)))


def _clock_column(log: Log) -> int:
    survey = log.survey
    if log.options.clock is not None:
        return places_of(survey.names, log.options.clock, "--clock")[0]
    numeric = [c for c in survey.holding(FIGURES) if survey.names[c] != log.options.fleet]
    named = [column for column in numeric if headings.names_a_clock(survey.names[column])]
    if len(named or numeric) == 1:
        return (named or numeric)[0]
    error = InputError(
        "--fleet needs each unit's running time, and no one column is known to hold it",
        "Add a column of it, headed hours",
        line=log.table.heading_line,
    )
    raise Question(error, *(choice(clock=survey.names[column]) for column in named or numeric))
