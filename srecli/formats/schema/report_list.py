"""A list of reports once it is resolved: the column of each of their fields."""

from dataclasses import dataclass, replace

import numpy as np

from srecli import wording
from srecli.data.guesses import Answer, Guess
from srecli.errors import InputError
from srecli.formats.advice import Question, choice
from srecli.formats.lexicon.entries import Tracker
from srecli.formats.lexicon.lookup import CLOCKS, FOUND
from srecli.formats.schema import fleet
from srecli.formats.schema.clocks import with_unit
from srecli.formats.schema.profile import FIGURES, Column, Kind, Profile
from srecli.formats.schema.reading import Reading, SchemaOptions, unassigned
from srecli.formats.schema.report_dates import NO_COLUMN, fixed_dates
from srecli.formats.schema.reports import ReportReading, tracker_in
from srecli.formats.schema.statuses import StatusColumns, require_named_statuses, status_columns
from srecli.formats.table.dates import every_day_in
from srecli.formats.table.pooling import parts_without, require_in_every_part
from srecli.formats.table.selection import columns_named
from srecli.formats.table.table import Table


@dataclass(frozen=True, eq=False)
class ReportList:
    table: Table
    profile: Profile
    tracker: Tracker
    options: SchemaOptions
    found: Column
    fixed: tuple[Column, ...]
    status: StatusColumns
    id: Column | None
    version: Column | None
    """That of the version in which each was found. Only --release needs it."""

    @classmethod
    def of(cls, reading: ReportReading, options: SchemaOptions) -> "ReportList":
        profile, table, found = reading.profile, reading.table, reading.found
        tracker, status = tracker_in(profile), status_columns(profile, options)
        if len(table.rows):
            require_in_every_part(table, found.index)
        require_named_statuses(table, status, options)
        if not (options.date_column or found.meaning.names(*FOUND, "date")) and table.heading_line:
            table = _guessing_the_dates(table, found, reading.is_known)
        table, fixed = _with_fixed(table, reading, status, options, bool(tracker.marks))
        ids = filter(None, (profile.id, *profile.headed("id")))
        shared_id = next((own for own in ids if not parts_without(table, own.index)), None)
        version = _version(profile, options) if options.release and len(table.rows) else None
        return cls(table, profile, tracker, options, found, fixed, status, shared_id, version)

    @property
    def is_fix_known(self) -> bool:
        return bool(self.options.fixed_column) or all(c.meaning.names("fixed") for c in self.fixed)

    @property
    def time_of_day(self) -> Column:
        """The column that has each report's time of day, if any has."""
        times = self.profile.holding(Kind.TIME_OF_DAY)
        named = [column for column in times if column.meaning.names("time-of-day")]
        unknown = [column for column in times if not times[1:] and not column.meaning.quantity]
        return next(iter(named + unknown), self.found)

    def on_its_clock(self, table: Table) -> Reading:
        """A column says how far the test, or with --fleet the unit, had run at each report."""
        column = self._clock()
        reading = replace(unassigned(table).given(column.index, "time"), layout=self.tracker.name)
        if self.options.fleet is not None:
            units = columns_named(table, self.options.fleet, "--fleet")[0]
            return with_unit(fleet.of_fleet(reading, units))
        values, days = table.numbers(column.index), every_day_in(table, self.found.index)
        order = np.lexsort((values, days))
        falls = np.diff(values[order], prepend=-np.inf) < 0
        if falls.any() and not column.meaning.is_running_total:
            cause = (
                f"column {column.name} is less than on an earlier day, so it is no running clock"
            )
            units_of = fleet.units_with_own_clocks(table, column.index, days)
            raise Question(
                table.error(int(order[falls.argmax()]), cause, "Correct it"),
                *(choice("if each unit has its own", fleet=own.heading) for own, _ in units_of),
                reading.given(column.index, "gap", "for times between failures").choice,
                correcting=True,
            )
        return with_unit(replace(reading, table=table.sorted_by(values)))

    def _clock(self) -> Column:
        profile, options = self.profile, self.options
        if options.clock is not None:
            return profile.named(options.clock, "--clock")
        numeric = [c for c in profile.holding(FIGURES) if c.heading != options.fleet]
        timed = [c for c in numeric if c.meaning.quantity in (*CLOCKS, "length", "usage")]
        named = timed or numeric
        if len(named) != 1:
            choices = (choice(clock=column.heading) for column in named)
            raise Question(fleet.no_running_time(self.table), *choices)
        return named[0]


def _guessing_the_dates(table: Table, found: Column, is_suggested: bool) -> Table:
    answer = Answer("yes", {"date_column": found.heading})
    question = f"Does {found.name} hold the dates on which the failures were found?"
    table = table.guessing(Guess(question, tuple(found.cells[:4]), (answer,)))
    warning = (
        f"The dates in {found.name} were taken for those on which the failures were found. If they "
        "are not, name the right column with --date-column."
    )
    return table if is_suggested else table.warned(warning)


def _with_fixed(
    table: Table,
    reading: ReportReading,
    status: StatusColumns,
    options: SchemaOptions,
    is_tracked: bool,
) -> tuple[Table, tuple[Column, ...]]:
    profile, named = reading.profile, options.fixed_column
    if not named:
        fixed, unused = fixed_dates(
            profile, reading.found, has_status=bool(status.used), is_tracked=is_tracked
        )
    elif named.casefold() == NO_COLUMN or not len(table.rows):
        fixed, unused = [], []
    else:
        fixed, unused = [profile.named(named, "--fixed-column")], []
    if unused:
        table = table.warned(
            f"The dates in {wording.some([column.name for column in unused], 6)} were not used. If "
            "they say when faults were fixed, name the column with --fixed-column."
        )
    for column in fixed:
        if lacking := parts_without(table, column.index):
            table = table.warned(
                f"{lacking[0]} has no column {column.name}, so its reports may count as open."
            )
    return table, tuple(column for column in fixed if column is not reading.found)


def _version(profile: Profile, options: SchemaOptions) -> Column:
    """A fix version, a milestone or a sprint is not where a report was found."""
    if options.version_column is not None:
        return profile.named(options.version_column, "--version-column")
    named = {c.heading: c for c in reversed(profile.headed("found-in")) if c.cells}
    if len(named) == 1:
        return named.popitem()[1]
    others = {c.heading: c for c in profile.headed("version", or_suggested=True) if c.cells}
    error = InputError(
        "--release needs the version in which each report was found, and no one column is known "
        "to hold it",
        "Export that version too",
        line=profile.table.heading_line,
    )
    raise Question(error, *(choice(version_column=name) for name in named or others))
