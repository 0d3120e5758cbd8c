"""Limits by severity, checked against the severities that the data has."""

from srecli.data.failures import FailureData
from srecli.data.severity_scale import parse_severities, spelled
from srecli.errors import InputError
from srecli.forecast.severity import Levels
from srecli.limits import Limit, Limits, parse_limits


def limits_on(data: FailureData, given: Limits, option: str) -> dict[Levels, float]:
    """Each limit by its levels, the one for all severities first."""
    limits: dict[Levels, Limit] = {}
    for limit in parse_limits(given, option):
        first = limits.setdefault(_levels(limit, data, option), limit)
        if first.value != limit.value:
            raise InputError(
                f"{option} {first} and {option} {limit} contradict each other", "Keep one of them"
            )
    return {levels: limits[levels].value for levels in sorted(limits, key=bool)}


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
