"""Limits by severity, checked against the severities that the data has."""

from collections.abc import Iterable

from srecli.data.failures import FailureData
from srecli.data.severity_scale import parse_severities, spelled
from srecli.errors import InputError
from srecli.forecast.severity import Levels
from srecli.limits import Limit, Limits, parse_limits


def limits_on(data: FailureData, given: Limits, option: str) -> dict[Levels, float]:
    """Each limit's number, as `limits_by_level` has them."""
    limits = limits_by_level(data, parse_limits(given, option), option)
    return {levels: limit.value for levels, limit in limits.items()}


def limits_by_level(data: FailureData, limits: Iterable[Limit], option: str) -> dict[Levels, Limit]:
    """Each limit by the levels that it covers, the one for all severities first.

    A limit covers the levels that it names, and every worse one that no other limit names.
    """
    named = _as_named(data, limits, option)
    return {_covered(levels, named, data): named[levels] for levels in sorted(named, key=bool)}


def named_levels(data: FailureData, given: Limits, option: str) -> dict[Levels, Levels]:
    """The levels that each limit names, by those that it covers."""
    named = _as_named(data, parse_limits(given, option, multiples=True), option)
    return {_covered(levels, named, data): levels for levels in named}


def _as_named(data: FailureData, limits: Iterable[Limit], option: str) -> dict[Levels, Limit]:
    named: dict[Levels, Limit] = {}
    for limit in limits:
        first = named.setdefault(_levels(limit, data, option), limit)
        if (first.value, first.is_multiple) != (limit.value, limit.is_multiple):
            raise InputError(
                f"{option} {first} and {option} {limit} contradict each other", "Keep one of them"
            )
    return named


def _covered(levels: Levels, every_limit: Iterable[Levels], data: FailureData) -> Levels:
    if levels is None:
        return None
    scale = data.origin.severity_scale
    possible = scale.levels if scale else range(1, max(levels))
    named = {level for own in every_limit for level in own or ()}
    worse = {level for level in possible if level < max(levels) and level not in named}
    return tuple(sorted(worse.union(levels)))


def _levels(limit: Limit, data: FailureData, option: str) -> Levels:
    """A level that no report has yet is fine. One that cannot occur would always pass."""
    if limit.severities is None:
        return None
    scale, named = data.origin.severity_scale, f"{option} {limit}"
    if scale is None and (data.failures or data.open_faults):
        raise InputError(
            f"{named} is a limit by severity, but the data records no severities",
            f"Export the severity or priority too, or give {option} a number alone",
        )
    levels = parse_severities(limit.severities, option, scale.names if scale else None)
    if scale and not (levels := levels & set(range(1, scale.lowest + 1))):
        known = (f"{n} {scale.names.get(n, '')}".strip() for n in range(1, scale.lowest + 1)[:12])
        raise InputError(
            f"{named} names no severity that the data has", f"Choose among {', '.join(known)}"
        )
    if scale and scale.kept and (dropped := levels - scale.kept):
        raise InputError(
            f"{named} counts severity {spelled(dropped)}, which --severity leaves out",
            "Leave --severity out: a limit by severity needs no filter",
        )
    return tuple(sorted(levels))
