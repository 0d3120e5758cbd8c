"""Counts by date: one row for each day, week or month."""

from dataclasses import replace

import numpy as np

from srecli import wording
from srecli.data.calendar import Calendar
from srecli.data.cuts import map_series
from srecli.data.failures import Array, FailureCounts
from srecli.errors import InputError
from srecli.formats import headings
from srecli.formats.assemble import assemble_counts
from srecli.formats.dated.dates import Dates, parse_dates, require_dates
from srecli.formats.dated.schedule import Schedule, period, schedule_of
from srecli.formats.reading import Reading
from srecli.options import DataOptions

_MONTH = (28, 31)
_WORKING_WEEK = "1111100"


def dated_counts(reading: Reading, options: DataOptions) -> tuple[FailureCounts, DataOptions]:
    """The counts with their calendar, and the options that are still to be applied."""
    table, column = reading.table, reading.roles.index("date")
    dates = Dates(table.cells(column), [row.line for row in table.rows], table.name(column))
    (days,) = parse_dates([dates], options)
    require_dates(dates, days)
    order = np.argsort(days, kind="stable")
    reading.table, days = table.with_rows(order), days[order]
    reading.doubt()
    rows = assemble_counts(reading)
    spans = _spans(days)
    if "ending" in headings.words(table.name(column)):
        days = days - (spans - 1)
    if {"length", "end"} & set(reading.roles):
        return _on_their_own_clock(reading, rows, days, spans, options), options
    if (repeats := len(days) - len(np.unique(days))) and "cumulative" not in reading.roles:
        reading.warnings.append(f"{repeats} of the rows repeat a date; their counts were added.")
    schedule = _schedule(reading, days, spans, options)
    inside = schedule.holds(days) & schedule.holds(days + (spans - 1))
    if not inside.all():
        outside = wording.counted(int(np.sum(~inside)), "row")
        reading.warnings.append(f"{outside} outside --start and --end left out.")
    day = schedule.test_day(days[inside])
    of_day = schedule.intervals(options.interval) if spans.max() == 1 else None
    options = options if of_day is None else replace(options, interval=None)
    if of_day is None:
        of_day = _rows_as_intervals(schedule, day, int(spans.max()))
    late = schedule.days[schedule.tested][day] >= (days + spans)[inside]
    if moved := float(rows.counts[inside] @ late):
        reading.warnings.append(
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
    return replace(counts, unit=schedule.unit, origin=origin), options


def _spans(days: Array) -> Array:
    """The days that each row covers."""
    steps = np.diff(np.unique(days)).astype(int)
    months = days.astype("datetime64[M]")
    if len(steps) and steps.min() >= _MONTH[0] and steps.min() <= _MONTH[1] and np.ptp(steps):
        return ((months + 1).astype(days.dtype) - months.astype(days.dtype)).astype(int)
    step = np.gcd.reduce(steps) if len(steps) else 1
    return np.full(len(days), step if step in steps and (step % 7 == 0 or len(steps) > 2) else 1)


def _schedule(reading: Reading, days: Array, spans: Array, options: DataOptions) -> Schedule:
    """A day that no row covers is never taken for a quiet one without the user's word."""
    ends = days + (spans - 1)
    start, end = period(options)
    whole = (days >= (start or days[0])) & (ends <= (end or ends[-1]))
    if not whole.any():
        raise InputError(
            f"the rows run from {days[0]} to {ends[-1]}, outside the test period",
            "Correct --start or --end",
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
    skipped = (row >= 0) & (schedule.days > ends[row] + slack) & (schedule.days < days[-1])
    skipped &= schedule.lengths > 0
    if not skipped.any() or options.skipped_days == "quiet":
        return schedule
    weekends = not np.is_busday(schedule.days[skipped]).any() and np.is_busday(days).all()
    if weekends and not (options.workdays or options.effort or options.skipped_days):
        reading.warnings.append("No row falls on a weekend, so weekends count as no test time.")
        return schedule_of(days[0], ends[-1], replace(options, workdays="mon-fri"))
    if options.skipped_days is None:
        raise InputError(
            f"no row covers {schedule.days[skipped][0]}: was it a day without failures, or "
            "without testing",
            "Settle it with --skipped-days quiet, or --skipped-days untested",
            line=reading.table.rows[row[skipped][0] + 1].line,
        )
    weekmask = _WORKING_WEEK if np.is_busday(days).all() and spans.max() == 1 else schedule.weekmask
    return replace(schedule, lengths=schedule.lengths * ~skipped, weekmask=weekmask)


def _rows_as_intervals(schedule: Schedule, firsts: Array, span: int) -> Array:
    """The interval of each test day: a row's own, or a quiet one as long as a row."""
    places = np.arange(len(schedule.tested))
    row = np.searchsorted(firsts, places, "right") - 1
    since = schedule.tested - np.where(row >= 0, schedule.tested[firsts[row]], 0)
    return np.unique((row + 1) * len(schedule.days) + since // span, return_inverse=True)[1]


def _on_their_own_clock(
    reading: Reading, rows: FailureCounts, days: Array, spans: Array, options: DataOptions
) -> FailureCounts:
    """Rows that state their test time need no schedule, only a pace for the days to come."""
    given = options.start, options.end, options.workdays, options.holidays, options.effort
    if any(value is not None for value in given):
        raise InputError(
            "the file gives each row's test time, so the calendar options do not apply",
            "Cut it with --after and --until, or mark that column skip in --columns",
        )
    column = reading.column("length")
    clock = reading.table.numbers(reading.roles.index("end") if column is None else column)
    clock = clock if column is None else np.cumsum(clock)
    ends = days + (spans - 1)
    pace = rows.total_time / ((ends[-1] - days[0]).astype(int) + 1)
    calendar = Calendar(days[0].item(), ends, clock, ends[-1].item(), pace)
    return replace(rows, origin=replace(rows.origin, calendar=calendar))
