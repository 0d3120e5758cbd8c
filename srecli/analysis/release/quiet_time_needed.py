"""The failure-free testing after which the verdict would be a RELEASE."""

import math
from bisect import bisect_left
from functools import cache

import numpy as np

from srecli.analysis.release.verdict import Judgement
from srecli.data.cuts import with_quiet_time
from srecli.data.failures import FailureData
from srecli.forecast.figures import IN_SIGHT

_SHORTEST = 1 / 256


def quiet_time_needed(now: Judgement) -> float:
    """The least failure-free testing that earns a RELEASE; inf if none in sight would do.

    The verdict is worked out for the time that is named, so that the promise can be kept.
    """
    data, waits = now.study.data, _waits(now.study.data)

    @cache
    def judged(place: int) -> Judgement:
        return now.on(with_quiet_time(data, waits[place]))

    def releases(place: int) -> bool:
        return judged(place).by_the_table == "RELEASE"

    # The forecast is quick and the models are not, so they are asked only where it is satisfied.
    needed = now.criteria.needed_chance
    places = range(len(waits))
    first = bisect_left(places, True, key=lambda place: judged(place).chance >= needed)
    step, failed = 1, first - 1
    while (place := min(failed + step, len(waits) - 1)) > failed:
        if releases(place):
            return waits[bisect_left(places, True, failed + 1, place, key=releases)]
        step, failed = 4 * step, place
    return math.inf


def _waits(data: FailureData) -> list[float]:
    """Each a fifth longer than the last; for counts, whole intervals."""
    waits = data.total_time * np.geomspace(_SHORTEST, IN_SIGHT, 44)
    step = float(np.median(data.lengths)) if data.kind == "counts" else 0.0
    return sorted({math.ceil(wait / step) * step if step else float(wait) for wait in waits})
