"""CASRE's four rules for weighting the predictions of several models."""

from dataclasses import dataclass

import numpy as np

from srecli.data.failures import Array

RULES = ("elc", "mlc", "ulc", "dlc")
USUAL_MEMBERS = {
    "times": ("goel-okumoto", "musa-okumoto", "littlewood-verrall-quadratic"),
    "counts": ("goel-okumoto", "musa-okumoto", "yamada"),
}
_RECENT_STEPS = 4


@dataclass(frozen=True)
class Combination:
    """A rule and the models that it mixes, from a name such as `elc` or `elc:weibull+gamma`."""

    name: str
    rule: str
    members: tuple[str, ...]

    @classmethod
    def named(cls, name: str, kind: str) -> "Combination":
        rule, _, members = name.partition(":")
        return cls(name, rule, tuple(members.split("+")) if members else USUAL_MEMBERS[kind])


def weights(rule: str, predictions: Array, recent_weights: Array) -> Array:
    """Each member's weight. Members lie along the first axis of every array."""
    count = len(predictions)
    if rule == "dlc":
        return np.broadcast_to(recent_weights, predictions.shape)
    if rule == "elc" or count == 2:
        return np.full(predictions.shape, 1 / count)
    by_rank = np.zeros(count)
    if rule == "mlc":
        np.add.at(by_rank, [(count - 1) // 2, count // 2], 0.5)
    else:
        by_rank[[0, -1]], by_rank[1:-1] = 1 / 6, 4 / 6 / (count - 2)
    return by_rank[np.argsort(np.argsort(predictions, axis=0, kind="stable"), axis=0)]


def recent_weights(log_densities: Array) -> Array:
    """Weights by the last four densities: before each step, and after the last."""
    padded = np.pad(log_densities, ((0, 0), (_RECENT_STEPS, 0)))
    scores = np.lib.stride_tricks.sliding_window_view(padded, _RECENT_STEPS, axis=1).sum(axis=-1)
    # Where every member ruled out what happened, none is preferred.
    shares = np.nan_to_num(np.exp(scores - scores.max(axis=0)), nan=1.0)
    return shares / shares.sum(axis=0)


def mixed(shares: Array, values: Array) -> Array:
    """The weighted mean, to which a member without weight adds nothing, not even inf."""
    return np.sum(shares * values, axis=0, where=shares > 0)
