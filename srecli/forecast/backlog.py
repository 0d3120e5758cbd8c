"""The backlog forecast: the faults that are open on a later day, on each path of the forecast.

They are those open now that are still unfixed, and those yet to be found and not yet fixed. Each
path has its own pace of fixing, which holds for all its faults at once.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from scipy.special import gammaincinv, ndtr, ndtri

from srecli.data.failures import Array, FailureData
from srecli.forecast.fixing import (
    LOG_TAILS,
    LOG_WAITS,
    FixingRecord,
    days_at,
    gathered,
    tells_days,
)
from srecli.forecast.posterior import PosteriorPaths
from srecli.forecast.severity import Levels, SeverityShares
from srecli.forecast.shipping_prior import ShippingPrior, learned_shipping_prior

PATHS, _TEAMS = 1024, 64
"""The paths that are followed, and the ways of fixing that they share out."""
MOST_STEPS = 80
_TRUST = 0.5
"""The power to which the waits' likelihood is raised, since faults are fixed in batches."""
_HEADROOM = 2.0
"""A team that must can fix this many times what it did in its best four weeks."""
_CLEARING_SPREAD = 1.0
"""The standard deviation, over teams, of the log of the time to clear old faults out. It is a
round guess: the histories hardly tell it from half as much again."""
_FEWEST_SWAMPING = 20
"""A backlog above all that the team has ever fixed is a queue, if it is at least this large."""
_AGE_GROUPS = 24
_LUCK_KEPT = 0.8
"""The correlation of a path's luck with new faults, from one step to the next."""
_MOST_FAILURES = 1e9


@cache
def fixed_scores(stream: int) -> Array:
    """Standard normal scores, a row for each path: the same on every run, and evenly spread."""
    scores = np.tile(ndtri((np.arange(PATHS)[:, None] + 0.5) / PATHS), MOST_STEPS)
    return np.random.default_rng(stream).permuted(scores, axis=0)


@dataclass(frozen=True)
class WhatIf:
    """What is to be different from now on."""

    fix_rate: float | None = None
    """The team's capacity, in fixes for each unit of test time. The worst and oldest go first."""
    pace: float = 1.0
    """How many times as much testing each day holds."""


@dataclass(frozen=True, eq=False)
class Course:
    """The faults on each path (a row) at each further test time (a column), from 0."""

    times: Array
    found: Array
    """Since now."""
    open: Array

    def at_end(self, level: float) -> list[float]:
        """The low, median and high number of open faults at the last time."""
        chances = (1 - level) / 2, 0.5, (1 + level) / 2
        return np.quantile(self.open[:, -1], chances, method="inverted_cdf").tolist()


@dataclass(frozen=True, eq=False)
class BacklogForecast:
    posterior: PosteriorPaths
    record: FixingRecord | None
    """None where the data does not say which faults are fixed."""
    prior: ShippingPrior

    @classmethod
    def of(cls, posterior: PosteriorPaths) -> "BacklogForecast":
        data = posterior.data
        record = FixingRecord.of(data, data.faults) if data.faults else None
        return cls(posterior, record, learned_shipping_prior())

    @property
    def data(self) -> FailureData:
        return self.posterior.data

    @property
    def has_fix_times(self) -> bool:
        return bool(self.data.faults and self.data.faults.has_fix_times)

    @property
    def recent_fix_rate(self) -> float | None:
        """For each unit of test time, in a usual week."""
        if self.record is None or not self.has_fix_times:
            return None
        repairs, days = self.record.recent_repairs
        return repairs / days * self._days_a_unit(self.record)

    @property
    def best_fix_rate(self) -> float | None:
        """The same, in the team's best four weeks."""
        if self.record is None or self.recent_fix_rate is None:
            return None
        best = self.record.best_throughput * self._days_a_unit(self.record)
        return max(best, self.recent_fix_rate)

    def _days_a_unit(self, record: FixingRecord) -> float:
        calendar = self.data.origin.calendar
        return 7 / calendar.usual_week if calendar else record.days / self.data.end

    @property
    def is_swamped(self) -> bool:
        """Whether the backlog is so far above all that was ever fixed that throughput rules."""
        record = self.record
        return bool(
            record and (self.data.open_faults or 0) >= max(record.repairs, _FEWEST_SWAMPING)
        )

    @cached_property
    def chosen_paths(self) -> Array:
        """Places among the forecast's paths, from the quietest to the busiest."""
        order = np.argsort(self.posterior.expected(4 * self.data.total_time)[:, 0], kind="stable")
        return order[((np.arange(PATHS) + 0.5) * len(order) / PATHS).astype(int)]

    def arrivals(self, times: Array, pace: float = 1.0) -> Array:
        """The failures that each path expects by each further time."""
        return np.minimum(self.posterior.expected(pace * times)[self.chosen_paths], _MOST_FAILURES)

    def course(self, time: float, what_if: WhatIf, steps: int = 8) -> Course:
        times = np.linspace(0, time, steps + 1)
        expected = self.arrivals(times, what_if.pace)
        found = _count(expected, 1 + self.posterior.bursts, _luck()[:, : len(times)])
        return Course(times, found, self.open_faults(times, expected, what_if))

    def open_faults(
        self, times: Array, arrivals: Array, what_if: WhatIf, levels: Levels = None
    ) -> Array:
        """On each path at each further time, from 0.

        Without fix times, fixing keeps up with what is yet to be found, and with no more.
        """
        if what_if.fix_rate is not None:
            return self._queue(arrivals, what_if.fix_rate * times, levels)
        record = self.record
        if record is None or not self.has_fix_times:
            return np.full_like(arrivals, self.open_now(levels))
        days = days_at(self.data, self.data.end + times)
        days = days - days[0]
        if self.is_swamped:
            repairs, spell = record.recent_repairs
            rates = gammaincinv(_TRUST * repairs + 0.5, ndtr(_team_scores()[0])) / (_TRUST * spell)
            return self._queue(arrivals, _by_path(rates * self._paces)[:, None] * days, levels)
        waiting = self._waiting(record, days, arrivals, levels)
        if not record.best_throughput:
            return waiting
        capacity = _HEADROOM * record.best_throughput * _by_path(np.maximum(self._paces, 1))
        return np.maximum(waiting, self._queue(arrivals, capacity[:, None] * days, levels))

    @cached_property
    def _paces(self) -> Array:
        return np.exp(self.prior.pace_spread * _team_scores()[1])

    @cached_property
    def _clearing(self) -> Array:
        """Each team's daily rate of clearing faults out, whatever their age."""
        if not tells_days(self.data):
            return np.zeros(_TEAMS)
        return np.exp(_CLEARING_SPREAD * _team_scores()[2]) / self.prior.clearing_days

    @cached_property
    def _waits(self) -> tuple[Array, Array]:
        """The Lomax scale and shape of each team, at its coming pace."""
        record, prior = self.record, self.prior
        assert record is not None
        by_wait, by_tail = (
            -(((logs - mean) / spread) ** 2) / 2
            for logs, (mean, spread) in ((LOG_WAITS, prior.log_wait), (LOG_TAILS, prior.log_tail))
        )
        if not tells_days(self.data):
            by_wait = np.zeros_like(by_wait)
        weights = record.posterior(by_wait[:, None] + by_tail, _TRUST)
        drawn = np.searchsorted(np.cumsum(weights), ndtr(_team_scores()[0]))
        wait, tail = np.unravel_index(drawn, weights.shape)
        scales = np.exp(LOG_WAITS[wait])
        recent = record.recent_pace(float(np.median(scales)), prior.pace_memory)
        return scales, np.exp(LOG_TAILS[tail]) * recent * self._paces

    def _share(self, levels: Levels) -> float:
        return 1.0 if levels is None else SeverityShares.of(self.data).mean(levels)

    def _waiting(self, record: FixingRecord, days: Array, arrivals: Array, levels: Levels) -> Array:
        """Each fault waits for its fix by itself, however many others there are."""
        scales, tails = (each[:, None, None] for each in self._waits)
        tails = tails * record.pace_of(levels, float(np.median(scales)))
        rows = record.is_open & record.of_levels(levels)
        ages, faults = gathered(record.ages[rows], record.weights[rows], _AGE_GROUPS)
        still = np.exp(-tails * np.log1p(days[:, None] / (scales + ages + record.tick / 2)))
        clearing = self._clearing[:, None, None]
        still = still * np.exp(-clearing * days[:, None])
        mean, variance = _by_path(still @ faults), _by_path((still * (1 - still)) @ faults)
        old = _count(mean, variance / np.maximum(mean, 1e-300), fixed_scores(1)[:, :1])
        # The faults of each step arrive evenly through it, so their survival is integrated.
        power = np.where(np.abs(1 - tails) < 1e-6, 1e-6, 1 - tails)
        since = np.log1p(np.maximum(days[:, None] - days, 0) / scales)
        waited = scales / power * np.expm1(power * since)
        kept = np.clip(-np.diff(waited, axis=2) / np.maximum(np.diff(days), 1e-300), 0, 1)
        kept *= np.exp(-clearing * np.maximum(days[:, None] - (days[1:] + days[:-1]) / 2, 0))
        each_step = self._share(levels) * np.diff(arrivals, axis=1)
        by_team = each_step.reshape(-1, _TEAMS, len(days) - 1).transpose(1, 0, 2)
        mean, squares = (
            (by_team @ share.transpose(0, 2, 1)).transpose(1, 0, 2).reshape(arrivals.shape)
            for share in (kept, kept**2)
        )
        dispersion = 1 + self.posterior.bursts * squares / np.maximum(mean, 1e-300)
        return np.minimum(old, faults.sum()) + _count(mean, dispersion, _luck()[:, : len(days)])

    def _queue(self, arrivals: Array, capacity: Array, levels: Levels) -> Array:
        """So many fixes can be made by each time, and the worse severities go first."""
        ahead = None if levels is None else tuple(range(1, max(levels) + 1))
        luck = fixed_scores(1)[:, :1]
        capacity = np.maximum(capacity - luck * np.sqrt(capacity), 0)
        work = self.open_now(ahead) + self._share(ahead) * arrivals - capacity
        # Capacity that finds nothing to fix is lost.
        queue = work - np.minimum(np.minimum.accumulate(work, axis=1), 0)
        return np.rint(np.minimum(queue, self.open_now(levels) + self._share(levels) * arrivals))

    def open_now(self, levels: Collection[int] | None) -> float:
        return self.data.faults.open_count(levels) if self.data.faults else 0.0


@cache
def _team_scores() -> Array:
    """Three independent normal scores for each team, on a lattice."""
    steps = np.arange(_TEAMS) + 0.5
    strides = (math.sqrt(5) - 1) / 2, math.sqrt(2) - 1
    shuffled = [np.argsort(np.argsort(steps * stride % 1)) + 0.5 for stride in strides]
    return ndtri(np.array([steps, *shuffled]) / _TEAMS)


def _by_path(by_team: Array) -> Array:
    return by_team[np.arange(PATHS) % _TEAMS]


@cache
def _luck() -> Array:
    """Normal scores that change slowly along each path."""
    scores = fixed_scores(2).copy()
    for step in range(1, MOST_STEPS):
        fresh = math.sqrt(1 - _LUCK_KEPT**2) * scores[:, step]
        scores[:, step] = _LUCK_KEPT * scores[:, step - 1] + fresh
    return scores


def _count(mean: Array, dispersion: Array | float, scores: Array) -> Array:
    """The quantile, at a normal score, of a binomial, Poisson or negative binomial count.

    `dispersion` is its variance over its mean. The chance of 0 is exact, and the rest follows
    Cornish and Fisher's expansion.
    """
    dispersion = np.where(np.abs(dispersion - 1) < 1e-6, 1 + 1e-6, np.maximum(dispersion, 1e-12))
    none = np.exp(-mean * np.log(dispersion) / (dispersion - 1))
    spread = np.sqrt(mean * dispersion)
    skew = (2 * dispersion - 1) * (scores**2 - 1) / 6 * np.minimum(spread, 1)
    return np.where(ndtr(scores) < none, 0.0, np.maximum(np.rint(mean + spread * scores + skew), 1))
