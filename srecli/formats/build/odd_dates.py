"""Dates that make a test look finished: strays, an import, and reports after its end."""

import numpy as np

from srecli import wording
from srecli.data.doubts import IMPORT, LATER_REPORTS, STRAY_DATES
from srecli.data.failures import Array
from srecli.formats.build.period import Period
from srecli.formats.build.schedule import Schedule
from srecli.formats.schema.profile import Profile
from srecli.formats.sources.grid import cell_at
from srecli.formats.table.table import Table
from srecli.formats.table.times_of_day import share_of_day

_FEW = 2
_SHORTEST_SILENCE, _LONG_SILENCE = 28, 180
_A_YEAR = 365
_A_WEEK = np.timedelta64(7, "D")
# A silence this many times any other is not the thinning out of failures.
_OUT_OF_ALL_PROPORTION = 10
_RECENT_DAYS_WITH_REPORTS = 5
# An import is a quarter of all reports and five times any other day's, or a tenth in ten minutes.
_DAYS_SHARE, _ABOVE_ANY_DAY = 0.25, 5
_MINUTES_SHARE, _MINUTES = 0.1, 5 / 1440
_FEWEST_IMPORTED, _SHORTEST_TEST = 15, 7


def doubting_strays(
    table: Table, days: Array, schedule: Schedule, period: Period, is_borne_out: Array | None = None
) -> Table:
    """`days` are those of the rows, and `is_borne_out` marks those that can be no slip."""
    unique, reports = np.unique(days[schedule.holds(days)], return_counts=True)
    if len(unique) < 2 or (period.start and period.end):
        return table
    silences = np.diff(unique).astype(int)
    first, last = _core(silences, reports, len(schedule.days), not period.start, not period.end)
    if last < len(silences) and is_borne_out is not None:
        # A release's last reports straggle in, but not after a rate that was still high.
        recent = silences[:last][-_RECENT_DAYS_WITH_REPORTS:].sum()
        has_thinned = silences[last] <= _OUT_OF_ALL_PROPORTION * recent
        if has_thinned and is_borne_out[days > unique[last]].all():
            last = len(silences)
    for option, stray, edge in ("--start", first - 1, first), ("--end", last + 1, last):
        if 0 <= stray < len(unique):
            apart = abs(int((unique[stray] - unique[edge]).astype(int)))
            table = table.doubted(
                STRAY_DATES,
                option,
                f"The date {unique[stray]} ({table.place(int(np.argmax(days == unique[stray])))}) "
                f"lies {apart:,} days {'after' if stray > edge else 'before'} the rest, and all "
                f"that time counts as testing. Correct it, or give {option}, as in {option} "
                f"{unique[edge]}.",
                **{option.lstrip("-"): str(unique[edge])},
            )
    longest = int(silences.argmax())
    if last - first == len(silences) and silences[longest] > max(_LONG_SILENCE, silences.sum() / 2):
        place = table.place(int(np.argmax(days == unique[longest + 1])))
        return table.warned(
            f"No report lies between {unique[longest]} and {unique[longest + 1]} ({place}), and "
            "all that time counts as testing. Check the dates, or give --start and --end."
        )
    return table


def mentioning_far_ends(table: Table, days: Array, schedule: Schedule, period: Period) -> Table:
    """A year may be mistyped in an option too. The user has said it, so it is no doubt."""
    if not len(inside := days[schedule.holds(days)]):
        return table
    first, last = inside.min(), inside.max()
    # Without --end, nothing tells hours that were spent from hours that are only planned.
    if period.effort and not period.end and schedule.days[-1] - last > _A_WEEK:
        table = table.warned(
            f"The hours of --effort run on to {schedule.days[-1]}, and all count as testing done. "
            "If some are only planned, give the last day of testing with --end."
        )
    far = max(_A_YEAR, int((last - first).astype(int)))
    for option, given, silence in (
        ("--start", period.start, int((first - schedule.days[0]).astype(int))),
        ("--end", period.end, int((schedule.days[-1] - last).astype(int))),
    ):
        if given and silence >= far:
            table = table.warned(
                f"{option} {given} adds {silence:,} days without a report, which all count as "
                "testing. Check its year."
            )
    return table


def doubting_later_reports(
    table: Table, later: Array, last: np.datetime64, count: float = 0
) -> Table:
    """`later` are the days of the reports after --end. `count` is theirs, if not one a day."""
    if not len(later):
        return table
    return table.doubted(
        LATER_REPORTS,
        "--end",
        f"{wording.counted(count or len(later), 'report')} after --end {last} left out, the last "
        f"of {later.max()}: give a later --end, or add --until {last} to look back on purpose.",
        end=None,
    )


def doubting_an_import(
    table: Table, days: Array, schedule: Schedule, time_column: int
) -> tuple[Table, Array]:
    """With a mark on each row that seems to have come in from another list, all at once."""
    distinct, reports = np.unique(days[schedule.holds(days)], return_counts=True)
    if (
        len(distinct) < 2
        or len(schedule.tested) < _SHORTEST_TEST
        or reports.max() < _FEWEST_IMPORTED
    ):
        return table, np.zeros(len(days), bool)
    day, second = distinct[reports.argmax()], np.sort(reports)[-2]
    imported, when = days == day, f"on {day}"
    if not (
        reports.max() >= _DAYS_SHARE * reports.sum() and reports.max() >= _ABOVE_ANY_DAY * second
    ):
        shares = np.full(len(days), np.nan)
        stamps = table.store.rows(np.sort(table.rows[imported]))
        shares[imported] = [share_of_day(cell_at(cells, time_column)) for cells in stamps]
        middle = np.median(shares[imported])
        imported, when = np.abs(shares - middle) <= _MINUTES, f"within minutes on {day}"
        # A list may give every report the same time of day, or midnight.
        is_stamped = (
            len(set(map(share_of_day, Profile.of(table).columns[time_column].cells))) > second
        )
        if imported.sum() < max(_FEWEST_IMPORTED, _MINUTES_SHARE * reports.sum()) or not is_stamped:
            return table, np.zeros(len(days), bool)
    message = (
        f"{imported.sum():,} of the {reports.sum():,} reports came in {when}, as in an import from "
        "another list, and make the rest look like growth. Give a --start after that day, or add "
        "--complete if they were found then."
    )
    return table.doubted(IMPORT, "--start", message), imported


def _core(silences: Array, reports: Array, period: int, early: bool, late: bool) -> tuple[int, int]:
    """The first and the last of the dates that are no strays."""
    count, making_most, standing_out = len(reports), [], []
    for before, after in (0, 1), (1, 0), (1, 1), (0, _FEW), (_FEW, 0):
        if (before and not early) or (after and not late) or before + after >= count:
            continue
        if 2 * reports[before : count - after].sum() <= reports.sum():
            continue
        kept = silences[before : count - 1 - after]
        outer = silences[:before].sum(), silences[count - 1 - after :].sum()
        nearest = min(silences[i] for i, n in ((before - 1, before), (-after, after)) if n)
        if nearest > max(_LONG_SILENCE, _OUT_OF_ALL_PROPORTION * kept.max(initial=0)):
            standing_out.append((before, count - 1 - after))
        elif 2 * sum(outer) > period and nearest >= _SHORTEST_SILENCE:
            making_most.append((before, count - 1 - after))
    # The advice must not end the test on a second stray.
    if cores := standing_out[::-1] + making_most:
        return cores[0]
    # A wrong year may have been copied down over several rows.
    longest = int(silences.argmax())
    if silences[longest] > max(_LONG_SILENCE, period / 2):
        share = reports[: longest + 1].sum() / reports.sum()
        if early and share <= 0.2:
            return longest + 1, count - 1
        if late and share >= 0.8:
            return 0, longest
    return 0, count - 1
