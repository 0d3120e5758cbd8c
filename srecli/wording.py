"""Numbers and times as they read in a sentence or a table: four significant digits, with units."""

import math
from collections.abc import Sequence

from srecli.data.units import SECONDS_IN, Unit

_EVERYDAY_UNITS = ("minutes", "hours", "days", "years")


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


def some(words: Sequence[str], most: int) -> str:
    """A list that stays short however many words there are, or however long."""
    shown = [word if len(word) <= 60 else f"{word[:57]}..." for word in words[:most]]
    return ", ".join(shown) + f" and {len(words) - most:,} more" * (len(words) > most)
