"""Taking Python's own values wherever the command line takes text: frames, lists and durations."""

import datetime
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np

from srecli.api.sources import Source
from srecli.data.failures import FailureData
from srecli.data.units import SECONDS_IN
from srecli.errors import InputError

Keywords = ParamSpec("Keywords")
Result = TypeVar("Result")
_SUFFIXES = {"weeks": "w", "days": "d", "hours": "h", "minutes": "min"}


def takes_any_source(
    function: Callable[Concatenate[FailureData, Keywords], Result],
) -> "Callable[Concatenate[FailureData | Source, Keywords], Result]":
    """Let a function of data take whatever `read` takes, and a timedelta for any duration."""

    @wraps(function)
    def converting(data: Any, *arguments: Any, **keywords: Any) -> Result:
        data = as_data(data)
        return function(data, *arguments, **for_data(keywords, data))

    return converting


def as_data(source: Any) -> FailureData:
    if isinstance(source, FailureData):
        return source
    from srecli.api.reading import read

    return read(source)


def for_data(keywords: Mapping[str, Any], data: FailureData) -> dict[str, Any]:
    """The keywords of a question about this data, as the command line would give them."""
    calendar, converted = data.origin.calendar, dict(keywords)
    if isinstance(like := keywords.get("like"), list | tuple):
        converted["like"] = list(map(as_data, like))
    has_short_days = bool(data.origin.hours_per_day) or (
        calendar is not None and (calendar.skips_days or not calendar.counts_days)
    )
    return with_durations_as_text(converted, has_short_days)


def with_durations_as_text(keywords: Mapping[str, Any], has_short_days: bool) -> dict[str, Any]:
    """`has_short_days` says that a calendar day is not always 24 hours on the test's clock."""

    def typed(name: str, value: Any) -> Any:
        if isinstance(value, list | tuple) and any(map(_is_duration, value)):
            return [typed(name, each) for each in value]
        return _as_text(name, value, has_short_days) if _is_duration(value) else value

    return {name: typed(name, value) for name, value in keywords.items()}


def _is_duration(value: object) -> bool:
    return isinstance(value, datetime.timedelta | np.timedelta64)


def _as_text(name: str, duration: Any, has_short_days: bool) -> str:
    try:
        seconds = float(np.timedelta64(duration, "us") / np.timedelta64(1, "s"))
    except TypeError:
        raise InputError(f"{name} has no fixed length", 'Give it as text, as in "6mo"') from None
    if has_short_days and seconds >= SECONDS_IN["days"]:
        # A timedelta forgets whether it was made of hours, days or weeks.
        raise InputError(
            f"{name} could be calendar time or test time, which differ in this data",
            'Give it as text: "48h" and "2d" are time in test, and "1w" follows the calendar',
        )
    whole = (unit for unit in _SUFFIXES if seconds % SECONDS_IN[unit] == 0)
    unit = next(whole, "seconds")
    return f"{seconds / SECONDS_IN[unit]:.15g}{_SUFFIXES.get(unit, 's')}"
