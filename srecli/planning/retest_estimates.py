"""What a log of trials says of the retest model: how errors persist, and what else is plausible."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import (
    chdtrc,
    expit,
    gammaincinv,
    logit,
    logsumexp,
    ndtri,
    softmax,
    xlog1py,
    xlogy,
)

from srecli.data.failures import Array
from srecli.formats.plans.trials import TrialLog
from srecli.planning.retest_model import RetestModel

_NEWTON_STEPS = 50
_MODELS, _SEARCHED_DECAYS = 48, 400
_NEGLIGIBLE_LOG_WEIGHT = -8.0
# Multiples of these, less their whole part, spread evenly over a square.
_SPREAD = np.array([0.7548776662, 0.5698402910])


class Persistence(NamedTuple):
    """The chance that an error outlives a fixing, as one figure and as a trend."""

    constant: float
    changing: tuple[float, ...]
    """For each trial but the last, on a logistic trend."""
    p_value: float
    """That of the likelihood-ratio test that there is no trend."""


def estimated_persistence(log: TrialLog) -> Persistence:
    errors, persisted = (log.new.counts + log.persisted)[:-1], log.persisted[1:]
    constant = float(persisted.sum() / errors.sum())
    if not 0 < constant < 1 or np.count_nonzero(errors) < 2:
        return Persistence(constant, (constant,), 1.0)
    # One more error in each trial, persisting at the overall rate, keeps the trend off 0 and 1.
    chances = _logistic_trend(errors + 1, persisted + constant)

    def log_likelihood(chance: Array | float) -> float:
        return float(np.sum(xlogy(persisted, chance) + xlog1py(errors - persisted, -chance)))

    gain = max(log_likelihood(chances) - log_likelihood(constant), 0.0)
    return Persistence(constant, tuple(chances.tolist()), float(chdtrc(1, 2 * gain)))


def _logistic_trend(tries: Array, successes: Array) -> Array:
    """The chances on a logistic trend, by iteratively reweighted least squares."""
    columns = np.vander(np.linspace(-1, 1, len(tries)), 2)
    chances = (successes + 0.5) / (tries + 1)
    for _ in range(_NEWTON_STEPS):
        spread = np.sqrt(tries * chances * (1 - chances))
        target = spread * logit(chances) + (successes - tries * chances) / spread
        line = columns @ np.linalg.lstsq(columns * spread[:, None], target)[0]
        chances = expit(np.clip(line, -30, 30))
    return chances


def plausible_models(log: TrialLog, best: RetestModel) -> list[tuple[float, RetestModel]]:
    """Models that fit the log nearly as well as the `best`, each with its weight.

    The decay matters most, so it has a grid, with a flat prior.
    """
    new, trials = log.new.counts, np.arange(log.new.rows) + 1
    earlier, persisted = (new + log.persisted)[:-1].sum(), log.persisted.sum()

    def log_total(decays: Array) -> Array:
        return logsumexp(-decays[:, None] * trials, axis=1)

    def log_likelihood(decays: Array) -> Array:
        return -decays * (new @ trials) - new.sum() * log_total(decays)

    reach = 10 / np.sqrt(new[1:].sum())
    searched = np.linspace(max(best.decay - reach, 0), best.decay + reach, _SEARCHED_DECAYS)
    heights = log_likelihood(searched)
    likely = searched[heights > heights.max() + _NEGLIGIBLE_LOG_WEIGHT]
    decays = np.linspace(likely[0], likely[-1], 2 * _MODELS + 1)[1::2]
    weights = softmax(log_likelihood(decays))
    for_scale, for_persistence = ((0.5 + np.arange(_MODELS)[:, None] * _SPREAD) % 1).T
    scales = gammaincinv(new.sum(), for_scale) / np.exp(log_total(decays))
    odds_error = np.sqrt(1 / (persisted + 0.5) + 1 / (earlier - persisted + 0.5))
    persistences = expit(logit(best.persistences) + odds_error * ndtri(for_persistence)[:, None])
    rows = weights.tolist(), scales.tolist(), decays.tolist(), persistences.tolist()
    return [
        (weight, replace(best, new_errors=scale, decay=decay, persistences=tuple(chances)))
        for weight, scale, decay, chances in zip(*rows, strict=True)
    ]
