"""A stand-in for the gate, which says when it opens on each path of the forecast.

To run `decide` on every path and day would take hours. Today's forecast already gives the chance
that the criteria hold on each later day. Further testing settles a growing share of the uncertainty
behind that chance: for better on a path with few failures, and for worse on one with many. On the
probit scale this is a Brownian bridge, and the gate opens when the bridge first carries the chance
past the one needed. Learned constants correct for the ways in which the real gate differs.
docs/trust/backlog-and-date-equations.md has the equations.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache

import numpy as np
from scipy.special import ndtr, ndtri

from srecli.analysis.release.criteria.base import Criterion
from srecli.analysis.release.futures import Future
from srecli.analysis.release.thin_history import fewest_failures
from srecli.analysis.release.verdict import Judgement
from srecli.data.failures import Array
from srecli.forecast.backlog import PATHS, BacklogForecast, WhatIf, fixed_scores
from srecli.forecast.fixing import days_at, tells_days
from srecli.forecast.shipping_prior import GateCorrection
from srecli.forecast.weights import FEWEST_LEARNED

_FURTHER_SHARES = np.concatenate([[0], np.geomspace(0.01, 10, 50), np.geomspace(13, 300, 7)])
"""The further times at which the gate is tried, as multiples of the test so far."""
_MOST_SETTLED = 0.95
"""No test settles everything, since the last failures come by luck."""
_MODELS_BEHIND = 0.5
"""Where only the models withhold a RELEASE, the gate is taken to be this far off, as a probit."""
_SMALL = 30
"""A history is small below so many failures. A round figure: 20 and 50 did about as well."""
_OPEN_LEVELS = 5
"""A criterion's chance is worked out for about so many numbers of open faults."""
_COARSER = 3
"""And at every third time, which is enough for a ratio that changes slowly."""
_ROUGH_SHARES = 0.0, 0.08, 0.2, 0.45, 1.0, 2.2, 6.0, 30.0
"""Failure-free stretches, in lengths of the test so far: so few that three forecasts place one."""
_SURE, _ROUGHLY_SURE = 1e-9, 1e-6


@dataclass(frozen=True, eq=False)
class GateOpening:
    judgement: Judgement
    backlog: BacklogForecast
    _tables: dict[Criterion, tuple[Array, list[Array]]] = field(default_factory=dict)

    @cached_property
    def times(self) -> Array:
        return self.judgement.data.total_time * _FURTHER_SHARES

    @cached_property
    def _arrivals(self) -> Array:
        return self.backlog.arrivals(self.times)

    @cached_property
    def _years_old(self) -> Array:
        data = self.judgement.data
        if not tells_days(data):
            return np.zeros_like(self.times)
        return days_at(data, data.end + self.times) / 365

    @cached_property
    def _soonest(self) -> float:
        return _rough_soonest(self.judgement)

    @cached_property
    def _silent_paths(self) -> int:
        """The number that see no failure until the soonest opening, and so open the gate then."""
        judgement = self.judgement
        if judgement.done.waits_for_fixes or not 0 < self._soonest < math.inf:
            return 0
        return int(PATHS * judgement.posterior.chance_of_none(self._soonest))

    def further_times(self, what_if: WhatIf, *, fixed_at_once: bool = False) -> Array:
        """Equally likely further test times at the usual pace; inf where the gate never opens."""
        correction = self.backlog.prior.gates[self.judgement.data.origin.history]
        probits = self.probits(what_if, fixed_at_once=fixed_at_once)
        return self.crossings(probits, correction, what_if.pace)

    def probits(self, what_if: WhatIf, *, fixed_at_once: bool = False) -> Array:
        return ndtri(np.minimum(self._chances(what_if, fixed_at_once), 1 - _SURE))

    def _chances(self, what_if: WhatIf, fixed_at_once: bool) -> Array:
        """As seen today, that the criteria hold at each of `times` with each path's open faults."""
        judgement, tested = self.judgement, what_if.pace * self.times
        readiness = judgement.readiness
        chances = np.tile(np.interp(tested, readiness.times, readiness.chances), (PATHS, 1))
        counting = [each for each in judgement.done.required if each.counts_open_faults]
        if fixed_at_once or not (judgement.data.faults or what_if.fix_rate):
            counting = []
        fewest = fewest_failures(judgement.data)
        lacks_failures = judgement.lacks_history and judgement.data.failures < fewest
        if not (counting or lacks_failures):
            return chances
        arrivals = self._arrivals if what_if.pace == 1 else self.backlog.arrivals(tested)
        open_faults = {
            levels: self.backlog.open_faults(self.times, arrivals, what_if, levels)
            for levels in {criterion.severities for criterion in counting}
        }
        for criterion in counting:
            # Known issues that count against it are there to stay.
            staying = criterion.open_faults - self.backlog.open_now(criterion.severities)
            counted = open_faults[criterion.severities] + staying
            chances *= self._share_left(criterion, counted, tested)
        if lacks_failures:
            chances[judgement.data.failures + arrivals < fewest] = 0.0
        return chances

    def _share_left(self, criterion: Criterion, open_faults: Array, tested: Array) -> Array:
        """The criterion's chance with these open faults, over its chance with none."""
        times = self.times[::_COARSER]
        if criterion not in self._tables:
            most = math.ceil(criterion.limit)
            some = np.linspace(0, max(most - 1, 0), _OPEN_LEVELS).round()
            counts = np.unique([*some, most, most + 1])
            conditions = (criterion.condition(count) for count in counts)
            paths = (each.chances(self.judgement.posterior, times) for each in conditions)
            self._tables[criterion] = counts, [each.mean(axis=0) for each in paths]
        counts, curves = self._tables[criterion]
        table = np.array([np.interp(tested, times, curve) for curve in curves])
        shares = table / np.maximum(table[0], _SURE)
        columns = zip(open_faults.T, shares.T, strict=True)
        return np.column_stack([np.interp(own, counts, share) for own, share in columns])

    def crossings(self, probits: Array, correction: GateCorrection, pace: float = 1.0) -> Array:
        """When the evidence first carries each path's chance past the one needed, in order."""
        settled, evidence = _evidence(correction.learning_rate, correction.volatility, pace)
        soonest = self._soonest / pace
        asked = np.where(self.times < soonest, np.inf, self._asked(correction, settled, pace))
        asked[0] = np.inf
        is_open = probits + evidence >= asked
        step = is_open.argmax(axis=1)
        latest = self.times[step]
        earliest = np.clip(soonest, self.times[step - 1], latest)
        opened = earliest + (latest - earliest) * _places_in_a_step()
        opened = np.sort(np.where(step > 0, opened, np.inf))
        opened[: self._silent_paths] = soonest
        return opened

    @cached_property
    def smallness(self) -> float:
        """By how many e-folds the history is small, where a criterion needs a history."""
        if not self.judgement.done.needs_history:
            return 0.0
        return math.log(_SMALL / np.clip(self.judgement.data.failures, FEWEST_LEARNED, _SMALL))

    def _asked(self, correction: GateCorrection, settled: Array, pace: float) -> Array:
        """The probit that today's chance and the evidence must reach together, at each time."""
        judgement = self.judgement
        needed = ndtri(judgement.criteria.needed_chance)
        strictness = correction.late_strictness + correction.small_strictness * self.smallness
        lenience = correction.lenience + correction.yearly_lenience * self._years_old
        asked = needed * np.sqrt(1 - settled) - lenience * settled
        asked += strictness * np.log1p(pace * _FURTHER_SHARES)
        if (ahead := ndtri(min(judgement.chance, 1 - _SURE)) - needed) >= 0:
            asked += (ahead + _MODELS_BEHIND) * (1 - settled / _MOST_SETTLED)
        return asked


def _rough_soonest(now: Judgement) -> float:
    """About when the gate would open if no failure came, and every fault were fixed at once."""
    needed = now.criteria.needed_chance
    if now.lacks_history:
        return 0.0  # Then it is failures that the gate waits for, and not silence.
    if now.is_likely_enough and not now.done.waits_for_fixes:
        return Future.silent(now).opening()  # Only the models stand in the way.
    if now.chance_once_fixed >= needed:
        return 0.0

    @cache
    def chance_after(share: float) -> float:
        return (now.after_quiet(share * now.data.total_time) if share else now).chance_once_fixed

    first = bisect_left(_ROUGH_SHARES, True, 1, key=lambda share: chance_after(share) >= needed)
    if first == len(_ROUGH_SHARES):
        return math.inf
    shares = _ROUGH_SHARES[first - 1 : first + 1]
    probits = ndtri(np.clip([*map(chance_after, shares)], _ROUGHLY_SURE, 1 - _ROUGHLY_SURE))
    return now.data.total_time * math.expm1(np.interp(ndtri(needed), probits, np.log1p(shares)))


@lru_cache(maxsize=8)
def _evidence(learning_rate: float, volatility: float, pace: float) -> tuple[Array, Array]:
    """The share of today's uncertainty that is settled by each time, and how it is on each path.

    That is a Brownian bridge, which ends high for a quiet path and low for a busy one.
    """
    settled = _MOST_SETTLED * (1 - (1 + pace * _FURTHER_SHARES) ** -learning_rate)
    steps = np.sqrt(np.diff(settled, prepend=0, append=1))
    walk = np.cumsum(steps * fixed_scores(3)[:, : len(steps)], axis=1)
    truth = -ndtri((np.arange(PATHS) + 0.5) / PATHS)
    return settled, volatility * (walk[:, :-1] + settled * (truth - walk[:, -1])[:, None])


@cache
def _places_in_a_step() -> Array:
    """How far through its step of time each path opens the gate: evenly spread from 0 to 1."""
    return ndtr(fixed_scores(1)[:, 1])
