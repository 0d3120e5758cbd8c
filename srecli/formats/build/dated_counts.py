"""Counts by date: one row for each day, week or month."""

from dataclasses import replace

import numpy as np

from srecli import wording
from srecli.data.calendar import DAY, Calendar
from srecli.data.cuts import map_series
from srecli.data.failures import Array, FailureCounts
from srecli.errors import InputError
from srecli.formats.advice import Choice, Question, choice
from srecli.formats.build.counts import build_counts, row_lengths, with_stated_backlog
from srecli.formats.build.odd_dates import doubting_later_reports, doubting_strays
from srecli.formats.build.period import Period
from srecli.formats.build.schedule import Schedule, ends_of, schedule_of
from srecli.formats.lexicon.lookup import meaning_of
from srecli.formats.schema.reading import Reading
from srecli.formats.table.dates import every_day_in
from srecli.options import Duration

_MONTH = (28, 31)
_WORKING_WEEK = "1111100"


def dated_counts(
    reading: Reading, options: Period, interval: Duration | None
) -> tuple[Reading, FailureCounts, bool]:
    """The counts with their calendar, and whether they are already merged into --interval."""
    column = reading.roles.index("date")
    days = every_day_in(reading.table, column)
    reading, rows = build_counts(reading)
    spans = _spans(days)
    if "end" in meaning_of(reading.table.heading(column)).terms:
        days = days - (spans - 1) * DAY
    if reading.has("length", "end", "to"):
        counts = _on_their_own_clock(reading, rows, days, spans, options)
        return *with_stated_backlog(reading, counts, np.cumsum(row_lengths(reading))), False
    if (repeats := len(days) - len(np.unique(days))) and not reading.has("cumulative"):
        reading = reading.warned(f"{repeats} of the rows repeat a date; their counts were added.")
    reading, schedule = _schedule(reading, days, spans, options)
    table = reading.table
    if options.skipped_days == "quiet" and spans.max() < _MONTH[0]:
        table = doubting_strays(table, days, schedule, options)
    inside = schedule.holds(days) & schedule.holds(days + (spans - 1) * DAY)
    late = (days + (spans - 1) * DAY > schedule.days[-1]) & (rows.counts > 0)
    table = doubting_later_reports(table, days[late], schedule.days[-1], rows.counts[late].sum())
    reading = replace(reading, table=table.without(~inside, "outside --start and --end", warn=True))
    day = schedule.test_day(days[inside])
    of_day = schedule.intervals(interval) if spans.max() == 1 else None
    merged = of_day is not None
    if of_day is None:
        of_day = _rows_as_intervals(schedule, day, int(spans.max()))
    late = schedule.days[schedule.tested][day] >= (days + spans * DAY)[inside]
    if moved := float(rows.counts[inside] @ late):
        reading = reading.warned(
            f"{wording.counted(moved, 'failure')} from days without testing moved to the next "
            "test day."
        )
    lengths = np.bincount(of_day, schedule.lengths[schedule.tested])
    counts = map_series(
        rows,
        lambda series: np.bincount(of_day[day], series[inside], len(lengths)),
        lengths=lengths,
        fraction=rows.fraction if len(lengths) == rows.rows else None,
    )
    origin = replace(counts.origin, calendar=schedule.calendar())
    counts = replace(counts, unit=schedule.unit, origin=origin)
    return *with_stated_backlog(reading, counts, counts.ends[of_day[day]]), merged


def _spans(days: Array) -> Array:
    """The days that each row covers."""
    steps = np.diff(np.unique(days)).astype(int)
    months = days.astype("datetime64[M]")
    if len(steps) and steps.min() >= _MONTH[0] and steps.min() <= _MONTH[1] and np.ptp(steps):
        return (
            (months + np.timedelta64(1, "M")).astype(days.dtype) - months.astype(days.dtype)
        ).astype(int)
    step = np.gcd.reduce(steps) if len(steps) else 1
    return np.full(len(days), step if step in steps and (step % 7 == 0 or len(steps) > 2) else 1)


def _schedule(
    reading: Reading, days: Array, spans: Array, options: Period
) -> tuple[Reading, Schedule]:
    """A day that no row covers is never taken for a quiet one without the user's word."""
    ends = days + (spans - 1) * DAY
    start, end = ends_of(options)
    whole = (days >= (start or days[0])) & (ends <= (end or ends[-1]))
    if not whole.any():
        raise InputError(
            f"the rows run from {days[0]} to {ends[-1]}, outside the test period",
            f"Correct {options.ends_named}",
        )
    if spans.max() > 1:
        options = replace(
            options,
            start=str(days[whole][0] if start is None or start > days[0] else start),
            end=str(ends[whole][-1] if end is None or end < ends[-1] else end),
        )
    schedule = schedule_of(days[0], ends[-1], options)
    row = np.searchsorted(days, schedule.days, "right") - 1
    # Month ends fall on different days, so a month's row may stop a little short of the next.
    slack = 3 if spans.min() >= _MONTH[0] else 0
    skipped = (row >= 0) & (schedule.days > ends[row] + slack * DAY) & (schedule.days < days[-1])
    skipped &= schedule.lengths > 0
    if not skipped.any() or options.skipped_days == "quiet":
        return reading, schedule
    weekends = not np.is_busday(schedule.days[skipped]).any() and np.is_busday(days).all()
    if weekends and not (options.workdays or options.effort or options.skipped_days):
        reading = reading.warned("No row falls on a weekend, so weekends count as no test time.")
        return reading, schedule_of(days[0], ends[-1], replace(options, workdays="mon-fri"))
    if options.skipped_days is None:
        after = int(row[skipped][0]) + 1
        cause = (
            f"no row covers {schedule.days[skipped][0]}, before this one of {days[after]}: was it "
            "a day without failures, or without testing"
        )
        raise Question(
            reading.table.error(after, cause, "Add its row"),
            *(choice(skipped_days=how) for how in ("quiet", "untested")),
        )
    weekmask = _WORKING_WEEK if np.is_busday(days).all() and spans.max() == 1 else schedule.weekmask
    return reading, replace(schedule, lengths=schedule.lengths * ~skipped, weekmask=weekmask)


def _rows_as_intervals(schedule: Schedule, firsts: Array, span: int) -> Array:
    """The interval of each test day: a row's own, or a quiet one as long as a row."""
    places = np.arange(len(schedule.tested))
    row = np.searchsorted(firsts, places, "right") - 1
    since = schedule.tested - np.where(row >= 0, schedule.tested[firsts[row]], 0)
    return np.unique((row + 1) * len(schedule.days) + since // span, return_inverse=True)[1]


def _on_their_own_clock(
    reading: Reading, rows: FailureCounts, days: Array, spans: Array, options: Period
) -> FailureCounts:
    """Rows that state their test time need no schedule, only a pace for the days to come."""
    if options.given:
        cause = "the file gives each row's test time, so the calendar options do not apply"
        in_days = reading.without("length", "end", "from", "to")
        raise Question(
            InputError(cause, "Leave them out"),
            Choice(dict.fromkeys(option.lstrip("-") for option in options.given)),
            replace(in_days, when="to count in days").choice,
        )
    clock = np.cumsum(row_lengths(reading))
    ends = days + (spans - 1) * DAY
    pace = rows.total_time / ((ends[-1] - days[0]).astype(int) + 1)
    calendar = Calendar(days[0].item(), ends, clock, ends[-1].item(), pace)
    return replace(rows, origin=replace(rows.origin, calendar=calendar))
