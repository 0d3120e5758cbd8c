"""What the run of a column's values gives away: a numbering, a running total, a stock."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from srecli.data.failures import Array

LARGEST_USUAL_COUNT = 100
"""Failures in one interval. Numbers that are mostly larger are more likely ids, codes or times."""
MANY = 20
"""So many counts are never all different."""
_WEEKS_A_YEAR = (52, 53)
# Arrivals differ from row to row by about their square root. Under one simulated Poisson series in
# 200 has squared steps as small as this share of that for each of its rows, up to the most.
_TOO_SMOOTH, _SMOOTH_ROWS, _MOST_ROWS, _SMOOTH_LEVEL = 0.0125, 8, 30, 8


def is_numbering(values: Array) -> bool:
    """Whether the values run 1, 2, 3 and on, from 0 or 1."""
    return len(values) > 1 and values[0] in (0, 1) and bool(np.all(np.diff(values) == 1))


def is_damaged_numbering(values: Array) -> bool:
    """Whether they would, but for a slip or a missing row."""
    in_turn = np.diff(values, prepend=0) == 1
    return len(values) > 4 and in_turn.sum() >= max(min(len(values) - 2, 0.8 * len(values)), 4)


def are_serial(numbers: Sequence[int]) -> bool:
    """Whether they number things, in any order: no two are alike, and most have a neighbour."""
    steps = [b - a for a, b in pairwise(sorted(numbers))]
    if not steps or 0 in steps or steps.count(1) < 0.7 * len(steps):
        return False
    # A few small counts may be so too, as they fall or in no order, but they never rise in turn.
    is_large = min(numbers) >= LARGEST_USUAL_COUNT
    return list(numbers) == sorted(numbers) or len(numbers) >= MANY or is_large


def through_new_year(weeks: Array) -> Array:
    """Calendar weeks that start again at 1 are counted on. Any other numbers stay as they are."""
    new_year = np.isin(weeks[:-1], _WEEKS_A_YEAR) & (weeks[1:] == 1)
    is_calendar = new_year.any() and np.all(new_year | (np.diff(weeks) == 1))
    return weeks[0] + np.arange(len(weeks)) if is_calendar else weeks


def never_falls(values: Array) -> bool:
    """Whether the values could be a running total."""
    steps = np.diff(values)
    return len(values) > 2 and bool(np.all(steps >= 0) and np.any(steps > 0))


def hardly_falls(values: Array) -> bool:
    """Whether they are like a running total with a slip in it, or a rejected report taken off."""
    steps = np.diff(values)
    falls = np.sum(steps < 0)
    is_seldom = 0 < falls <= len(values) // 10 and np.sum(steps > 0) > 5 * falls
    return bool(is_seldom and values[-1] > values[0])


def keeps_rising(values: Array) -> bool:
    """Whether they never fall, and seldom stand still, as a clock's readings do."""
    return len(values) > 4 and never_falls(values) and bool(np.mean(np.diff(values) > 0) > 0.75)


def even_step(values: Array) -> float | None:
    steps = np.diff(values)
    return float(steps[0]) if len(steps) and steps[0] > 0 and np.allclose(steps, steps[0]) else None


def adds_up(values: Array, totals: Array) -> bool:
    """Whether `totals` is the running total of `values`, and not just their numbering."""
    is_alike = len(values) == len(totals) and np.any(values != 1)
    return bool(is_alike and np.allclose(np.cumsum(values), totals, rtol=1e-4))


def is_smooth(values: Array, *, beyond_doubt: bool = False) -> bool:
    """Whether they change too little to be new failures, as the stock of open faults does."""
    if len(values) < _SMOOTH_ROWS or not np.mean(values) >= _SMOOTH_LEVEL or not np.ptp(values):
        return False
    share = _TOO_SMOOTH * min(len(values), _SMOOTH_ROWS if beyond_doubt else _MOST_ROWS)
    return bool(np.sum(np.diff(values) ** 2) < share * np.sum(values[1:] + values[:-1]))
