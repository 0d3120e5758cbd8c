"""Limits that may be set for each severity, as --rc and --max-open take them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from srecli.errors import InputError

Limits = float | str | Sequence[float | str] | Mapping[int | str, float] | None
"""5, "1-2=3", a list of such, or a dictionary such as {"all": 5, "1-2": 3}."""
_EVERY_SEVERITY = "all"


class Limit(NamedTuple):
    severities: str | None
    """As the user wrote them; None for all together."""
    value: float

    def __str__(self) -> str:
        return f"{self.severities}={self.value:g}" if self.severities else f"{self.value:g}"


def parse_limits(given: Limits, option: str) -> list[Limit]:
    return [_limit(text, option) for text in _each(given)]


def limit_on_all(given: Limits, option: str, default: float) -> float:
    """For a command that knows no severities, and shares its settings with those that do."""
    limits = parse_limits(given, option)
    return next((limit.value for limit in limits if limit.severities is None), default)


def _each(given: Limits) -> Iterator[str]:
    if isinstance(given, Mapping):
        yield from (f"{severities}={value}" for severities, value in given.items())
    elif isinstance(given, list | tuple):
        yield from map(str, given)
    elif given is not None:
        yield str(given)


def _limit(text: str, option: str) -> Limit:
    severities, equals, number = (part.strip() for part in text.rpartition("="))
    try:
        value = float(number)
    except ValueError:
        value = math.nan
    if math.isnan(value) or (equals and not severities) or "=" in severities:
        raise InputError(
            f"{option} cannot be {text!r}",
            f"Give a number, or severities and a number, as in {option} 1-2=3. Repeat {option} for "
            "each limit",
        )
    return Limit(None if severities.casefold() in ("", _EVERY_SEVERITY) else severities, value)
