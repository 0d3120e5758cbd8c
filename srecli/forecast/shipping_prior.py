"""What real trackers have taught about fixing, and about how soon a gate opens.

`python benchmarks/learn.py FOLDER` writes the file of these constants.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

FILE = Path(__file__).with_name("shipping_prior.json")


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


@cache
def learned_shipping_prior() -> ShippingPrior:
    constants = json.loads(FILE.read_text(encoding="utf-8"))
    for name in "log_wait", "log_tail":
        constants[name] = tuple(constants[name])
    gates = {kind: GateCorrection(**own) for kind, own in constants.pop("gates").items()}
    return ShippingPrior(**constants, gates=gates)
