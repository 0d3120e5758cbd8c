"""From a list of reports to the failure data of each group, on the clock of the calendar."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from srecli import wording
from srecli.data.calendar import DAY
from srecli.data.doubts import IMPORT, STRAY_DATES
from srecli.data.failures import Array, FailureData
from srecli.data.first_day import first_day
from srecli.errors import InputError
from srecli.formats.advice import Question, choice
from srecli.formats.build import odd_dates, remarks, report_rows
from srecli.formats.build.account import Built, origin_of
from srecli.formats.build.kept_reports import KeptReports
from srecli.formats.build.period import Group, Period
from srecli.formats.build.schedule import Schedule, schedule_of
from srecli.formats.build.slots import Events
from srecli.formats.lexicon.lookup import meaning_of
from srecli.formats.table import selection
from srecli.formats.table.cells import mostly
from srecli.formats.table.table import Table
from srecli.formats.table.times_of_day import share_of_day, utc_offset

_FEW_DAYS = 7
_SUMMER_TIME_HOURS = 1.0


def build_by_calendar(
    kept: KeptReports, period: Period, group_by: str | None, *, with_whole: bool
) -> Iterator[tuple[str, Built | InputError]]:
    whole = _Scheduled.of(kept, period)
    table, group_clock = whole.kept.table, kept.counting.group_clock
    if group_by is None:
        yield selection.WHOLE, whole.built(table)
        return
    heading = kept.group_heading(group_by)
    tables = dict(selection.groups(table, heading))
    column = table.heading(selection.columns_named(table, heading, "--group-by")[0])
    is_version = meaning_of(column).suggests("version", "found-in")
    is_own = group_clock == "own" or (group_clock is None and is_version)
    for name, part in tables.items():
        try:
            group = whole.with_hours_of(Group(heading, name, list(tables)))
            if is_own:
                yield name, group.on_its_own_clock(part)
            else:
                yield name, group.built(group.mentioning_late_start(part))
        except InputError as error:
            if not (is_own or period.effort):
                raise
            yield name, error
    if with_whole:
        try:
            yield selection.WHOLE, whole.built(table)
        except InputError as error:
            yield selection.WHOLE, error


@dataclass(frozen=True, eq=False)
class _Scheduled:
    kept: KeptReports
    schedule: Schedule
    period: Period
    zoned_shares: Array | None = None
    """How far through its day each stored row was found, where time zones have moved them."""
    own_start: np.datetime64 | None = None
    """The first day of a group's own clock. Reports before it count on that day."""

    @classmethod
    def of(cls, kept: KeptReports, period: Period) -> "_Scheduled":
        log, counting, shares = kept.log, kept.counting, None
        if counting.kind == "times":
            kept, shares = _in_one_time_zone(kept)
        table = kept.table
        failures = table.without(kept.is_only_a_fault[table.rows], "")
        days = kept.found[failures.rows]
        if kept.period is None or not len(days):
            if not (period.effort or (period.start and period.end)):
                raise InputError(
                    "the log holds no report to count",
                    "If the test ran without a failure, give its period with --start and --end",
                )
            table = table.warned(
                "The log holds no report, so it was read as a test without a failure."
            )
            return cls(replace(kept, table=table), schedule_of(None, None, period), period)
        has_markers = any(fate.used for fate in table.left_out)
        first, last = kept.period if has_markers else (days.min(), days.max())
        schedule = schedule_of(first, last, period)
        if not schedule.holds(days).any() and counting.role is None:
            raise InputError(
                f"the reports run from {days.min()} to {days.max()}, outside the period",
                f"Correct {period.ends_named}. For a test without a failure, export just its days",
            )
        report_rows.refuse_daily_listings(log, failures, days)
        is_end_given = period.end or period.effort or counting.quiet_time or counting.until
        if not (is_end_given or last > days.max()):
            failures = failures.warned(
                f"The test is taken to end with the last report, on {days.max()}. Quiet time "
                "after it counts only if you give --end."
            )
        if period.effort is None:
            failures = remarks.doubting_unused_clock(log, failures, days)
        # A tracker stamps its dates itself, and a slip would leave the fix before the report.
        is_borne_out = np.full(len(days), bool(log.tracker.marks))
        if kept.fixed is not None:
            is_borne_out |= (kept.is_fix_dated & ~np.isnat(kept.fixed))[failures.rows]
        failures = odd_dates.doubting_strays(failures, days, schedule, period, is_borne_out)
        failures = odd_dates.mentioning_far_ends(failures, days, schedule, period)
        if not counting.complete:
            failures, imported = odd_dates.doubting_an_import(
                failures, days, schedule, log.time_of_day.index
            )
            if IMPORT in counting.supposed and imported.any():
                kept = replace(
                    kept, is_only_a_fault=kept.is_only_a_fault | failures.stored(imported)
                )
                schedule = schedule if period.start else schedule.since(days[~imported].min())
        return cls(replace(kept, table=table.with_remarks_of(failures)), schedule, period, shares)

    def with_hours_of(self, group: Group) -> "_Scheduled":
        """The period is that of all the groups, and the hours in it are this one's."""
        if self.period.effort is None:
            return self
        first, last = self.schedule.days[[0, -1]]
        return replace(self, schedule=schedule_of(first, last, replace(self.period, group=group)))

    def _days_in_period(self, table: Table) -> Array:
        days = self.kept.found[table.rows]
        return days[self.schedule.holds(days) & ~self.kept.is_only_a_fault[table.rows]]

    def on_its_own_clock(self, table: Table) -> Built:
        if not len(days := self._days_in_period(table)):
            raise InputError(
                "the group has no report in the test period, so its own clock never starts",
                "Leave it out with --exclude, or use --group-clock shared",
            )
        table, start = table.without_doubt(STRAY_DATES, "--start"), first_day(days)
        if start > days.min():
            place = table.place(int(np.argmax(self.kept.found[table.rows] == days.min())))
            table = table.warned(
                f"{wording.counted(int(np.sum(days < start)), 'report')} long before the rest, the "
                f"first of {days.min()} ({place}), counted on {start}, when the clock starts."
            )
        if self.kept.counting.group_clock is None:
            table = table.warned(
                "Each group's clock starts at its own first report; "
                "--group-clock shared undoes that."
            )
        return replace(self, own_start=start).built(table)

    def mentioning_late_start(self, table: Table) -> Table:
        if self.kept.counting.group_clock or not len(days := self._days_in_period(table)):
            return table
        quiet = self.schedule.test_day(days.min()) / len(self.schedule.tested)
        # At an even rate, so long a wait for the first report would hardly ever happen.
        if quiet < 0.2 or (1 - quiet) ** len(days) > 0.01:
            return table
        return table.warned(
            f"The group's first report is of {days.min()}, and the time before counts as testing "
            "without a failure. If its test began later, use --group-clock own."
        )

    def built(self, table: Table) -> Built:
        kept, counting, schedule = self.kept, self.kept.counting, self.schedule
        table, carried = self._in_period(table)
        table = kept.of_severity(table)
        days, uses, shares = kept.found[table.rows], kept.uses(), None
        if self.own_start is not None:
            schedule, days = schedule.since(self.own_start), np.maximum(days, self.own_start)
        if counting.kind == "times" or schedule.parts_of_a_day(counting.interval) > 1:
            table, shares = self._times_of_day(table)
            uses.setdefault(kept.log.time_of_day.index, "the time of day")
        elif len(schedule.tested) <= _FEW_DAYS and counting.kind is None and self._has_times:
            table = table.warned(
                "The reports were counted by day, which gives only "
                f"{wording.counted(len(schedule.tested), 'figure')}. --kind times uses their "
                "times of day."
            )
        fixed = None if kept.fixed is None else np.maximum(kept.fixed[table.rows], days)
        levels = kept.severities.levels[table.rows] if kept.severities else None
        events = Events(schedule, days, fixed, levels, shares)
        data: FailureData
        if counting.kind == "times":
            data, to_merge = events.as_times(), True
        else:
            data, to_merge = events.as_counts(counting.interval)
        if moved := int(events.moved.sum()):
            table = table.warned(
                f"{wording.counted(moved, 'report')} from days without testing moved to the next "
                "test day, or to the last one."
            )
        rows = np.append(carried, table.rows)
        found = np.append(events.times_at(kept.found[carried]), events.found_times)
        fix_times = found if kept.fixed is None else events.times_at(kept.fixed[rows])
        reports = kept.fault_log(
            rows, found, fix_times, data.total_time, is_latest=not self.period.end
        )
        origin = origin_of(
            table, kept.log.tracker.name, uses, "reports", calendar=schedule.calendar(), moved=moved
        )
        origin = kept.described(origin, reports)
        if found[: len(carried)].max(initial=-1) >= 0:
            # Among the reports, only the failures of this test have a time from 0 up.
            marked = np.append(np.minimum(found[: len(carried)], -1), events.found_times)
            origin = replace(origin, reports=replace(reports, found=marked))
        data = replace(data, origin=origin)
        return Built(data, ("severity",) if to_merge else ("severity", "interval"))

    def _in_period(self, table: Table) -> tuple[Table, Array]:
        """The failures of the period, and the stored rows of other reports that were open in it."""
        kept, (first, last) = self.kept, self.schedule.days[[0, -1]]
        days, is_other = kept.found[table.rows], kept.is_only_a_fault[table.rows]
        is_early, is_late, carried = days < first, days > last, table.rows[:0]
        if kept.fixed is not None and (outside := (is_early | is_other) & ~is_late).any():
            others = kept.of_severity(
                table.without(~outside | (kept.fixed[table.rows] < first), "")
            )
            table, carried = table.with_remarks_of(others), others.rows
            still_open = np.sum((kept.found[carried] < first) & ~(kept.fixed[carried] <= last))
            if still_open and kept.counting.role is None:
                table = table.warned(
                    f"{wording.counted(still_open, 'report')} from before --start had no fix by "
                    "the end: no failures of this test, but open faults."
                )
        later = kept.of_severity(table.without(~is_late | is_other, ""))
        table = odd_dates.doubting_later_reports(table, kept.found[later.rows], last)
        table = table.without(is_other, "of an earlier release, or of none")
        table = table.without(is_early[~is_other], "before --start")
        return table.without(kept.found[table.rows] > last, "after --end"), carried

    @cached_property
    def _has_times(self) -> bool:
        return mostly(self.kept.log.time_of_day.cells, lambda cell: share_of_day(cell) > 0)

    def _times_of_day(self, table: Table) -> tuple[Table, Array]:
        """A spreadsheet drops the time from a midnight, so a few may be missing."""
        whole, column = self.kept.log.table, self.kept.log.time_of_day.index
        if (shares := self.zoned_shares) is None:
            shares = whole.remembered(
                (column, "shares"), lambda: whole.stored(whole.each(column, share_of_day, float))
            )
        timeless = np.isnan(shares := shares[table.rows])
        if len(shares) and not self._has_times:
            spread = choice("to spread each day's reports evenly", as_times=True, kind=None)
            raise Question(
                table.error(int(timeless.argmax()), "the date has no time of day", "Export it"),
                spread if self.kept.counting.kind == "times" else choice(interval="1d"),
            )
        if timeless.any():
            table = table.warned(
                f"{wording.counted(timeless.sum(), 'report')} with no time of day counted at "
                f"midnight ({table.place(int(timeless.argmax()))})."
            )
        return table, np.nan_to_num(shares)


def _in_one_time_zone(kept: KeptReports) -> tuple[KeptReports, Array | None]:
    """With each stored row's share of its day, if the timestamps' offsets from UTC differ.

    The zone is UTC, unless the offsets are one place's in summer and winter: then the commoner.
    """
    table, column = kept.table, kept.log.time_of_day.index
    offsets = table.each(column, utc_offset, float)
    given, counts = np.unique(offsets[~np.isnan(offsets)], return_counts=True)
    if len(given) < 2:
        return kept, None
    common = given[counts.argmax()] if np.ptp(given) <= _SUMMER_TIME_HOURS else 0.0
    shares = table.each(column, share_of_day, float) + np.nan_to_num(common - offsets) / 24
    days = np.floor(np.nan_to_num(shares) + 1e-9)
    zone = f"UTC{common:+g}" if common else "UTC"
    table = table.warned(f"The timestamps are of several time zones, and were all put in {zone}.")
    moved = kept.found + table.stored(days.astype(int)) * DAY
    return replace(kept, table=table, found=moved), table.stored(np.maximum(shares - days, 0))
