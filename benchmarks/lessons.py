"""What one look at a history can teach: the probability that each path gave to what followed."""

import math
from dataclasses import dataclass

import numpy as np
from histories import Look
from scipy.special import betainc, gammaln, softmax

from srecli.data.failures import Array
from srecli.forecast import weights
from srecli.forecast.candidates import DRIFTS, Candidates
from srecli.forecast.paths import Paths, factor_variances
from srecli.forecast.scenarios import SCENARIOS

LIMITS = 2, 5, 20, 100
"""The forecast is asked whether fewer failures than each of these are to come, as a gate asks."""
SAMPLED = 60
"""So many candidates of each drift stand for all, to save time."""
_OUTLIER = 1e-7
"""The least probability of any answer, so that no one look can rule the fit."""


@dataclass(frozen=True)
class Lesson:
    look: Look
    curve_features: Array
    """Over the drifts, the sampled candidates and the features."""
    history_features: Array
    """Over the drifts and the features."""
    log_evidence: Array
    """Over the drifts and the sampled candidates, each counted for all that it stands for."""
    probabilities: Array
    """Of the true answers: over the drifts, scenarios, questions and sampled candidates."""

    @classmethod
    def of(cls, look: Look) -> "Lesson":
        candidates = Candidates.of(look.data)
        by_name = weights.curve_features(candidates)
        features = np.stack(np.broadcast_arrays(*by_name.values()), -1)
        evidence = candidates.levels.log_evidence.reshape(features.shape[:-1])
        # Importance sampling, from a distribution flatter than any that the learning may arrive at.
        proposal = 0.75 * evidence + weights.log_spacing() - 0.7 * by_name["half_life_ahead"]
        chosen, chances = _sample(proposal.reshape(len(DRIFTS), -1))
        logs = (evidence + weights.log_spacing()).ravel()[chosen] - np.log(chances)
        return cls(
            look,
            features.reshape(-1, len(by_name))[chosen],
            np.array(list(weights.history_features(candidates).values())).T,
            logs - logs.max(),
            _probabilities(look, candidates, chosen),
        )


def _sample(log_weights: Array) -> tuple[Array, Array]:
    """Systematic sampling from each row: the flat places chosen, and each one's chance of that."""
    chances = softmax(log_weights, axis=1) + 1e-200
    for _ in range(30):
        chances = np.minimum(chances * SAMPLED / chances.sum(axis=1, keepdims=True), 1)
    chances *= SAMPLED / chances.sum(axis=1, keepdims=True)
    chosen = np.searchsorted(np.cumsum(chances), np.arange(len(chances) * SAMPLED) + 0.5)
    chosen = chosen.reshape(-1, SAMPLED)
    return chosen, chances.ravel()[chosen]


def _probabilities(look: Look, candidates: Candidates, chosen: Array) -> Array:
    """The questions are: how many failures come soon, how many in all, and one for each limit.

    "In all" is for ever where the history was followed to its end, and else the rest of its
    record. No question depends on its answer, which is what keeps the score proper.
    """
    chosen, scenario_of = np.broadcast_arrays(chosen[:, None], np.arange(len(SCENARIOS))[:, None])
    paths = Paths.of(candidates, chosen.ravel(), scenario_of.ravel())
    variances = factor_variances(candidates)[scenario_of, candidates.drift_of[chosen]]

    def negative_binomial(span: float) -> tuple[Array, Array]:
        """The size and chance that give each path's mean and variance."""
        mean = paths.expected(span).reshape(chosen.shape).clip(1e-9, 1e9)
        excess = candidates.bursts + mean * variances + 1e-6
        return mean / excess, 1 / (1 + excess)

    def of_the_count(span: float) -> Array:
        (size, chance), count = negative_binomial(span), look.came_in(span)
        ways = gammaln(size + count) - gammaln(size) - gammaln(count + 1)
        return np.exp(ways + size * np.log(chance) + count * np.log1p(-chance))

    rest = math.inf if look.history.complete else look.far
    answers, (size, chance) = [of_the_count(look.near), of_the_count(rest)], negative_binomial(rest)
    for limit in LIMITS:
        fewer = betainc(size, limit, chance)
        answers.append(fewer if look.came_in(rest) < limit else 1 - fewer)
    return (np.stack(answers, 2).clip(0) + _OUTLIER).astype(np.float32)
