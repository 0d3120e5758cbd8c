"""Dates far from all the others. One mistyped year adds decades of quiet time."""

import numpy as np

from srecli import wording
from srecli.data.doubts import LATER_REPORTS
from srecli.data.failures import Array
from srecli.formats.build.period import Period
from srecli.formats.build.schedule import Schedule
from srecli.formats.table.table import Table

_FEW = 2
_SHORTEST_SILENCE, _LONG_SILENCE = 28, 180
_A_YEAR = 365
_A_WEEK = np.timedelta64(7, "D")
# A silence this many times any other is not the thinning out of failures.
_OUT_OF_ALL_PROPORTION = 10


def doubting_strays(
    table: Table, days: Array, schedule: Schedule, *, early: bool, late: bool
) -> Table:
    """`days` are those of the rows. `early` and `late` say which ends they alone have set."""
    inside = days[schedule.holds(days)]
    unique, reports = np.unique(inside, return_counts=True)
    if len(unique) < 2 or not (early or late):
        return table
    silences = np.diff(unique).astype(int)
    first, last = _core(silences, reports, len(schedule.days), early, late)
    for option, stray, edge in ("--start", first - 1, first), ("--end", last + 1, last):
        if 0 <= stray < len(unique):
            apart = abs(int((unique[stray] - unique[edge]).astype(int)))
            table = table.doubted(
                "stray-dates",
                option,
                f"The date {unique[stray]} ({table.place(int(np.argmax(days == unique[stray])))}) "
                f"lies {apart:,} days {'after' if stray > edge else 'before'} the rest, and all "
                f"that time counts as testing. Correct it, or give {option}, as in {option} "
                f"{unique[edge]}.",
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
    inside = days[schedule.holds(days)]
    first, last = inside.min(), inside.max()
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
    )


def mentioning_planned_hours(
    table: Table, days: Array, schedule: Schedule, period: Period
) -> Table:
    """Without --end, nothing tells hours that were spent from hours that are only planned."""
    if period.effort is None or period.end or schedule.days[-1] - days.max() <= _A_WEEK:
        return table
    return table.warned(
        f"The hours of --effort run on to {schedule.days[-1]}, and all count as testing done. If "
        "some are only planned, give the last day of testing with --end."
    )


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
        nearest = min(silences[i] for i in [before - 1] * bool(before) + [-after] * bool(after))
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
