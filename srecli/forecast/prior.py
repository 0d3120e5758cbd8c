"""How likely each candidate and scenario is before the data speaks, as learned from real histories.

There is one prior for each kind of history. `benchmarks/learn.py` writes their constants.
"""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy.special import softmax

from srecli.data.failures import Array
from srecli.forecast.candidates import DRIFTS, HALF_LIVES, Candidates
from srecli.forecast.curves import shapes
from srecli.forecast.scenarios import SCENARIOS

FILE = Path(__file__).with_name("prior.json")
FEWEST_LEARNED = 5
"""The prior was learned from histories of this many failures or more."""
_MANY_FAILURES = 50
"""Past this, size speaks only for a history without drift. Where it spoke for all, large trackers
that were left out of the learning were forecast too hopefully."""


def curve_traits(candidates: Candidates, age: float | None = None) -> dict[str, Array]:
    """What a candidate's weight goes by. Each broadcasts over drifts, shapes and half-lives.

    The offsets and scales only keep the traits near 1 in size, for the learning's sake.
    """
    rise, fall, stragglers = np.log(shapes()).T[:, :, None]
    stragglers = (stragglers + 3) / 2
    calm, drifting, wild = np.eye(len(DRIFTS))[:, :, None, None]
    ahead = HALF_LIVES + np.log(candidates.stretches.centre / (age or candidates.data.total_time))
    return {
        "rise": rise,
        "rise_squared": rise**2,
        "fall": fall,
        "fall_squared": fall**2,
        "stragglers": stragglers,
        "stragglers_squared": stragglers**2,
        "drifting": drifting,
        "wild": wild,
        "calm_exponential": calm * (rise == 0) * (fall == 0),
        "half_life": np.maximum(ahead, -2),
        "half_life_ahead": np.logaddexp(0, 3 * ahead) / 3,
    }


def history_traits(candidates: Candidates) -> dict[str, Array]:
    """What a scenario's weight goes by, for each drift."""
    data, each = candidates.data, np.ones(len(DRIFTS))
    size = math.log(max(data.failures, FEWEST_LEARNED) / _MANY_FAILURES) / 1.5
    early = np.interp(data.total_time / 2, np.append(0, data.ends), np.append(0, data.cumulative))
    late_share = (data.failures - early + 1) / (data.failures / 2 + 1)
    calm, drifting, wild = np.eye(len(DRIFTS))
    return {
        "always": 2 * each,
        "few_failures": max(-size, 0) * each,
        "growth": math.log(data.total_time / 2 / candidates.stretches.centre) * each,
        "late_failures": math.log(late_share) / 2 * each,
        "calm": calm,
        "calm_many_failures": max(size, 0) * calm,
        "drifting": drifting,
        "wild": wild,
    }


def log_spacing() -> Array:
    """Where half-lives lie farther apart, each stands for more."""
    return np.log(np.gradient(HALF_LIVES))


@dataclass(frozen=True)
class Prior:
    """The log of a weight is a sum of traits, each times a constant."""

    curves: dict[str, float]
    """The constant of each of the `curve_traits`."""
    scenarios: dict[str, dict[str, float]]
    """For each scenario, the constant of each of the `history_traits`."""

    def curve_chances(self, candidates: Candidates, age: float | None = None) -> Array:
        """Over the drifts, shapes and half-lives."""
        return softmax(_weighed(self.curves, curve_traits(candidates, age)) + log_spacing())

    def scenario_chances(self, candidates: Candidates) -> Array:
        """The chance of each scenario (a row), given each drift (a column)."""
        traits = history_traits(candidates)
        return softmax([_weighed(self.scenarios[each.name], traits) for each in SCENARIOS], axis=0)

    def chances(self, candidates: Candidates) -> Array:
        """Over the scenarios, drifts, shapes and half-lives."""
        return self.scenario_chances(candidates)[:, :, None, None] * self.curve_chances(candidates)


Priors = Mapping[str, Prior]
"""The prior for each kind of history."""


@cache
def learned_priors() -> Priors:
    kinds = json.loads(FILE.read_text(encoding="utf-8"))
    return {kind: Prior(**constants) for kind, constants in kinds.items()}


def _weighed(constants: dict[str, float], traits: dict[str, Array]) -> Array:
    return sum((constants[name] * trait for name, trait in traits.items()), np.zeros(1))
