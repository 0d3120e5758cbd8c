"""The growth curves that the forecast weighs: the share of all failures found by each time."""

from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, gammainc, gammaincc, gammaincinv

from srecli.data.failures import Array

RISES = (0.6, 1.0, 1.5, 2.5)
"""Early on, the failures found grow as this power of time. Above 1 the rate has a hump. This and
the next two are grids about the textbook's exponential curve."""
FALLS = (0.6, 1.0, 2.0, 4.0)
"""Later the rate falls as exp(-time ** fall), so that 1 is exponential."""
STRAGGLERS = (0.003, 0.08, 0.4)
"""The share of failures that come late, and thin out only as a power of time."""
STRAGGLER_POWER, STRAGGLER_DELAY = 4.0, 0.5
"""How sharply the stragglers set in, and the log of when, in half-lives. Round figures."""

_STEP, _FIRST, _LAST = 0.05, -14.0, 12.0
"""The grid of log times on which the shapes are tabled. Past its ends each is a power of time."""
_FARTHEST = 200.0
"""The log of a time that stands for infinity, and does not overflow."""
_NEVER = 70.0
"""The log of a constant rate's half-life, in lengths of the test: past any horizon."""


@cache
def shapes() -> Array:
    """The rise, fall and stragglers of each shape, one row each."""
    return np.array(list(product(RISES, FALLS, STRAGGLERS)))


@cache
def _log_odds_table() -> Array:
    """Each shape's odds that a failure is found, against log time. Last is a constant rate."""
    at = np.arange(_FIRST, _LAST + _STEP / 2, _STEP)
    rows = []
    for rise, fall in product(RISES, FALLS):
        scaled = gammaincinv(rise / fall, 0.5) * np.exp(fall * at)
        found, left = gammainc(rise / fall, scaled), gammaincc(rise / fall, scaled)
        late = np.logaddexp(0, STRAGGLER_POWER * (STRAGGLER_DELAY - at))
        late *= -max(rise, 1) / STRAGGLER_POWER
        rows += [
            np.log((1 - share) * found + share * np.exp(late))
            - np.log((1 - share) * left - share * np.expm1(late))
            for share in STRAGGLERS
        ]
    return np.array([*rows, at])


@dataclass(frozen=True, eq=False)
class Curves:
    """Growth curves. By its half-life, a curve has found half the failures but stragglers."""

    shape: Array
    log_half_life: Array

    @classmethod
    def steady(cls, test_time: float) -> "Curves":
        """A constant rate: a straight start, and an end that no horizon reaches."""
        return cls(np.array([len(shapes())]), np.array([np.log(test_time) + _NEVER]))

    def __getitem__(self, chosen: Array) -> "Curves":
        return Curves(self.shape[chosen], self.log_half_life[chosen])

    def __add__(self, other: "Curves") -> "Curves":
        return Curves(
            np.append(self.shape, other.shape), np.append(self.log_half_life, other.log_half_life)
        )

    def log_odds(self, times: ArrayLike) -> Array:
        """The log odds that a failure is found by each time, with a row for each curve."""
        table = _log_odds_table()
        with np.errstate(divide="ignore"):
            at = np.log(np.atleast_1d(times)) - self.log_half_life[:, None]
        place = (at.clip(-_FARTHEST, _FARTHEST) - _FIRST) / _STEP
        column = place.clip(0, table.shape[1] - 2).astype(int)
        entry = column + table.shape[1] * self.shape[:, None]
        low = table.take(entry)
        return low + (place - column) * (table.take(entry + 1) - low)

    def share_between(self, starts: ArrayLike, ends: ArrayLike) -> Array:
        return share_between(self.log_odds(starts), self.log_odds(ends))


def share_between(earlier: Array, later: Array) -> Array:
    """The share found between two log odds. It stays exact however little is found or left."""
    return expit(later) * expit(-earlier) * -np.expm1(np.minimum(earlier - later, 0))
