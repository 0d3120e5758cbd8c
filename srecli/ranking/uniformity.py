"""How far a set of chances is from uniform: the measure behind the u-plot and the y-plot."""

import numpy as np

from srecli.data.failures import Array
from srecli.data.spans import running_sum

_POINT_WIDTH = 1e-9


def distribution(low: Array, high: Array) -> tuple[Array, Array]:
    """The corners of the distribution function of values spread evenly from `low` to `high`."""
    wide = high - low > _POINT_WIDTH
    slopes = np.where(wide, 1 / np.maximum(high - low, _POINT_WIDTH), 0.0)
    places = np.concatenate([low, high, [0.0, 1.0]])
    order = np.argsort(places, kind="stable")
    places = places[order]
    slope_after = np.cumsum(np.concatenate([slopes, -slopes, [0.0, 0.0]])[order])
    jumps = np.concatenate([~wide, np.zeros(len(low) + 2)])[order]
    after = running_sum(slope_after[:-1] * np.diff(places)) + np.cumsum(jumps)
    heights = np.column_stack([after - jumps, after]).ravel() / max(len(low), 1)
    return np.repeat(places, 2), heights


def signed_distance(low: Array, high: Array) -> float:
    """The Kolmogorov distance from uniform; positive where the values run small."""
    if not len(low) or np.isnan(low).any():
        return np.nan
    if (high - low > _POINT_WIDTH).any():
        places, heights = distribution(low, high)
    else:
        # A plain sort is ten times as quick.
        places = np.repeat(np.sort(low), 2)
        heights = np.arange(1, len(places) + 1) // 2 / len(low)
    gaps = heights - places
    return float(gaps[np.abs(gaps).argmax()])
