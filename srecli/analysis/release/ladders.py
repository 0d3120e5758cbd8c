"""Searching a ladder of round figures for the first that passes the gate."""

from bisect import bisect_left
from collections.abc import Callable

import numpy as np


def round_figures(least: float, most: float) -> list[float]:
    """Every figure of two significant digits between these, rising."""
    powers = range(int(np.floor(np.log10(least))) - 1, int(np.floor(np.log10(most))))
    figures = (float(f"{digits}e{power}") for power in powers for digits in range(10, 100))
    return [figure for figure in figures if least <= figure <= most]


def first_rung(
    rungs: range, is_likely: Callable[[int], bool], models_agree: Callable[[int], bool]
) -> int | None:
    """The first at which both hold, where each holds from some rung on; None if there is none.

    The forecast is quick and the models are not, so they are asked only where it is satisfied.
    """
    if not (rungs and is_likely(rungs[-1])):
        return None

    def passes(rung: int) -> bool:
        return is_likely(rung) and models_agree(rung)

    failed, step = bisect_left(rungs, True, hi=len(rungs) - 1, key=is_likely) - 1, 1
    while (place := min(failed + step, len(rungs) - 1)) > failed:
        if passes(rungs[place]):
            return rungs[bisect_left(rungs, True, failed + 1, place, key=passes)]
        failed, step = place, 4 * step
    return None
