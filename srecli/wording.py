"""Numbers, times and dates as they read in a sentence or a table.

A statistic gets four significant digits (`number`, `percent`), and a prediction two (`rough`,
`chance`, `time`).
"""

import datetime
import decimal
import math
from collections.abc import Mapping, Sequence

from srecli.data.failures import FailureData
from srecli.data.units import SECONDS_IN, Unit

_LEAST_FIGURE = 0.001
# A thousandth of a failure is nothing, but a thousandth of a time unit may be a mission.
_LEAST_TIME = 1e-9
_EVERYDAY_UNITS = ("minutes", "hours", "days", "years")
_LONGEST = {"seconds": 120, "minutes": 120, "hours": 1000, "days": 730, "weeks": 200, "months": 60}
"""From how many of each unit on a person would take a larger one."""

Clock = FailureData | Unit | None
"""What says the unit of a time. Data also knows whether its days are working days."""


def number(value: float | None, digits: int = 4) -> str:
    if value is None or math.isnan(value):
        return "-"
    if math.isinf(value):
        return "unbounded"
    rounded = float(f"{value:.{digits}g}") + 0.0
    return f"{rounded:,.0f}" if 1000 <= abs(rounded) < 1e12 else f"{rounded:.{max(digits, 3)}g}"


def percent(share: float | None, digits: int = 4) -> str:
    if share is None or math.isnan(share):
        return "-"
    least = 10.0**-digits
    if 0 < share < least:
        return f"under {number(100 * least)}%"
    if 1 - least < share < 1:
        return f"over {number(100 - 100 * least)}%"
    return f"{number(100 * share, digits)}%"


def rough(value: float | None, digits: int = 2, *, least: float = _LEAST_FIGURE) -> str:
    """A prediction, with no exponent. One under `least` is only said to be so."""
    if value is None or not math.isfinite(value):
        return number(value)
    if 0 < value < least:
        return f"under {rough(least, least=least)}"
    if value >= 1e12:
        return "over a trillion"
    rounded = float(f"{value:.{digits}g}") + 0.0
    return f"{decimal.Decimal(repr(rounded)).normalize():,f}"


def rounded_up(figure: float, *, least: float = _LEAST_FIGURE) -> str:
    """To two digits, so that the figure is enough as it is printed."""
    rounded = decimal.Context(2, decimal.ROUND_CEILING).create_decimal(f"{figure:.12g}")
    return rough(float(rounded), least=least)


def odds(share: float) -> str:
    """1 in 4. Beside a verdict's percentages, this cannot be taken for one of them."""
    if share > 0.55:
        return f"{min(round(10 * share), 9)} in 10"
    return f"1 in {rough(max(round(1 / max(share, 1e-9)), 2))}"


def chance(share: float | None, beside: float | None = None) -> str:
    """A predicted chance. It is never certain, and never rounded up to the mark `beside` it."""
    if share is None or math.isnan(share):
        return "-"
    if share < 0.005:
        return "under 1%"
    digits = 1 if share > 0.99 or (beside or 0) > 0.99 else 0
    shown = round(100 * share, digits)
    if beside is not None and share < beside <= shown / 100 + 1e-12:
        shown -= 10.0**-digits
    return "over 99.9%" if shown >= 100 else f"{shown:g}%"


def verdict_chance(share: float, needed: float) -> str:
    """Never rounded across a line of the verdict's table."""
    return chance(share, needed if share >= 0.5 else 0.5)


def reliability(share: float, *, down: bool = False) -> str:
    """With two digits after the nines, which are what matters."""
    if share < 0.01 or share == 1:
        return "100%" if share == 1 else "under 1%"
    decimals = max(-math.floor(math.log10(max(1 - share, 1e-12))) - 1, 0)
    steps = min(share, 1 - 1e-12) * 10 ** (decimals + 2)
    return f"{math.floor(steps + (1e-6 if down else 0.5)) / 10**decimals:.14g}%"


def counted(count: float, noun: str) -> str:
    """An exact count with its noun: 1 failure, 1,203 failures."""
    return f"{count:,.10g} {noun}" + ("" if count == 1 else "s")


def unit_name(unit: Unit | None) -> str:
    if unit is None:
        return "time units"
    return unit.name if unit.multiple == 1 else f"{unit.multiple:g}-{unit.name[:-1]} units"


def unit_after_number(unit: Unit | None) -> str:
    return f"x {unit.multiple:g} {unit.name}" if unit and unit.multiple != 1 else unit_name(unit)


def duration(time: float | None, unit: Unit | None) -> str:
    if time is None or not math.isfinite(time):
        return number(time)
    name = unit_after_number(unit)
    singular = number(time) == "1" and (unit is None or unit.multiple == 1)
    return f"{number(time)} {name[:-1] if singular else name}"


def everyday_duration(time: float, unit: Unit | None) -> str:
    """A duration, followed by a handier unit where the data's own is awkward."""
    plain = duration(time, unit)
    if unit is None or not 0 < time < math.inf or (unit.multiple == 1 and 1 <= time < 200):
        return plain
    seconds = time * unit.seconds
    handy = [name for name in _EVERYDAY_UNITS if seconds >= 2 * SECONDS_IN[name]]
    if not handy or Unit(handy[-1]) == unit:
        return plain
    return f"{plain} ({number(seconds / SECONDS_IN[handy[-1]], 3)} {handy[-1]})"


def handy_unit(length: float, clock: Clock) -> tuple[float, str]:
    """The unit that a person would use for this time: how many fill the data's, and its name."""
    unit = clock if isinstance(clock, Unit | None) else clock.unit
    if unit is None:
        return 1.0, "time units"
    calendar = None if isinstance(clock, Unit | None) else clock.origin.calendar
    if calendar:
        # Days off lie between these, so no other unit would be true.
        working = unit.name == "days" and (calendar.weekmask != "1111111" or calendar.holidays)
        if working or unit.name == "hours":
            return unit.multiple, "working days" if working else "hours"
    if not isinstance(clock, Unit | None) and clock.origin.hours_per_day:
        return unit.multiple, unit.name
    own = length * unit.multiple
    if not 0 < own < math.inf or 1 <= own < _LONGEST.get(unit.name, math.inf):
        return unit.multiple, unit.name
    # A clock in hours or less is running time, which people go on counting in hours.
    longest = _LONGEST | ({"hours": 24} if SECONDS_IN[unit.name] > SECONDS_IN["hours"] else {})
    fitting = (
        name
        for name in ("seconds", "minutes", "hours", "days")
        if length * unit.seconds < longest[name] * SECONDS_IN[name]
    )
    name = next(fitting, "years")
    return unit.seconds / SECONDS_IN[name], name


def time(length: float | None, clock: Clock, digits: int = 2, *, up: bool = False) -> str:
    """A length of time in its handy unit. Give more digits for one that is known, not predicted.

    One that has to be reached is rounded `up`.
    """
    if length is None or not math.isfinite(length):
        return number(length)
    factor, name = handy_unit(length, clock)
    own, least = length * factor, _LEAST_TIME
    amount = rounded_up(own, least=least) if up else rough(own, digits, least=least)
    return f"{amount} {name[:-1] if amount == '1' else name}"


def times_between(low: float, high: float, clock: Clock) -> str:
    if math.isinf(high):
        return "unbounded" if math.isinf(low) else f"{time(low, clock)} or more"
    (factor, name), (_, last) = handy_unit(low or high, clock), handy_unit(high, clock)
    first = rough(low * factor, least=_LEAST_TIME) if name == last else time(low, clock)
    return (
        time(high, clock)
        if time(low, clock) == time(high, clock)
        else f"{first} to {time(high, clock)}"
    )


def rough_between(low: float, high: float) -> str:
    if math.isinf(high):
        return "unbounded" if math.isinf(low) else f"{rough(low)} or more"
    return " to ".join(dict.fromkeys([rough(low), rough(high)]))


def day(date: datetime.date) -> str:
    return f"{date.day} {date:%B %Y}"


def rate(value: float, unit: Unit | None) -> str:
    return f"{number(value)} per {unit_name(unit)[:-1]}"


def between(low: float, high: float, suffix: str = "") -> str:
    if math.isinf(high):
        return "unbounded" if math.isinf(low) else f"{number(low)}{suffix} or more"
    if math.isinf(low):
        return f"{number(high)}{suffix} or less"
    return " to ".join(dict.fromkeys([number(low), number(high)])) + suffix


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def report_name(report_id: str) -> str:
    """A bare number would be read as a count."""
    return f"#{report_id}" if report_id.isdecimal() else report_id


def reports_listed(ids: Sequence[str]) -> str:
    """PAY-7, PAY-9 and #24"""
    return listed([some([report_name(name)], 1) for name in ids])


def some(words: Sequence[str], most: int) -> str:
    """A list that stays short however many words there are, or however long."""
    shown = [word if len(word) <= 60 else f"{word[:57]}..." for word in words[:most]]
    rest = f" and {len(words) - most:,} more" if len(words) > most else ""
    return ", ".join(shown) + rest


def each_once(remarks: Mapping[str, Sequence[str]]) -> list[str]:
    """Each remark once, with the names that it applies to unless that is all of them."""
    applies: dict[str, list[str]] = {}
    for name, own in remarks.items():
        for remark in own:
            applies.setdefault(remark, []).append(name)
    return [
        remark if len(names) == len(remarks) else f"{some(names, 6)}: {remark}"
        for remark, names in applies.items()
    ]
