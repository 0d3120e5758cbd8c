"""The forecast's figures in words, as every view says them."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from srecli import wording
from srecli.data.durations import is_within_a_day, length_of
from srecli.data.failures import FailureData
from srecli.data.faults import OpenFault
from srecli.forecast.figures import IN_SIGHT, Forecast, Range, Ready, in_sight
from srecli.forecast.posterior import Likeness

NOT_IN_SIGHT = "not in sight"
_SYMBOLS = {"second": " s", "minute": " min", "hour": " h", "day": " d", "year": " y"}
_UNIT = re.compile(rf" (working day|time unit|{'|'.join(_SYMBOLS)})s?\b")


def with_short_chances(cell: str) -> str:
    return cell.replace("under 1%", "<1%").replace("over 99.9%", ">99.9%")


def with_short_units(cell: str) -> str:
    """For a crowded table, whose row then names a unit that has no symbol."""
    return _UNIT.sub(lambda unit: _SYMBOLS.get(unit[1], ""), cell)


def with_article(chance: str) -> str:
    """a 22%, an 80%, under a 1%"""
    if not chance[0].isdigit():
        return chance.replace(" ", " a ", 1)
    whole = chance.rstrip("%").partition(".")[0]
    return f"{'an' if whole[0] == '8' or whole in ('11', '18') else 'a'} {chance}"


def per_week(rate: float, data: FailureData, *, up: bool = False) -> str:
    """A rate for each unit of test time, as a team would say it. One to reach is rounded `up`."""
    calendar, unit = data.origin.calendar, data.unit
    if calendar or (unit and not is_within_a_day(unit)):
        rate, per = rate * length_of("1w", data, "--fix-rate"), "a week"
    else:
        factor, name = wording.handy_unit(1 / rate if rate else 1, data)
        rate, per = rate / factor, f"for each {name[:-1]} of testing"
    return f"{wording.rounded_up(rate) if up else wording.rough(rate)} {per}"


def count_range(counts: Range | Forecast) -> str:
    """about 19 (4 to 70)"""
    if math.isinf(counts.median):
        return "no limit in sight"
    if counts.low == counts.high:
        return f"{counts.low:,.0f}"
    span = wording.rough_between(counts.low, counts.high)
    if counts.low == 0 and math.isinf(counts.high):
        span = "no upper limit"
    likely = f"about {wording.rough(counts.median)}" if counts.median else "0"
    return f"{likely} ({span})"


def count_cell(counts: Range | Forecast) -> str:
    """19 (4 to 70)"""
    return count_range(counts).removeprefix("about ")


def failures_phrase(counts: Range | Forecast, level: float) -> str:
    if math.isinf(counts.median):
        return "more failures than the data can bound"
    likely = f"about {wording.rough(counts.median)} failure{'' if counts.median == 1 else 's'}"
    return (
        f"{likely if counts.median else 'most likely no failure'} "
        f"({wording.percent(level)} range {wording.rough_between(counts.low, counts.high)})"
    )


def time_range(times: Range, data: FailureData, compression: float = 1.0) -> str:
    """The time to a failure: 3.1 days (1.2 to 9)."""
    low, median, high = (
        time if in_sight(time / compression, data) else math.inf
        for time in (times.low, times.median, times.high)
    )
    if math.isinf(low):
        return "none in sight"
    if math.isinf(median):
        return f"{wording.time(low, data)} or more"
    factor = wording.handy_unit(median, data)[0]
    span = wording.rough_between(low * factor, high * factor)
    if low * factor < 0.01 or 10_000 <= high * factor < math.inf:
        span = wording.times_between(low, high, data)
    return f"{wording.time(median, data)} ({span})"


def chance_range(chances: Range, beside: float | None = None) -> str:
    low, median, high = (
        wording.chance(c, beside) for c in (chances.low, chances.median, chances.high)
    )
    return median if low == high else f"{median} ({low} to {high})"


def worst_faults(reports: Sequence[OpenFault], data: FailureData, most: int = 3) -> str:
    """In brackets, to follow their number: (Highest: PAY-212; High: PAY-7, PAY-9; 4 more)"""
    named, scale = [fault for fault in reports[:most] if fault.id], data.origin.severity_scale
    parts = []
    for level, faults in groupby(named, lambda fault: fault.severity):
        name = scale and (scale.name([level]) if level else "no severity")
        ids = wording.some([wording.report_name(str(fault.id)) for fault in faults], most)
        parts.append(f"{name}: {ids}" if name else ids)
    if len(reports) > len(named):
        parts.append(f"{len(reports) - len(named):,} more")
    return f" ({'; '.join(parts)})" if named else ""


def known_issues(data: FailureData) -> Iterator[str]:
    if accepted := data.faults.accepted_reports() if data.faults else ():
        issues = wording.counted(len(accepted), "known issue")
        worst = worst_faults(accepted, data)
        yield f"{issues} {'is' if len(accepted) == 1 else 'are'} accepted{worst}."


def further_testing(time: float | None, data: FailureData) -> str:
    """For a cell of a table."""
    if time is None:
        return "-"
    return (wording.time(time, data) if time else "none") if in_sight(time, data) else NOT_IN_SIGHT


def until(time: float, data: FailureData) -> str:
    date = data.date_at(data.end + time)
    return f", until {wording.day(date)}" if date else ""


def ready_sentence(
    ready: Ready, data: FailureData, state: str = "ready", awaits_fixes: bool = False
) -> str:
    """When, and between which ends. `state` is what is then reached."""
    soonest = "once the open faults are fixed" if awaits_fixes else "already"
    if not in_sight(ready.median, data):
        return (
            f"The end is {NOT_IN_SIGHT}: it would probably take over {IN_SIGHT:g} times the "
            "testing so far."
        )
    bounded = in_sight(ready.high, data)
    if ready.median == 0:
        if ready.high == 0:
            return f"Almost surely {state} {soonest}."
        more = f"{wording.time(ready.high, data)} more{until(ready.high, data)}"
        return (
            f"Probably {state} {soonest}, but it could take {more if bounded else 'much longer'}."
        )
    if ready.median_date and ready.low_date:
        when, earliest = f"by {wording.day(ready.median_date)}", wording.day(ready.low_date)
        latest = wording.day(ready.high_date) if bounded and ready.high_date else None
        if latest and latest[-4:] == earliest[-4:]:
            earliest = earliest[:-5]
        nothing, not_before, open_end = "now", "not before", "much later"
    else:
        when = f"after {wording.time(ready.median, data)} more of testing"
        earliest = wording.time(ready.low, data)
        latest = wording.time(ready.high, data) if bounded else None
        nothing, not_before, open_end = "none", "at least", "far more"
    if ready.low == 0 and awaits_fixes:
        last = f"as {'late' if ready.median_date else 'much'} as {latest}" if latest else open_end
        ends = f"possibly as soon as the open faults are fixed, or {last}"
    elif latest:
        ends = f"between {earliest if ready.low else nothing} and {latest}"
    else:
        first = f"{not_before} {earliest}" if ready.low else f"possibly {nothing}"
        ends = f"{first}, possibly {open_end}"
    return f"Probably {state} {when} ({ends})."


def likeness_sentence(like: Likeness) -> str:
    share = wording.chance(like.weight)
    if like.releases == 1:
        return (
            f"The earlier release counts for {share} of the forecast, by how well it matches this "
            "one so far. Two or more would show how well releases predict one another."
        )
    return (
        f"The {like.releases} earlier releases count for {share} of the forecast: they earned "
        f"{wording.chance(like.agreement)} by predicting one another, before this release's own "
        "failures had their say."
    )
