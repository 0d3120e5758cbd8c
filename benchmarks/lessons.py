"""What one look at a history can teach the prior: how well each path foresaw what followed."""

import math
from dataclasses import dataclass

import numpy as np
from histories import LIMIT, Look
from scipy.special import betainc, gammaln, softmax

from srecli.data.failures import Array
from srecli.forecast import prior
from srecli.forecast.candidates import DRIFTS, Candidates
from srecli.forecast.paths import Paths, factor_variances
from srecli.forecast.scenarios import SCENARIOS

WORTH = {
    "soon": 0.5,
    "near": 1,
    "far": 2,
    "late": 0.5,
    "few_remain": 5,
    "many_remain": 7,
    "ready": 2,
    "no_fewer": 0.7,
}
"""How much each thing foreseen counts. `few_remain` and `many_remain` are the two answers to the
verdict's own question, which as a yes or no tells less than a count. The second counts more, since
a false RELEASE is the worse error. `no_fewer` does the same for the counts of a record that stops:
without it, far more than 5% of the projects that were left out exceeded their upper limit."""
READY_WITHIN = 1.15
"""The time until ready counts as foreseen within this factor of the release's age."""
SAMPLED = 80
"""So many candidates of each drift stand for all, to save time."""
_OUTLIER = 1e-7
"""The least probability of anything, so that no one look can rule the fit."""


@dataclass(frozen=True)
class Lesson:
    look: Look
    curve_traits: Array
    """Over the drifts, the sampled candidates and the traits."""
    history_traits: Array
    """Over the drifts and the traits."""
    log_evidence: Array
    """Over the drifts and the sampled candidates, each counted for all that it stands for."""
    foresight: Array
    """The probability given to what followed: over drifts, scenarios, `WORTH` and candidates."""

    @classmethod
    def of(cls, look: Look) -> "Lesson":
        candidates = Candidates.of(look.data)
        by_name = prior.curve_traits(candidates)
        traits = np.stack(np.broadcast_arrays(*by_name.values()), -1)
        evidence = candidates.levels.log_evidence.reshape(traits.shape[:-1])
        # Flatter than any posterior that the learning may arrive at.
        proposal = 0.75 * evidence + prior.log_spacing() - 0.7 * by_name["half_life_ahead"]
        chosen, chances = _sample(proposal.reshape(len(DRIFTS), -1))
        logs = (evidence + prior.log_spacing()).ravel()[chosen] - np.log(chances)
        return cls(
            look,
            traits.reshape(-1, len(by_name))[chosen],
            np.array(list(prior.history_traits(candidates).values())).T,
            logs - logs.max(),
            _foresight(look, candidates, chosen),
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


def _foresight(look: Look, candidates: Candidates, chosen: Array) -> Array:
    history = look.history
    chosen, scenario_of = np.broadcast_arrays(chosen[:, None], np.arange(len(SCENARIOS))[:, None])
    paths = Paths.of(candidates, chosen.ravel(), scenario_of.ravel())
    variances = factor_variances(candidates)[scenario_of, candidates.drift_of[chosen]]

    def counts(span: float, after: float) -> tuple[Array, Array]:
        """The size and chance of a negative binomial with each path's mean and variance."""
        mean = paths.expected(span, after).reshape(chosen.shape).clip(1e-9, 1e9)
        excess = candidates.bursts + mean * variances + 1e-6
        return mean / excess, 1 / (1 + excess)

    def came(span: float, after: float = 0.0) -> Array:
        (size, chance), count = counts(span, after), look.came_in(span, after)
        ways = gammaln(size + count) - gammaln(size) - gammaln(count + 1)
        return np.exp(ways + size * np.log(chance) + count * np.log1p(-chance))

    def fewer(count: float, span: float, after: float = 0.0) -> Array:
        size, chance = counts(span, max(after, 0.0))
        return betainc(size, count, chance) if count else np.zeros(chosen.shape)

    def ready_by(age: float) -> Array:
        return fewer(LIMIT, math.inf, age - look.now)

    late = history.on_edge(look.now + min(look.now, look.far / 2)) - look.now
    foreseen = dict.fromkeys(WORTH, np.ones(chosen.shape)) | {
        "soon": came(look.ahead(0.05)),
        "near": came(look.near),
        "far": came(look.far),
        "late": came(look.far - late, late),
    }
    if look.came_in(math.inf) >= LIMIT:
        foreseen["many_remain"] = 1 - ready_by(look.now)
    else:
        foreseen["few_remain"] = fewer(LIMIT, math.inf if history.complete else look.far)
    if not history.complete:
        foreseen["no_fewer"] = 1 - fewer(look.came_in(look.far), look.far)
    elif math.isnan(age := history.ready_at):
        foreseen["ready"] = foreseen["far"]
    elif age <= look.now:
        foreseen["ready"] = ready_by(look.now)
    else:
        foreseen["ready"] = ready_by(age * READY_WITHIN) - ready_by(age / READY_WITHIN)
    return (np.stack(list(foreseen.values()), 2).clip(0) + _OUTLIER).astype(np.float32)
