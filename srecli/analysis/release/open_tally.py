"""The open faults counted by severity, so that the gate can be asked about other backlogs."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from srecli.data.failures import Array, FailureData
from srecli.data.faults import FaultLog


class Sort(NamedTuple):
    """What the gate tells open faults apart by."""

    level: int
    is_accepted: bool = False


Tally = dict[Sort, float]


def tally_of(faults: FaultLog, rows: Array | None = None) -> Tally:
    """Of the chosen rows, or of every open fault."""
    rows = np.flatnonzero(faults.is_open(with_accepted=True)) if rows is None else rows
    sorts = map(Sort, faults.levels[rows].tolist(), (~faults.is_open()[rows]).tolist())
    tally: Counter[Sort] = Counter()
    for sort, weight in zip(sorts, faults.weights[rows].tolist(), strict=True):
        tally[sort] += weight
    return dict(tally)


def with_open_faults(data: FailureData, change: Callable[[Tally], Tally]) -> FailureData:
    """The same failures with another backlog, of which nothing is kept but the counts."""
    if data.faults is None:
        return data
    tally = change(tally_of(data.faults))
    faults = FaultLog(
        found=np.zeros(len(tally)),
        fixed=np.full(len(tally), np.inf),
        weights=np.maximum(np.array(list(tally.values()), float), 0),
        levels=np.array([sort.level for sort in tally], int),
        timed=np.ones(len(tally), bool),
        accepted=np.array([sort.is_accepted for sort in tally], bool),
    )
    return data.with_origin(faults=faults)
