"""Reading a file again as a doubt would have it, so that a doubt which changes nothing can go."""

from collections.abc import Callable
from dataclasses import replace

from srecli.data.doubts import IMPORT, LATER_REPORTS, NO_SEVERITY_GIVEN, READING, STRAY_DATES, Doubt
from srecli.data.failures import FailureData
from srecli.errors import InputError
from srecli.formats.inputs import Groups
from srecli.options import DataOptions

Read = Callable[[DataOptions, frozenset[str]], Groups]
"""Reads with these options, and supposes that the doubts of these kinds are well founded."""
_MOST_STRAYS = 2


def with_other_readings(read: Read, options: DataOptions) -> Groups:
    """The groups as `options` read them, each doubt with the data if it were well founded.

    Every other reading takes the least hopeful guesses too, so that no two doubts pass by turns.
    """
    readings: dict[tuple[DataOptions, bool], Groups] = {}

    def other_reading(doubt: Doubt, group: str) -> FailureData | None:
        changes = dict(doubt.if_founded)
        if doubt.kind == NO_SEVERITY_GIVEN:
            changes["severity"] = f"{options.severity},0"
        if not changes and doubt.kind not in (READING, IMPORT):
            return None
        key = replace(options, **changes), doubt.kind == IMPORT
        if key not in readings:
            try:
                readings[key] = read(key[0], frozenset({READING, doubt.kind}))
            except InputError:
                readings[key] = {}
        other = readings[key].get(group)
        return other if isinstance(other, FailureData) else None

    groups = read(options, frozenset())
    for name, data in groups.items():
        if isinstance(data, FailureData) and data.origin.doubts:
            doubts = [_beside(own, data, other_reading(own, name)) for own in data.origin.doubts]
            groups[name] = data.with_origin(doubts=tuple(doubts))
    return groups


def _beside(doubt: Doubt, data: FailureData, other: FailureData | None) -> Doubt:
    """The other reading keeps only such doubts as are not weighed by themselves."""
    if other is None:
        return doubt
    weighed = {own.kind for own in data.origin.doubts}
    # --end is how a stray date is settled, so the two doubts must not keep each other alive.
    if doubt.kind == STRAY_DATES or other.failures - data.failures <= _MOST_STRAYS:
        weighed |= {STRAY_DATES, LATER_REPORTS}
    own = tuple(each for each in other.origin.doubts if each.kind not in weighed)
    return replace(doubt, other_reading=other.with_origin(doubts=own))
