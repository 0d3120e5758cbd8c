"""What the failure rate may do from now on: keep to its growth curve, or leave it.

No curve fitted to the past foretells a new build or a new kind of testing. So each candidate is
continued in several ways, and the learned weights say how often real projects went each way.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainc

from srecli.data.failures import Array

LEVEL_LASTS = {"test": 2.0, "release": 2.0, "ongoing": 1e30}
"""For each kind of history, the time in which a level rate falls e-fold, as a multiple of the
history so far. Something ongoing does not die out. For the others it is an assumption, since
their records are too short to show it."""


@dataclass(frozen=True)
class Scenario:
    """A future rate that is the sum of the curve, a level and a wave, times an unsure factor.

    Times are multiples of the history so far. `level` and `wave` are each a pair of multiples: of
    the present rate, and of the mean rate so far.
    """

    name: str
    keeps_curve: bool = False
    level: tuple[float, float] = (0.0, 0.0)
    """A rate that starts at once, and falls exponentially."""
    fades_in: float | None = None
    """The time in which the level falls e-fold; None for `LEVEL_LASTS`."""
    wave: tuple[float, float] = (0.0, 0.0)
    """A rate that starts at 0, peaks at 1/e of this, and falls again."""
    peaks_in: float = 1.0
    variance: float = 0.0
    """The variance of the factor, whose mean is 1. That of the present rate is added to it."""


SCENARIOS = (
    Scenario("follows", keeps_curve=True),
    Scenario("fades", level=(1, 0), fades_in=0.4, variance=0.2),
    Scenario("holds", level=(1, 0), variance=0.05),
    Scenario("returns", level=(0, 1), variance=0.15),
    Scenario("surges", level=(1, 0), wave=(4, 4), peaks_in=1.5, variance=0.8),
)
"""Round figures. Their exact values matter little, since the learned weights make up for them."""
FOLLOWS = 0
"""The place of the scenario that keeps to the curve."""


@dataclass(frozen=True, eq=False)
class Departures:
    """The level and the wave of each of a number of paths: its rate apart from its curve."""

    scenario_of: Array
    """For each path, its place in `SCENARIOS`."""
    levels: Array
    waves: Array
    """Both are rates, with the length of the history as the unit of time."""
    history: str

    @classmethod
    def of(cls, scenario_of: Array, present: Array, mean: Array, history: str) -> "Departures":
        """From each path's present and mean rate."""
        multiples = np.array([(*each.level, *each.wave) for each in SCENARIOS]).T
        level, level_by_mean, wave, wave_by_mean = multiples.take(scenario_of, axis=1)
        levels, waves = level * present + level_by_mean * mean, wave * present + wave_by_mean * mean
        return cls(scenario_of, levels, waves, history)

    def expected(self, span: ArrayLike, after: ArrayLike) -> Array:
        """The failures on each path (a row), with times as multiples of the history so far."""
        fades = np.array([[each.fades_in or LEVEL_LASTS[self.history]] for each in SCENARIOS])
        peaks = np.array([[each.peaks_in] for each in SCENARIOS])
        level = fades * np.exp(-(after / fades)) * -np.expm1(-(span / fades))
        start, length = np.minimum(after / peaks, 1e3), span / peaks
        wave = peaks * np.exp(-start) * (gammainc(2, length) - start * np.expm1(-length))
        return (
            self.levels[:, None] * level[self.scenario_of]
            + self.waves[:, None] * wave[self.scenario_of]
        )
