"""Sharing a system's reliability target among its components, and closing each one's shortfall."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv

from srecli.data.failures import Array
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.readiness import time_to_chance
from srecli.formats.plans.system_file import Component

_FURTHER_SHARES = np.append(0.0, np.logspace(-3, 3, 361))


@dataclass(frozen=True, eq=False)
class ReliabilityGrowth:
    """A reliability after further testing, which is in the mission's unit."""

    times: Array
    reliabilities: Array

    @classmethod
    def of(cls, component: Component, posterior: PosteriorPaths) -> "ReliabilityGrowth":
        after = posterior.data.total_time * _FURTHER_SHARES
        chances = posterior.reliability(component.running_time / component.compression, after)
        return cls(after / component.units, chances.mean(axis=0))

    @classmethod
    def together(cls, each: list["ReliabilityGrowth"], others: float) -> "ReliabilityGrowth":
        """The growth if all are tested side by side. `others` is the reliability of the rest."""
        times = np.unique([growth.times for growth in each])
        chances = [np.interp(times, growth.times, growth.reliabilities) for growth in each]
        return cls(times, others * np.prod(chances, axis=0))

    def time_to(self, target: float) -> float:
        """The further testing that reaches it; inf if a thousand times that so far would not."""
        return time_to_chance(target, self.times, self.reliabilities)


@dataclass(frozen=True, kw_only=True)
class Allocation:
    """A component's part of the target, and what it takes by the component's kind."""

    reliability: float
    shortfall: float
    additional_test_time: float | None = None
    """In the unit of its data."""
    needed_mtbf: float | None = None
    """In the mission's unit."""
    mtbf_ratio: float | None = None
    """The same, over the MTBF that it has."""
    needed_reliability: float | None = None
    """That of one copy."""
    reason: str | None = None


def allot(
    component: Component,
    present: float,
    share: float,
    target: float,
    growth: ReliabilityGrowth | None,
) -> Allocation:
    """ARINC's rule: each keeps its share of the risk, so all cut their own by the same ratio."""
    allotted = target**share
    test_time = mtbf = one = None
    if growth:
        test_time = growth.time_to(allotted) * component.units
    else:
        spare = component.copies - component.needed
        one = float(betaincinv(component.needed, spare + 1, allotted))
        if component.mtbf is not None:
            running = component.running_time / component.units
            mtbf = running / -math.log(one) if one < 1 else math.inf if running else 0.0
    return Allocation(
        reliability=allotted,
        shortfall=max(allotted - present, 0.0),
        additional_test_time=test_time,
        needed_mtbf=mtbf,
        mtbf_ratio=mtbf * component.units / component.mtbf if mtbf and component.mtbf else None,
        needed_reliability=one,
        reason="it is out of reach" if math.inf in (test_time, mtbf) else None,
    )
