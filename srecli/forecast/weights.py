"""The forecast's learned layer: how much each growth curve and each scenario counts.

A curve's weight is then multiplied by its likelihood. The scenarios all agree about the past, so no
likelihood can tell them apart, and their weights are a regression on the history, as in a mixture
of experts. `benchmarks/learn.py` writes the coefficients, and docs/trust/equations.md has the
equations.
"""

import json
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy.special import softmax

from srecli.data.failures import Array
from srecli.forecast.candidates import DRIFTS, HALF_LIVES, Candidates
from srecli.forecast.curves import shapes
from srecli.forecast.scenarios import SCENARIOS

FILE = Path(__file__).with_name("weights.json")
FEWEST_LEARNED = 5
"""The weights were learned from histories of this many failures or more."""
USUAL_FAILURES = 50
"""A round figure that parts the histories with few failures from those with many."""
RECENT = 0.15
"""A failure counts as recent by a factor that falls e-fold in this share of the history. It is a
round figure, and the score hardly depends on it."""


def curve_features(candidates: Candidates, age: float | None = None) -> dict[str, Array]:
    """What a candidate's weight goes by. Each broadcasts over drifts, shapes and half-lives.

    `age` is the length of the history that is forecast, if that is not the candidates' own.
    """
    rise, fall, stragglers = np.log(shapes()).T[:, :, None]
    calm, drifting, wild = np.eye(len(DRIFTS))[:, :, None, None]
    ahead = HALF_LIVES + np.log(candidates.stretches.centre / (age or candidates.data.total_time))
    return {
        "rise": rise**2,
        "fall": fall**2,
        "stragglers": stragglers,
        "drifting": drifting,
        "wild": wild,
        "calm_exponential": calm * (rise == 0) * (fall == 0),
        "half_life_ahead": np.logaddexp(0, 3 * ahead) / 3,
    }


def history_features(candidates: Candidates) -> dict[str, Array]:
    """What a scenario's weight goes by. Each has a value for each drift."""
    data, stretches = candidates.data, candidates.stretches
    size = math.log(max(data.failures, FEWEST_LEARNED) / USUAL_FAILURES)
    few, recent = max(-size, 0.0), _recency(candidates)
    release = 1.0 if data.origin.history == "release" else 0.0
    features = {
        "constant": 1.0,
        "few_failures": few,
        "recent_failures": recent,
        "growth": math.log(data.total_time / 2 / stretches.centre),
        "roughness": math.log(stretches.roughness**2),
        "drift": np.linspace(-1, 1, len(DRIFTS)),
        "many_failures_no_drift": max(size, 0.0) * np.eye(len(DRIFTS))[0],
        "release": release,
        "release_few_failures": release * few,
        "release_recent_failures": release * recent,
    }
    return {name: np.broadcast_to(value, len(DRIFTS)) for name, value in features.items()}


def _recency(candidates: Candidates) -> float:
    """The log of the recent failures over those that a level rate would have given."""
    data = candidates.data
    memory = RECENT * data.total_time
    factors = np.exp((data.ends - data.total_time) / memory)
    if data.kind == "counts":
        factors *= -np.expm1(-data.lengths / memory) * memory / data.lengths
    if_level = data.failures * RECENT * -math.expm1(-1 / RECENT)
    return math.log((factors @ data.counts + 1) / (if_level + 1))


def log_spacing() -> Array:
    """Where half-lives lie farther apart, each stands for more."""
    return np.log(np.gradient(HALF_LIVES))


@dataclass(frozen=True)
class LearnedWeights:
    """The log of a weight is a sum of features, each times a coefficient."""

    curves: dict[str, float]
    """The coefficient of each of the `curve_features`."""
    scenarios: dict[str, dict[str, float]]
    """The coefficients of the `history_features` for each scenario. The first has none: the others
    are weighed against it."""

    def curve_chances(self, candidates: Candidates, age: float | None = None) -> Array:
        """Over the drifts, shapes and half-lives."""
        return softmax(_weighed(self.curves, curve_features(candidates, age)) + log_spacing())

    def scenario_chances(self, candidates: Candidates) -> Array:
        """The chance of each scenario (a row), given each drift (a column)."""
        features = history_features(candidates)
        others = [_weighed(self.scenarios[each.name], features) for each in SCENARIOS[1:]]
        return softmax([np.zeros(len(DRIFTS)), *others], axis=0)

    def chances(self, candidates: Candidates) -> Array:
        """Over the scenarios, drifts, shapes and half-lives."""
        return self.scenario_chances(candidates)[:, :, None, None] * self.curve_chances(candidates)


@cache
def shipped_weights() -> LearnedWeights:
    return LearnedWeights(**json.loads(FILE.read_text(encoding="utf-8")))


def _weighed(coefficients: dict[str, float], features: dict[str, Array]) -> Array:
    return sum((coefficients[name] * feature for name, feature in features.items()), np.zeros(1))
