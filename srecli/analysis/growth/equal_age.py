"""Histories cut to the stretch of test time that all of them cover."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from srecli import wording
from srecli.data import cuts
from srecli.data.durations import in_working_days
from srecli.data.failures import Array, FailureCounts, FailureData, FailureTimes
from srecli.errors import InputError

_MOST_GIVEN_UP = 0.25
"""The share of the common stretch that may be given up at each end to keep intervals whole."""
_FAR_YOUNGER = 4


@dataclass(frozen=True)
class EqualAge:
    start: float
    age: float
    parts: dict[str, FailureData]
    warnings: tuple[str, ...]


def at_equal_age(named: Mapping[str, FailureData]) -> EqualAge:
    require_one_unit(named)
    latest = max(named, key=lambda name: named[name].start)
    youngest = min(named, key=lambda name: named[name].end)
    start, age = named[latest].start, named[youngest].end
    slack = cuts.ROUNDING * age
    if age - start <= slack:
        raise InputError(
            f"the histories have no age in common: {youngest} ends before {latest} starts",
            "Cut less with --after and --until",
        )
    counted = {name: data for name, data in named.items() if isinstance(data, FailureCounts)}
    shared = np.array([start, age])
    if counted:
        shared = _edges(next(iter(counted.values())))
        for data in counted.values():
            shared = shared[_is_edge(data, shared, slack)]
    shared, spare = shared[(shared >= start - slack) & (shared <= age + slack)], age - start
    if len(shared) and shared[0] - start <= _MOST_GIVEN_UP * spare:
        start = float(shared[0])
    if len(shared) and age - shared[-1] <= _MOST_GIVEN_UP * spare:
        age = float(shared[-1])
    for name, data in counted.items():
        _require_a_whole_interval(name, data, start - slack, age + slack, youngest)
    split = [n for n, d in counted.items() if not _is_edge(d, np.array([start, age]), slack).all()]
    return EqualAge(
        start,
        float(f"{age:.12g}"),
        {name: _part(data, start, age, name in split) for name, data in named.items()},
        tuple(_cautions(named, youngest, split)),
    )


def require_one_unit(named: Mapping[str, FailureData]) -> None:
    clocks = {data.unit and data.unit.seconds: name for name, data in named.items()}
    if len(clocks) == 1:
        return
    stated = [f"{name} is in {named[name].unit}" for unit, name in clocks.items() if unit]
    if len(stated) == 1:
        unit = next(data.unit for data in named.values() if data.unit)
        raise InputError(
            f"{stated[0]}, but {clocks[None]} states no time unit",
            f"If it is in the same unit, give --unit {unit}",
        )
    raise InputError(
        f"the histories are in different units: {wording.listed(sorted(stated)[:3])}",
        "If they measure the same kind of time, write their lengths in one unit",
    )


def _edges(data: FailureCounts) -> Array:
    return np.append(data.start, data.test_times)


def _is_edge(data: FailureCounts, times: Array, slack: float) -> Array:
    edges = _edges(data)
    return np.searchsorted(edges, times - slack) < np.searchsorted(edges, times + slack, "right")


def _require_a_whole_interval(
    name: str, data: FailureCounts, start: float, age: float, youngest: str
) -> None:
    if np.count_nonzero((_edges(data) >= start) & (_edges(data) <= age)) < 2:
        raise InputError(
            f"the histories have no age in common: {youngest} ends after "
            f"{wording.time(age, data, 4)}, before {name} has finished an interval",
            f"Leave {youngest} out until it is older, or count {name} in shorter intervals",
        )


def _part(data: FailureData, start: float, age: float, split: bool) -> FailureData:
    if isinstance(data, FailureTimes) or not split:
        return cuts.span(data, start, age)
    edges = np.unique(np.clip(_edges(data), start, age))
    seen = np.interp(edges, _edges(data), np.append(0, data.cumulative))
    return FailureCounts(np.maximum(np.diff(seen), 0), np.diff(edges))


def _cautions(named: Mapping[str, FailureData], youngest: str, split: list[str]) -> Iterator[str]:
    if split:
        yield (
            f"The common age falls inside an interval of {wording.some(split, 6)}. That interval's "
            "failures were shared out by time, so the count at that age is an estimate."
        )
    others = [data.end for name, data in named.items() if name != youngest]
    if len(others) > 1 and min(others) > _FAR_YOUNGER * named[youngest].end:
        yield f"{youngest} is far younger than the rest. Leave it out to compare more of them."
    working = [name for name, data in named.items() if in_working_days(data)]
    if 0 < len(working) < len(named):
        yield (
            f"Only working days are counted for {wording.some(working, 6)}. "
            "Check that a day of the others holds as much testing."
        )
