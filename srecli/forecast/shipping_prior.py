"""The learned constants of the backlog and the ship date, and how often those dates came true.

`python benchmarks/learn.py FOLDER` writes their file. The equations are in
docs/trust/backlog-and-date-equations.md.
"""

import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal

from srecli.data.failures import FailureData
from srecli.forecast.caveats import SMALL_RELEASE
from srecli.forecast.fixing import tells_days

FILE = Path(__file__).with_name("shipping_prior.json")
LIKELY, PLAN = 0.5, 0.8
"""The chances of the two dates whose record is kept."""
_NEAR_ENOUGH = 0.125
"""A record bears the odds out if it is within about ten points of both."""
_FEWEST_KNOWN = 20
"""With fewer outcomes than this, luck alone moves a share by ten points."""

Gate = Literal["for ever", "life", "mission", "open"]
"""A limit on the failures for ever or in a life, on a mission, or on the open faults."""


@dataclass(frozen=True, kw_only=True)
class GateCorrection:
    """How the real gate differs from one that would learn perfectly from further testing."""

    learning_rate: float
    """The share of today's uncertainty that is left after the test has grown n times as long is
    n to the power of minus this."""
    lenience: float
    """By how many standard deviations less the gate asks, once all is settled, than today's
    forecast would have it."""
    yearly_lenience: float = 0.0
    """What is added to that for each year of a release's age. Its reports cease when its users
    move on, and that goes by the calendar."""
    late_strictness: float
    """By how many more it asks for each e-fold that the test grows without the gate opening."""
    small_strictness: float
    """What a limit on the remaining failures adds to that, for each e-fold by which a history is
    small: it may yet grow large."""
    volatility: float
    """How many times more the gate's chance swings than that of a perfect learner."""


@dataclass(frozen=True, kw_only=True)
class DateRecord:
    """How the dates fared for one sort of history and gate, on projects not learned from."""

    sort: str
    gate: Gate
    known: int
    """The looks at which the history went on long enough to test the date to plan on."""
    likely: float
    plan: float
    """The shares of the looks at which the gate had opened by each date."""

    @property
    def miss(self) -> float:
        return max(abs(self.likely - LIKELY), abs(self.plan - PLAN))

    @property
    def is_too_hopeful(self) -> bool:
        return max(LIKELY - self.likely, PLAN - self.plan) > _NEAR_ENOUGH

    @property
    def bears_out(self) -> bool:
        return self.miss <= _NEAR_ENOUGH and self.known >= _FEWEST_KNOWN


@dataclass(frozen=True, kw_only=True)
class ShippingPrior:
    log_wait: tuple[float, float]
    """The mean and standard deviation, over teams, of the log of the Lomax scale in days."""
    log_tail: tuple[float, float]
    """The same for the Lomax shape. The lower it is, the longer old faults wait."""
    pace_spread: float
    """The standard deviation of the log of a team's coming pace, about what its record suggests."""
    pace_memory: float
    """The recent fixes that it takes to count as much as the team's usual pace."""
    clearing_days: float
    """However old, faults get cleared out in the end. The typical team takes this long to cut
    them e-fold."""
    gates: Mapping[str, GateCorrection]
    """For each kind of history."""
    records: tuple[DateRecord, ...] = ()

    def record_for(self, data: FailureData, gates: Collection[Gate | None]) -> DateRecord | None:
        """The worst among these gates. A good record does not vouch for a gate that has none."""
        own = [each for each in self.records if each.sort == sort_of(data) and each.gate in gates]
        worst = max(own, key=lambda each: (not each.bears_out, each.miss), default=None)
        is_complete = {each.gate for each in own} == set(gates)
        return worst if is_complete or (worst and not worst.bears_out) else None


def sort_of(data: FailureData) -> str:
    """Releases differ so much by their size and their export that their record is kept apart."""
    if data.origin.history != "release":
        return data.origin.history
    if tells_days(data) and data.failures < SMALL_RELEASE:
        return "small release"
    if tells_days(data) and data.faults and data.faults.has_fix_times:
        return "release with fix dates"
    return "other release"


@cache
def learned_shipping_prior() -> ShippingPrior:
    constants = json.loads(FILE.read_text(encoding="utf-8"))
    for name in "log_wait", "log_tail":
        constants[name] = tuple(constants[name])
    gates = {kind: GateCorrection(**own) for kind, own in constants.pop("gates").items()}
    records = tuple(DateRecord(**own) for own in constants.pop("records"))
    return ShippingPrior(**constants, gates=gates, records=records)
