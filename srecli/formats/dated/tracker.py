"""Counting a tracker's reports in the intervals of the test period."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from srecli import wording
from srecli.data.cuts import parse_severities
from srecli.data.failures import MAX_ROWS, Account, Array, FailureCounts, Origin
from srecli.errors import InputError
from srecli.formats.dated import severities
from srecli.formats.dated.dates import Dates, parse_dates, require_dates, shares_of_day
from srecli.formats.dated.reports import Columns, Reports, collect
from srecli.formats.dated.schedule import Schedule, schedule_of
from srecli.formats.dated.survey import Survey
from srecli.formats.grid import Row
from srecli.formats.selection import Selection
from srecli.formats.table import shown
from srecli.options import DataOptions

_LONG_SILENCE = 180


def count_reports(
    rows: Iterable[Row], survey: Survey, options: DataOptions, group_by: str | None
) -> tuple[dict[str, FailureCounts], DataOptions]:
    """The counts of each group over one period, and the options that are still to be applied."""
    columns = Columns.of(survey, options)
    reports = collect(rows, survey, columns, Selection(survey.names, options, group_by))
    if not reports.groups:
        raise InputError("the export holds no report to count", "Export at least one")
    kept = np.zeros(len(reports.lines), dtype=bool)
    for members in reports.groups.values():
        kept[members] = True
    found, fixed = _dates(reports, survey, columns, kept, options)
    schedule = schedule_of(found[kept].min(), found[kept].max(), options)
    if not schedule.holds(found[kept]).any():
        raise InputError(
            f"the reports run from {found[kept].min()} to {found[kept].max()}, outside the period",
            "Correct --start or --end",
        )
    levels, scale = _levels(reports, survey, columns, options)
    notes = [f"Dates found: {shown(survey.names[columns.found])}."]
    notes += [f"Dates fixed: {shown(survey.names[place])}." for place in columns.fixed] + scale
    warnings = reports.warnings + _period_warnings(reports, found, kept, options)
    origin = Origin(layout=survey.layout, warnings=tuple(warnings), calendar=schedule.calendar())
    counter = _Counter(reports, schedule, found, fixed, levels, kept, options)
    groups = {
        name: counter.counts(np.array(members), origin, notes)
        for name, members in reports.groups.items()
    }
    interval = options.interval if counter.slots.left_to_merge else None
    return groups, replace(options, severity=None, interval=interval)


def _dates(
    reports: Reports, survey: Survey, columns: Columns, kept: Array, options: DataOptions
) -> tuple[Array, Array | None]:
    """When each report was found, and first resolved."""
    places, cells = (columns.found, *columns.fixed), (reports.found, *reports.fixed)
    dates = [
        Dates(column, reports.lines, f"column {shown(survey.names[place])}")
        for place, column in zip(places, cells, strict=True)
    ]
    found, *fixed = parse_dates(dates, options)
    require_dates(dates[0], found, kept)
    for column, days in zip(dates[1:], fixed, strict=True):
        # Trackers mark an open report with nothing, a dash, or the year 1.
        written = np.array([bool(cell.strip("-")) and cell[:4] != "0001" for cell in column.cells])
        require_dates(column, days, kept & written)
    return found, np.maximum(np.fmin.reduce(fixed), found) if fixed else None


def _levels(
    reports: Reports, survey: Survey, columns: Columns, options: DataOptions
) -> tuple[Array | None, list[str]]:
    known = severities.levels_of(set(reports.severities))
    if columns.severity is None or not any(known.values()):
        if options.severity is not None:
            raise InputError(
                "--severity was given, but no column holds severities that srecli knows",
                "Choose reports by any column with --where, as in --where Impact=High",
            )
        return None, []
    scale = [f"{level} {value}" for level, value in sorted((n, v) for v, n in known.items() if v)]
    named = any(not value.isdigit() for value in known if value)
    note = f"Severities: {shown(survey.names[columns.severity])}"
    note += f", as {wording.some(scale, 12)}." if named else "."
    return np.array([known[value] for value in reports.severities]), [note]


def _period_warnings(
    reports: Reports, found: Array, kept: Array, options: DataOptions
) -> list[str]:
    warnings = []
    if options.end is None and options.effort is None and options.quiet_time is None:
        warnings.append(
            f"The test is taken to end with the last report, on {found[kept].max()}. Quiet time "
            "after it counts only if you give --end."
        )
    days = np.unique(found[kept])
    silences = np.diff(days).astype(int)
    if len(silences) and not (options.start and options.end):
        longest = silences.argmax()
        if silences[longest] > max(_LONG_SILENCE, silences.sum() / 2):
            line = reports.lines[(kept & (found == days[longest + 1])).argmax()]
            warnings.append(
                f"No report lies between {days[longest]} and {days[longest + 1]} (line {line}), "
                "and all that time counts as testing. Check the dates, or give --start and --end."
            )
    return warnings


@dataclass(frozen=True, eq=False)
class _Slots:
    """The intervals: of whole test days, or `parts` to each of them."""

    of_day: Array
    parts: int
    lengths: Array
    left_to_merge: bool

    @classmethod
    def of(cls, schedule: Schedule, interval: object) -> "_Slots":
        parts, day_lengths = schedule.parts_of_a_day(interval), schedule.lengths[schedule.tested]
        of_day = schedule.intervals(interval)
        if parts * len(day_lengths) > MAX_ROWS and of_day is None:
            raise InputError(
                f"--interval {interval} makes more than {MAX_ROWS:,} intervals",
                "Choose a longer one",
            )
        if of_day is None:
            days = np.arange(len(day_lengths))
            return cls(days * parts, parts, np.repeat(day_lengths / parts, parts), parts == 1)
        return cls(of_day, 1, np.bincount(of_day, day_lengths), False)


class _Counter:
    def __init__(
        self,
        reports: Reports,
        schedule: Schedule,
        found: Array,
        fixed: Array | None,
        levels: Array | None,
        kept: Array,
        options: DataOptions,
    ) -> None:
        self.reports, self.schedule, self.levels, self.kept = reports, schedule, levels, kept
        self.slots = _Slots.of(schedule, options.interval)
        day = schedule.test_day(found)
        self.moved = schedule.days[schedule.tested][day] != found
        self.found_in = self.slots.of_day[day] + self._part_of_day(found)
        self.fixed_in = None
        if fixed is not None:
            last_part = self.slots.of_day[schedule.test_day(fixed)] + self.slots.parts - 1
            self.fixed_in = np.where(schedule.holds(fixed), last_part, -1)
        self.outside = {"before --start": found < schedule.days[0]}
        self.outside["after --end"] = found > schedule.days[-1]
        if options.severity is not None and levels is not None:
            wanted = list(parse_severities(str(options.severity)))
            if not np.isin(levels[kept], wanted).any():
                raise InputError(
                    "no report has a severity that --severity names",
                    f"Choose among {', '.join(map(str, np.unique(levels[kept])))}",
                )
            self.outside["no known severity"] = (levels == 0) & (0 not in wanted)
            self.outside[f"--severity {options.severity}"] = ~np.isin(levels, wanted)

    def _part_of_day(self, found: Array) -> Array | int:
        if self.slots.parts == 1:
            return 0
        shares = shares_of_day(self.reports.found)
        if (timeless := np.isnan(shares) & self.kept).any():
            raise InputError(
                "the date has no time of day",
                "Give --interval in whole days",
                line=self.reports.lines[timeless.argmax()],
            )
        later = self.schedule.days[self.schedule.tested[-1]] < found
        shares = np.where(self.moved, later * 0.999999, np.nan_to_num(shares))
        return (shares * self.slots.parts).astype(int)

    def counts(self, members: Array, origin: Origin, notes: list[str]) -> FailureCounts:
        left_out = dict(self.reports.left_out)
        left_out["in other groups"] = int(self.kept.sum()) - len(members)
        for why, outside in self.outside.items():
            left_out[why], members = int(outside[members].sum()), members[~outside[members]]
        moved, rows = int(self.moved[members].sum()), len(self.slots.lengths)
        left_out = {why: count for why, count in left_out.items() if count}
        account = Account(self.reports.rows, left_out, moved, len(members), tuple(notes))
        slots, split, corrected = self.found_in[members], None, None
        if self.levels is not None and len(members):
            levels = self.levels[members]
            split = {n: np.bincount(slots[levels == n], minlength=rows) for n in np.unique(levels)}
        if self.fixed_in is not None:
            corrected = np.bincount(self.fixed_in[members] + 1, minlength=rows + 1)[1:]
        data = FailureCounts(
            np.bincount(slots, minlength=rows),
            self.slots.lengths,
            split,
            corrected,
            unit=self.schedule.unit,
            origin=replace(origin, account=account),
        )
        if moved:
            data = data.warned(
                f"{wording.counted(moved, 'report')} from days without testing moved to the next "
                "test day, or to the last one."
            )
        if unknown := left_out.get("no known severity"):
            data = data.warned(
                f"{wording.counted(unknown, 'report')} with no known severity left out; "
                "add 0 to --severity to keep them."
            )
        if late := left_out.get("after --end"):
            data = data.warned(f"{wording.counted(late, 'report')} after --end left out.")
        return data
