"""Time units, and durations written in them."""

import math
import re
from dataclasses import dataclass

from srecli.errors import InputError
from srecli.options import Duration

SECONDS_IN = {
    "seconds": 1,
    "minutes": 60,
    "hours": 3600,
    "days": 86400,
    "weeks": 7 * 86400,
    "months": 30 * 86400,
    "years": 365 * 86400,
}
_SUFFIXES = dict(zip(SECONDS_IN, ("s", "min", "h", "d", "w", "mo", "y"), strict=True))
_SPELLINGS = {
    **{spelling: name for name in SECONDS_IN for spelling in (name, name[:-1], _SUFFIXES[name])},
    **{"sec": "seconds", "secs": "seconds", "mins": "minutes", "hr": "hours", "hrs": "hours"},
    **{"wk": "weeks", "wks": "weeks", "yr": "years", "yrs": "years"},
}
_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)?\s*([a-z]*)\s*", re.ASCII)
_SUFFIX_LIST = " ".join(_SUFFIXES.values())


@dataclass(frozen=True)
class Unit:
    """One unit of a data set's clock: `multiple` times a named unit, as in 30 days."""

    name: str
    multiple: float = 1.0

    @property
    def seconds(self) -> float:
        return self.multiple * SECONDS_IN[self.name]

    def __str__(self) -> str:
        return self.name if self.multiple == 1 else f"{self.multiple:.15g}{_SUFFIXES[self.name]}"


def find_unit(text: str) -> Unit | None:
    """The unit that `text` spells (``Hours``, ``h``, ``30d``), or None."""
    match = _QUANTITY.fullmatch(text.lower())
    if not match or match[2] not in _SPELLINGS:
        return None
    multiple = float(match[1] or 1)
    return Unit(_SPELLINGS[match[2]], multiple) if 0 < multiple < math.inf else None


def parse_unit(text: str) -> Unit:
    if unit := find_unit(text):
        return unit
    raise InputError(
        f"--unit {text!r} is not a time unit",
        f"Use one of {', '.join(SECONDS_IN)}, or a length such as 30d",
    )


def split_duration(duration: Duration, option: str) -> tuple[float, Unit | None]:
    """A duration's number, and the unit of its suffix. `option` names it in an error."""
    match = _QUANTITY.fullmatch(str(duration).lower())
    if not match or not match[1] or (match[2] and match[2] not in _SPELLINGS):
        raise InputError(
            f"{option} {duration!r} is not a duration",
            f"Give a number in the data's unit, or add a suffix ({_SUFFIX_LIST}), as in 8h",
        )
    return float(match[1]), Unit(_SPELLINGS[match[2]]) if match[2] else None


def parse_duration(
    duration: Duration, unit: Unit | None, option: str, *, zero_allowed: bool = False
) -> float:
    """`duration` as a number of `unit`s."""
    value, suffix = split_duration(duration, option)
    if suffix:
        if unit is None:
            raise InputError(
                f"{option} {duration} has a unit, but the data states none",
                "Name the data's unit with --unit, or give a plain number",
            )
        value *= suffix.seconds / unit.seconds
    if not (1e-100 < value < 1e100 or (value == 0 and zero_allowed)):
        least = "zero or more" if zero_allowed else "more than zero"
        raise InputError(f"{option} {duration} is out of range", f"Give a finite time of {least}")
    return value
