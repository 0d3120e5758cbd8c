"""The stage's entry for a log: from its reports to the failure data of each group."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from srecli import wording
from srecli.data.failures import Array, FailureData
from srecli.data.faults import FaultLog
from srecli.errors import InputError
from srecli.formats.advice import Question, choice
from srecli.formats.build import screening
from srecli.formats.build.account import origin_of
from srecli.formats.build.figures import Assembled
from srecli.formats.build.fixes import Fixes, fault_log
from srecli.formats.build.period import Group, Period
from srecli.formats.build.report_fields import (
    check_severity,
    dated,
    group_heading,
    of_severity,
    uses_of,
)
from srecli.formats.build.schedule import Schedule, schedule_of
from srecli.formats.build.slots import Events
from srecli.formats.build.strays import (
    doubting_later_reports,
    doubting_strays,
    mentioning_far_ends,
    mentioning_planned_hours,
)
from srecli.formats.build.time_zones import on_one_clock
from srecli.formats.schema.reports import Log
from srecli.formats.table import selection
from srecli.formats.table.table import Table
from srecli.formats.table.times_of_day import share_of_day
from srecli.formats.table.vocabulary import fields_of
from srecli.options import Duration

_FEW_DAYS = 7


@dataclass(frozen=True)
class Counting:
    kind: str | None = None
    interval: Duration | None = None
    severity: str | None = None
    group_clock: str | None = None
    quiet_time: Duration | None = None


def assemble_log(
    log: Log,
    filters: selection.Filters,
    period: Period,
    counting: Counting,
    group_by: str | None,
    *,
    with_whole: bool,
) -> Iterator[tuple[str, Assembled | InputError]]:
    reports = _Reports.of(log, filters, period, counting)
    if group_by is None:
        yield selection.WHOLE, reports.assembled(reports.table, grouped=False, own=False)
        return
    heading, own = group_heading(log, group_by), counting.group_clock == "own"
    if counting.group_clock is None and len(reports.table.rows):
        column = selection.places_of(log.table.header or (), heading, "--group-by")[0]
        own = "version" in fields_of(log.table.heading(column))
    tables = dict(selection.groups(reports.table, heading))
    for name, table in tables.items():
        try:
            its = reports.with_hours_of(Group(heading, name, list(tables)))
            yield name, its.assembled(table, grouped=True, own=own)
        except InputError as error:
            if not (own or period.effort):
                raise
            yield name, error
    if with_whole:
        try:
            yield selection.WHOLE, reports.assembled(reports.table, grouped=False, own=False)
        except InputError as error:
            yield selection.WHOLE, error


@dataclass(frozen=True, eq=False)
class _Reports:
    """The reports that the filters keep. The arrays have a value for each stored row."""

    log: Log
    table: Table
    found: Array
    fixes: Fixes | None
    schedule: Schedule
    period: Period
    counting: Counting
    shares: Array | None = None
    """How far through its day each was found, where their time zones moved them."""

    @classmethod
    def of(
        cls, log: Log, filters: selection.Filters, period: Period, counting: Counting
    ) -> "_Reports":
        table, found, fixes = dated(log, filters)
        shares = None
        if counting.kind == "times":
            table, found, shares = on_one_clock(table, found, log.time_column)
        days = found[table.rows]
        if not len(days):
            table, schedule = _without_reports(table, period)
            return cls(log, table, found, fixes, schedule, period, counting)
        schedule = schedule_of(days.min(), days.max(), period)
        if not schedule.holds(days).any():
            raise InputError(
                f"the reports run from {days.min()} to {days.max()}, outside the period",
                f"Correct {period.ends_named}. For a test without a failure, export just its days",
            )
        screening.refuse_snapshots(log, table, days)
        table = table.warned(*screening.remarks(log, table))
        if period.end is None and period.effort is None and counting.quiet_time is None:
            table = table.warned(
                f"The test is taken to end with the last report, on {days.max()}. Quiet time "
                "after it counts only if you give --end."
            )
        if period.effort is None:
            table = screening.doubting_unused_clock(log, table, days)
        table = doubting_strays(table, days, schedule, early=not period.start, late=not period.end)
        table = mentioning_far_ends(table, days, schedule, period)
        table = mentioning_planned_hours(table, days, schedule, period)
        table = check_severity(log, table, counting.severity)
        return cls(log, table, found, fixes, schedule, period, counting, shares)

    def with_hours_of(self, group: Group) -> "_Reports":
        """The period is that of all the groups, and the hours in it are this one's."""
        if self.period.effort is None:
            return self
        first, last = self.schedule.days[[0, -1]]
        return replace(self, schedule=schedule_of(first, last, replace(self.period, group=group)))

    def assembled(self, table: Table, *, grouped: bool, own: bool) -> Assembled:
        log, counting, schedule = self.log, self.counting, self.schedule
        table, earlier = self._in_period(table)
        if own:
            table, schedule = self._own_clock(table)
        elif grouped and counting.group_clock is None:
            table = self._mentioning_late_start(table)
        table = of_severity(log, table, counting.severity)
        exact = counting.kind == "times"
        timed = exact or schedule.parts_of_a_day(counting.interval) > 1
        shares = None
        if timed:
            table, shares = self._times_of_day(table)
        elif len(schedule.tested) <= _FEW_DAYS and counting.kind is None and self._has_times:
            table = table.warned(
                "The reports were counted by day, which gives only "
                f"{wording.counted(len(schedule.tested), 'figure')}. --kind times uses their "
                "times of day."
            )
        fixed = None if self.fixes is None else self.fixes.days[table.rows]
        levels = None if log.severities is None else log.severities.levels[table.rows]
        events = Events(schedule, self.found[table.rows], fixed, levels, shares)
        data: FailureData
        data, to_merge = (events.as_times(), True) if exact else events.as_counts(counting.interval)
        if moved := int(events.moved.sum()):
            table = table.warned(
                f"{wording.counted(moved, 'report')} from days without testing moved to the next "
                "test day, or to the last one."
            )
        uses, notes = uses_of(log, timed=timed)
        origin = origin_of(
            table, log.tracker.name, uses, calendar=schedule.calendar(), moved=moved, notes=notes
        )
        reports = self._faults(events, table.rows, earlier)
        faults = reports if self.fixes else None
        origin = replace(origin, reports=reports, faults=faults, severity_scale=log.scale)
        data = replace(data, origin=origin)
        return Assembled(data, ("severity",) if to_merge else ("severity", "interval"))

    def _in_period(self, table: Table) -> tuple[Table, Array]:
        """The reports of the period, and the stored rows of earlier ones that were open in it."""
        first, last = self.schedule.days[[0, -1]]
        early, earlier = self.found[table.rows] < first, table.rows[:0]
        if self.fixes is not None and early.any():
            carried = table.without(~early | (self.fixes.days[table.rows] < first), "")
            carried = of_severity(self.log, carried, self.counting.severity)
            table = replace(table, warnings=carried.warnings, doubts=carried.doubts)
            earlier = carried.rows
            if still_open := int(np.sum(~(self.fixes.days[earlier] <= last))):
                table = table.warned(
                    f"{wording.counted(still_open, 'report')} from before --start had no fix by "
                    "the end: no failures of this test, but open faults."
                )
        table = table.without(early, "before --start")
        late = self.found[table.rows] > last
        counted = of_severity(self.log, table.without(~late, ""), self.counting.severity)
        table = doubting_later_reports(table, self.found[counted.rows], last)
        return table.without(late, "after --end"), earlier

    def _faults(self, events: Events, rows: Array, earlier: Array) -> FaultLog:
        if self.fixes is None:
            none = self.found[earlier]
            found = replace(events, fixed=self.found[rows]).fault_times(none, none)[0]
            return fault_log(self.log, rows, self.found, (found, np.full(len(rows), np.inf)), None)
        times = events.fault_times(self.found[earlier], self.fixes.days[earlier])
        rows = np.append(earlier, rows)
        found, fixed = times[0], np.where(self.fixes.dated[rows], times[1], times[0])
        faults = fault_log(self.log, rows, self.found, (found, fixed), self.fixes)
        end = float(events.schedule.lengths.sum())
        return faults if self.log.fixed else replace(faults, statuses_at=end)

    def _own_clock(self, table: Table) -> tuple[Table, Schedule]:
        if not len(days := self.found[table.rows]):
            raise InputError(
                "the group has no report in the test period, so its own clock never starts",
                "Leave it out with --exclude, or use --group-clock shared",
            )
        schedule = self.schedule.since(days.min())
        if days.min() > self.schedule.days[0] and not self.period.start:
            table = doubting_strays(table, days, schedule, early=True, late=False)
        note = (
            "Each group's clock starts at its own first report; --group-clock shared undoes that."
        )
        return table.warned(*[note] * (self.counting.group_clock is None)), schedule

    def _mentioning_late_start(self, table: Table) -> Table:
        if not len(days := self.found[table.rows]):
            return table
        quiet = self.schedule.test_day(days.min()) / len(self.schedule.tested)
        # At an even rate, so long a wait for the first report would hardly ever happen.
        if quiet < 0.2 or (1 - quiet) ** len(days) > 0.01:
            return table
        return table.warned(
            f"The group's first report is of {days.min()}, and the time before counts as testing "
            "without a failure. If its test began later, use --group-clock own."
        )

    @cached_property
    def _has_times(self) -> bool:
        return self.table.mostly(self.log.time_column, lambda cell: share_of_day(cell) > 0)

    @cached_property
    def _shares(self) -> Array:
        if self.shares is not None:
            return self.shares
        return self.table.stored(self.table.each(self.log.time_column, share_of_day, float))

    def _times_of_day(self, table: Table) -> tuple[Table, Array]:
        """A spreadsheet drops the time from a midnight, so a few may be missing."""
        timeless = np.isnan(shares := self._shares[table.rows])
        if len(shares) and not self._has_times:
            spread = choice("to spread each day's reports evenly", as_times=True, kind=None)
            raise Question(
                table.error(int(timeless.argmax()), "the date has no time of day", "Export it"),
                spread if self.counting.kind == "times" else choice(interval="1d"),
            )
        if timeless.any():
            table = table.warned(
                f"{wording.counted(timeless.sum(), 'report')} with no time of day counted at "
                f"midnight ({table.place(int(timeless.argmax()))})."
            )
        return table, np.nan_to_num(shares)


def _without_reports(table: Table, period: Period) -> tuple[Table, Schedule]:
    if not (period.effort or (period.start and period.end)):
        raise InputError(
            "the log holds no report to count",
            "If the test ran without a failure, give its period with --start and --end",
        )
    warning = "The log holds no report, so it was read as a test without a failure."
    return table.warned(warning), schedule_of(None, None, period)
