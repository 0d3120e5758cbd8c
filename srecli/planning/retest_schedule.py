"""What the cycles of test, fix and retest take in time and money."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from srecli.data.failures import Array
from srecli.data.result import internal
from srecli.data.units import Unit, parse_duration, split_duration
from srecli.options import Duration, require_between
from srecli.planning.retest_model import StopChances, mean_stop

_ALL_BUT_SURELY = 0.99


@dataclass(frozen=True)
class Outlay:
    """A number of cycles, with their time and cost."""

    cycles: float
    time: float | None
    cost: float | None


@dataclass(frozen=True)
class CyclePrice:
    """The time and the cost of one cycle: a trial, and the fixing that follows it."""

    time: float | None
    cost: float | None
    unit: Unit | None

    @classmethod
    def given(cls, time: Duration | None, cost: float | None) -> "CyclePrice":
        require_between("--cycle-cost", cost, 0)
        if time is None:
            return cls(None, cost, None)
        unit = split_duration(time, "--cycle-time")[1]
        return cls(parse_duration(time, unit, "--cycle-time"), cost, unit)

    def of(self, cycles: float) -> Outlay:
        return Outlay(cycles, self.time and cycles * self.time, self.cost and cycles * self.cost)


@dataclass(frozen=True)
class RetestSchedule:
    """The cycles that testing will take, counted from the last trial of a log if there is one."""

    earliest: Outlay
    expected: Outlay
    likely: Outlay
    """What is enough with the chance `level`, allowing for the error of a fit to a log."""
    level: float
    unit: str | None
    reason: str | None
    price: CyclePrice = internal()
    by_cycle: tuple[Outlay, ...] = internal()
    ended: Array = internal()
    """The chance that testing has ended by each of `by_cycle`."""


def schedule(
    price: CyclePrice,
    best: tuple[int, Array],
    plausible: Sequence[tuple[float, StopChances]],
    done: int,
    level: float,
) -> RetestSchedule:
    """When testing stops by the `best` model, and by the `plausible` ones with their weights."""
    ending = [(weight, *chances) for weight, chances in plausible if chances]
    trials = np.concatenate([[done], *(first + np.arange(len(c)) for _, first, c in ending)])
    cycles, places = np.unique(trials - done, return_inverse=True)
    ended = np.cumsum(np.bincount(places, np.concatenate([[0], *(w * c for w, _, c in ending)])))
    enough, last = np.searchsorted(ended, [level, max(level, _ALL_BUT_SURELY)]).tolist()
    likely = float(cycles[enough]) if enough < len(cycles) else math.inf
    return RetestSchedule(
        earliest=price.of(best[0] - done),
        expected=price.of(mean_stop(best) - done),
        likely=price.of(likely),
        level=level,
        unit=str(price.unit) if price.unit else None,
        reason="no number of cycles is that sure to be enough" if math.isinf(likely) else None,
        price=price,
        by_cycle=tuple(map(price.of, cycles[: last + 1].tolist())),
        ended=ended[: last + 1],
    )
