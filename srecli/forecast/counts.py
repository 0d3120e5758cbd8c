"""The distribution of a count of failures whose expected value is itself unsure."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc

from srecli.data.failures import Array

_STEP = 0.025
"""The log of the ratio between rungs of expected counts: too fine to show in two digits."""
_LEAST, _UNBOUNDED = 1e-9, 1e15
"""Expected counts that stand for none, and for no bound. Past the second, floats skip counts."""
_FEWEST_BURSTS = 1e-6
"""Makes a negative binomial as good as a Poisson, without dividing by 0."""


@dataclass(frozen=True, eq=False)
class Counts:
    """A mixture of negative binomials. What the weights lack of 1 is the chance of no bound."""

    weights: Array
    means: Array
    bursts: float

    @classmethod
    def poisson(cls, mean: float) -> "Counts":
        bounded = np.array([mean < _UNBOUNDED], float)
        return cls(bounded, np.clip(np.nan_to_num([mean]), _LEAST, _UNBOUNDED), 0.0)

    @classmethod
    def over(cls, expected: Array, bursts: float) -> "Counts":
        """From equally likely expected counts, gathered on a ladder to save time."""
        rungs, below, part = _on_ladder(expected[expected < _UNBOUNDED])
        weights = np.bincount(below, 1 - part, len(rungs))
        weights += np.bincount(below + 1, part, len(rungs))
        return cls(weights[weights > 0] / len(expected), rungs[weights > 0], bursts)

    def at_most(self, counts: ArrayLike) -> Array:
        """The chance of no more than each count."""
        # A search for many quantiles asks about the same few counts again and again.
        distinct, places = np.unique(np.asarray(counts, dtype=float), return_inverse=True)
        chances = _at_most(distinct[:, None], self.means, self.bursts) @ self.weights
        return np.minimum(chances, 1.0)[places.reshape(np.shape(counts))]

    def quantiles(self, chances: ArrayLike) -> Array:
        """For each chance, the least count that is not exceeded with that chance."""
        chances = np.atleast_1d(chances)
        found = np.full(chances.shape, np.inf)
        if (bounded := chances < self.weights.sum() - 1e-12).any():
            found[bounded] = self._search(chances[bounded])
        return found

    def central(self, level: float) -> tuple[float, float, float]:
        """The low end of the central interval, the median, and the high end."""
        low, median, high = self.quantiles([(1 - level) / 2, 0.5, (1 + level) / 2]).tolist()
        return low, median, high

    def _search(self, chances: Array) -> Array:
        place = np.searchsorted(np.cumsum(self.weights), chances).clip(max=len(self.means) - 1)
        below, enough = np.full(chances.shape, -1.0), np.ceil(self.means[place])
        while (short := (self.at_most(enough) < chances) & (enough < 1e3 * _UNBOUNDED)).any():
            below, enough = np.where(short, (enough, 2 * enough + 1), (below, enough))
        while (wide := enough - below > 1 + 1e-9 * enough).any():
            middle = np.floor((below[wide] + enough[wide]) / 2)
            reached = self.at_most(middle) >= chances[wide]
            below[wide], enough[wide] = np.where(
                reached, (below[wide], middle), (middle, enough[wide])
            )
        return enough


def chance_of_fewer(
    limit: ArrayLike, expected: Array, bursts: float, weights: ArrayLike = 1.0
) -> Array:
    """For each expected count, the chance of a count below the limit. It agrees with `Counts`.

    A limit that is itself unsure is given as its possible values, with their `weights`.
    """
    most = np.ceil(np.atleast_1d(limit) - 1e-9) - 1.0
    rungs, below, part = _on_ladder(expected)
    chances = np.where(most >= 0, weights, 0.0) @ _at_most(most[:, None], rungs, bursts)
    return np.where(expected < _UNBOUNDED, chances[below] + part * np.diff(chances)[below], 0.0)


def spells(bursts: float) -> float:
    """How many separate spells of trouble there are for each failure expected."""
    bursts = max(bursts, _FEWEST_BURSTS)
    return math.log1p(bursts) / bursts


def _on_ladder(expected: Array) -> tuple[Array, Array, Array]:
    """The rungs, the one below each value, and how far the value lies toward the next."""
    place = np.log(expected.clip(_LEAST, _UNBOUNDED)) / _STEP
    below = np.floor(place).astype(int)
    first, last = (below.min(), below.max()) if below.size else (0, 0)
    return np.exp(_STEP * np.arange(first, last + 2)), below - first, place - below


def _at_most(counts: Array | float, means: Array, bursts: float) -> Array:
    bursts = max(bursts, _FEWEST_BURSTS)
    counts, means = np.broadcast_arrays(np.maximum(counts, 0.0), means)
    # Far from the mean the answer is 0 or 1, and betainc is slow or fails there.
    unsure = np.abs(counts - means) < (1 + bursts) * (40 + 8 * np.sqrt(means))
    chances = (counts > means).astype(float)
    exact = betainc(means[unsure] / bursts, counts[unsure] + 1, 1 / (1 + bursts))
    chances[unsure] = np.where(np.isnan(exact), chances[unsure], exact)
    return chances
