"""Reading a file again as a doubt would have it, so that a doubt which changes nothing can go."""

from collections.abc import Callable
from dataclasses import replace

from srecli.data.doubts import LATER_REPORTS, NO_SEVERITY_GIVEN
from srecli.data.failures import FailureData
from srecli.errors import InputError
from srecli.options import DataOptions

Groups = dict[str, FailureData | InputError]
_MOST_STRAYS = 2
_IF_WELL_FOUNDED: dict[str, Callable[[DataOptions], DataOptions]] = {
    LATER_REPORTS: lambda options: options.without("end"),
    NO_SEVERITY_GIVEN: lambda options: replace(options, severity=f"{options.severity},0"),
}


def with_other_readings(read: Callable[[DataOptions], Groups], options: DataOptions) -> Groups:
    """The groups as `options` read them, each doubt with the data if all were well founded."""
    groups, other = read(options), options
    readable = {name: data for name, data in groups.items() if not isinstance(data, InputError)}
    kinds = {doubt.kind for data in readable.values() for doubt in data.origin.doubts}
    for kind in sorted(kinds & _IF_WELL_FOUNDED.keys()):
        other = _IF_WELL_FOUNDED[kind](other)
    if other is options:
        return groups
    try:
        others = read(other)
    except InputError:
        return groups
    return groups | {name: _beside(data, others.get(name)) for name, data in readable.items()}


def _beside(data: FailureData, other: FailureData | InputError | None) -> FailureData:
    if other is None or isinstance(other, InputError):
        return data
    if other.failures - data.failures <= _MOST_STRAYS:
        # --end is how a stray date is settled, so that alone must not keep the doubt alive.
        own = (doubt for doubt in other.origin.doubts if doubt.kind != "stray-dates")
        other = other.with_origin(doubts=tuple(own))
    doubts = (
        replace(doubt, other_reading=other) if doubt.kind in _IF_WELL_FOUNDED else doubt
        for doubt in data.origin.doubts
    )
    return data.with_origin(doubts=tuple(doubts))
