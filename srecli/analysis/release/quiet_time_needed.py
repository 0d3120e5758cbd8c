"""The failure-free testing after which the verdict would be a RELEASE, or could first be one."""

import math
from bisect import bisect_left
from functools import cache, lru_cache

import numpy as np
from scipy.special import ndtri

from srecli.analysis.release.verdict import Judgement
from srecli.data.failures import FailureData
from srecli.forecast.figures import IN_SIGHT
from srecli.forecast.readiness import chance_now

_SHORTEST = 1 / 256
_ROUGH_SHARES = 0.0, 0.08, 0.2, 0.45, 1.0, 2.2, 6.0, 30.0
"""Failure-free stretches, in lengths of the test so far: so few that three forecasts place one."""
_SURE = 1e-6


def soonest_opening(now: Judgement) -> float:
    """The further test time before which no luck opens the gate; inf if silence never would.

    That is about when it would open if no failure came, and every open fault were fixed at once.
    """
    needed = now.criteria.needed_chance
    if now.lacks_history:
        return 0.0  # Then it is failures that the gate waits for, and not silence.
    if now.chance >= needed and not now.done.waits_for_fixes:
        return quiet_time_needed(now)  # Only the models stand in the way.

    @cache
    def chance_after(share: float) -> float:
        then = now.after_quiet(share * now.data.total_time) if share else now
        return chance_now(then.posterior, now.readiness.conditions)

    if chance_after(0.0) >= needed:
        return 0.0
    first = bisect_left(_ROUGH_SHARES, True, 1, key=lambda share: chance_after(share) >= needed)
    if first == len(_ROUGH_SHARES):
        return math.inf
    shares = _ROUGH_SHARES[first - 1 : first + 1]
    probits = ndtri(np.clip([*map(chance_after, shares)], _SURE, 1 - _SURE))
    return now.data.total_time * math.expm1(np.interp(ndtri(needed), probits, np.log1p(shares)))


@lru_cache(maxsize=1)  # A decision and its ship date ask in turn.
def quiet_time_needed(now: Judgement) -> float:
    """The least failure-free testing that earns a RELEASE; inf if none in sight would do.

    The verdict is worked out for the time that is named, so that the promise can be kept.
    """
    waits = _waits(now.study.data)

    @cache
    def judged(place: int) -> Judgement:
        return now.after_quiet(waits[place])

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
