"""The shape of times: each row is a failure, with its time since the last one or the start."""

from dataclasses import replace

import numpy as np

from srecli.formats.lexicon.lookup import CLOCKS
from srecli.formats.schema import fixed_formats
from srecli.formats.schema.counts import is_indexed, marks_failures
from srecli.formats.schema.intervals import has_periods
from srecli.formats.schema.profile import Column, Profile
from srecli.formats.schema.reading import Evidence, Reading, or_running_total, unassigned
from srecli.formats.schema.series import adds_up, is_numbering


def propose(profile: Profile, kind: str | None) -> list[Reading]:
    layout = fixed_formats.sfrat_layout(profile.table) or "spreadsheet"
    base = replace(numbered(unassigned(profile.table, Evidence.HEADINGS), profile), layout=layout)
    if gaps := profile.measuring("gap"):
        return [own for gap in gaps for own in _by_gaps(base, profile, gap, kind)]
    count = profile.first("failures", "cumulative")
    if count and not marks_failures(profile, kind):
        # With nothing but a numbering beside it, Cumulative may be time as well as failures.
        is_unclear = count.meaning.suggests("elapsed") and not has_periods(profile)
        if is_unclear and not profile.first(*CLOCKS, "failures"):
            return [base.given(count.index, "time", "if it is the time of each failure")]
        return []
    if time := profile.first("time"):
        return [base.given(time.index, "time")]
    if kind == "counts" or (profile.date and not count):
        return []
    base = replace(base, evidence=Evidence.VALUES)
    is_numbered = count or profile.first("failure-number")
    if profile.possible_counts and kind is None and not is_numbered and has_periods(profile):
        return []
    if clock := profile.first("elapsed", "clock") or _running_period(profile, bool(is_numbered)):
        is_rising = np.all(np.diff(profile.values(clock)) >= 0)
        if is_rising or profile.quantities[clock] != "clock":
            return [base.given(clock.index, "time", "if each row is one failure")]
        as_gaps = base.given(clock.index, "gap", "if each row is one failure")
        return or_running_total(as_gaps, clock.index, kind)
    return _after_an_index(base, profile, kind)


def numbered(reading: Reading, profile: Profile) -> Reading:
    """With the column that numbers the failures, or says which rows have one."""
    if index := profile.first("failure-number", "index"):
        return reading.given(index.index, "index")
    if count := profile.first("failures", "cumulative"):
        start = profile.values(count)[:9]
        numbers_them = is_numbering(start) and start[0] == 1
        role = "index" if numbers_them else str(profile.quantities[count])
        return reading.given(count.index, role)
    return reading


def _by_gaps(base: Reading, profile: Profile, gap: Column, kind: str | None) -> list[Reading]:
    has_rivals = len(profile.measuring("gap")) > 1
    reading = base.given(gap.index, "gap", f"to go by {gap.name}" if has_rivals else "")
    if total := profile.first("time", "elapsed"):
        return [reading.given(total.index, "time")]
    is_stated = "between" in gap.meaning.terms or reading.layout == "sfrat"
    return or_running_total(reading, gap.index, kind, stated=is_stated)


def _running_period(profile: Profile, is_numbered: bool) -> Column | None:
    """Beside the failures' numbers, Day says on which day each came."""
    days = [c for c in profile.measuring("period") if np.all(np.diff(profile.values(c)) >= 0)]
    return days[0] if is_numbered and days and not is_numbering(profile.values(days[0])) else None


def _after_an_index(base: Reading, profile: Profile, kind: str | None) -> list[Reading]:
    """One column of numbers after 1, 2, 3, perhaps with their running total."""
    if not is_indexed(profile):
        return []
    unknown = [c for c in profile.measuring(None, "length", "usage", "period") if c.index]
    base = base.without("index").given(0, "index")
    if len(unknown) == 2 and adds_up(*map(profile.values, unknown)):
        return [base.with_roles({unknown[0].index: "gap", unknown[1].index: "time"})]
    if len(unknown) != 1 or (profile.first("period") is profile.columns[0] and kind is None):
        return []
    return or_running_total(base.given(unknown[0].index, "gap"), unknown[0].index, kind)
