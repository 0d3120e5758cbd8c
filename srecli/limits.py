"""Limits that may be set for each severity, as --rc and --max-open take them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from srecli.errors import InputError

Limits = float | str | Sequence[float | str] | Mapping[int | str, float | str] | None
"""5, "2x", "1-2=3", a list of such, or a dictionary such as {"all": 5, "1-2": 3}."""
_EVERY_SEVERITY = "all"


class Limit(NamedTuple):
    severities: str | None
    """As the user wrote them; None for all together."""
    value: float
    is_multiple: bool = False
    """Whether the value is so many times what the earlier releases had, as in 2x."""

    def __str__(self) -> str:
        value = f"{self.value:g}x" if self.is_multiple else f"{self.value:g}"
        return f"{self.severities}={value}" if self.severities else value


def parse_limits(given: Limits, option: str, *, multiples: bool = False) -> list[Limit]:
    """`multiples` allows limits such as 2x, which only the field has."""
    limits = [_limit(text, option) for text in each_limit(given)]
    for limit in limits:
        if limit.is_multiple and not multiples:
            raise InputError(
                f"{option} {limit} is a multiple of the earlier releases' reports in the field",
                "Give a plain number, or use it as --rc with --field, as in --field 26w",
            )
    return limits


def limit_on_all(given: Limits, option: str, default: float) -> float:
    """For a command that knows no severities, and shares its settings with those that do."""
    limits = (each for each in parse_limits(given, option, multiples=True) if not each.is_multiple)
    return next((limit.value for limit in limits if limit.severities is None), default)


def each_limit(given: Limits) -> Iterator[str]:
    """As the command line would hold them."""
    if isinstance(given, Mapping):
        yield from (f"{severities}={value}" for severities, value in given.items())
    elif isinstance(given, list | tuple):
        yield from map(str, given)
    elif given is not None:
        yield str(given)


def _limit(text: str, option: str) -> Limit:
    severities, equals, number = (part.strip() for part in text.rpartition("="))
    is_multiple = number.endswith(("x", "X", "\N{MULTIPLICATION SIGN}"))
    try:
        value = float(number[:-1] if is_multiple else number)
    except ValueError:
        value = math.nan
    if math.isnan(value) or (equals and not severities) or "=" in severities:
        raise InputError(
            f"{option} cannot be {text!r}",
            f"Give a number, or severities and a number, as in {option} 1-2=3. Repeat {option} for "
            "each limit",
        )
    is_for_all = severities.casefold() in ("", _EVERY_SEVERITY)
    return Limit(None if is_for_all else severities, value, is_multiple)
