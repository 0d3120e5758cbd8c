"""A team's record of fixing: how long faults wait, its recent pace, and its throughput.

A fault's wait is Lomax: the chance of a fix falls with its age. Open faults are censored, and not
dropped. All times here are calendar days, since fixing goes on whether or not anyone tests.
"""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import softmax

from srecli.data.failures import Array, FailureData
from srecli.data.faults import NO_SEVERITY, FaultLog
from srecli.data.units import SECONDS_IN

LOG_WAITS, LOG_TAILS = np.linspace(-2, 7, 19), np.linspace(-4, 3.2, 37)
"""The Lomax scales and shapes that are weighed: from hours to years, and from no fix to no wait."""
RECENT_DAYS = 56.0
"""Long enough to hold several sprints."""
_BEST_SPELL_DAYS = 28
_NOMINAL_DAYS = 180.0
"""A record whose clock states no unit is laid over so many days, which makes "recent" its last
third. What was learned in real days, such as a release's ageing, must not be applied to these."""
_WORKING_DAY_SECONDS = 8 * SECONDS_IN["hours"]
_BULK_FAULTS, _BULK_SHARE, _OLD_DAYS = 10, 0.25, 30
"""A bulk close takes, on one day, at least so many faults and this share of those that are open,
each of them this old. No team repairs that much in a day."""
_USUAL_FIXES = 5.0
"""The fixes of some severities that count as much as the pace of all."""


def tells_days(data: FailureData) -> bool:
    """Whether `days_at` gives real days."""
    return bool(data.origin.calendar or data.unit)


def days_at(data: FailureData, test_times: Array) -> Array:
    """The calendar days from the start of test to each test time, past or future."""
    calendar, unit = data.origin.calendar, data.unit
    if calendar is None:
        if unit is None:
            return test_times * _NOMINAL_DAYS / data.end
        is_running_time = SECONDS_IN[unit.name] < SECONDS_IN["days"]
        day = _WORKING_DAY_SECONDS if is_running_time else SECONDS_IN["days"]
        return test_times * unit.seconds / day
    known = calendar.plan or calendar
    clock = np.append(0.0, known.clock)
    days = np.append(0, (known.days - np.datetime64(known.first)).astype(int) + 1)
    inside = np.clip(test_times, 0, clock[-1])
    return np.interp(inside, clock, days) + (test_times - inside) * 7 / known.usual_week


@dataclass(frozen=True, eq=False)
class FixingRecord:
    """The arrays have a value for each row of the fault log whose wait is known, or is running."""

    ages: Array
    """The days since each was found."""
    waits: Array
    """The days until its fix, or until now."""
    repaired: Array
    """False for a fault that is open, or that was closed in bulk."""
    is_open: Array
    weights: Array
    levels: Array
    days: float
    """The length of the record."""
    tick: float
    """How finely the record tells time."""
    closed_in_bulk: float

    @classmethod
    def of(cls, data: FailureData, faults: FaultLog) -> "FixingRecord":
        is_open = faults.is_open()
        rows = is_open | (faults.has_happened(faults.fixed) & faults.timed)
        now = min(faults.known_until, data.end)
        found, ended = faults.found[rows], np.minimum(faults.fixed[rows], now)
        today, step = days_at(data, np.array([now, now - float(np.median(data.lengths))]))
        ages = np.maximum(today - days_at(data, found), 0)
        waits = np.maximum(ages - (today - days_at(data, ended)), 0)
        is_open, weights = is_open[rows], faults.weights[rows]
        has_reports = faults.days is not None
        bulk = _in_bulk(ages, waits, is_open) if has_reports else np.zeros(len(ages), bool)
        return cls(
            ages=ages,
            waits=waits,
            repaired=~is_open & ~bulk,
            is_open=is_open,
            weights=weights,
            levels=faults.levels[rows],
            days=max(float(today), 1e-9),
            tick=1.0 if has_reports else max(float(today - step), 1e-9),
            closed_in_bulk=float(bulk.sum()),
        )

    @property
    def repairs(self) -> float:
        return float(self.weights[self.repaired].sum())

    def of_levels(self, levels: Collection[int] | None) -> Array:
        """For each row. A fault without a severity counts toward any `levels`."""
        if levels is None:
            return np.ones(len(self.levels), bool)
        return np.isin(self.levels, [NO_SEVERITY, *levels])

    @cached_property
    def log_likelihoods(self) -> Array:
        """For each of LOG_WAITS (a row) and LOG_TAILS (a column)."""
        scales, tails = np.exp(LOG_WAITS)[:, None], np.exp(LOG_TAILS)[:, None, None]
        waits, faults = gathered(self.waits[~self.repaired], self.weights[~self.repaired], 100)
        total = -tails[..., 0] * (np.log1p((waits + self.tick / 2) / scales) @ faults)
        waits, faults = gathered(self.waits[self.repaired], self.weights[self.repaired], 100)
        before = np.log1p(np.maximum(waits - self.tick / 2, 0) / scales)
        during = np.log1p((waits + self.tick / 2) / scales) - before
        chances = -np.expm1(-tails * during) + 1e-300
        return (total + (np.log(chances) - tails * before) @ faults).T

    def posterior(self, log_prior: Array, trust: float) -> Array:
        return softmax(log_prior + trust * self.log_likelihoods)

    def _exposure(self, scale: float, since: float = np.inf) -> Array:
        """Each row's waiting in the last so many days, weighed by its hazard at that age."""
        entered = np.maximum(self.ages - since, 0)
        left = np.maximum(self.waits + self.tick / 2, entered)
        return self.weights * np.log((scale + left) / (scale + entered))

    def recent_pace(self, scale: float, memory: float) -> float:
        """The recent fixes over those that the whole record would have led one to expect."""
        recent = max(RECENT_DAYS, 2 * self.tick)
        usual = self.repairs / max(self._exposure(scale).sum(), 1e-12)
        expected = usual * self._exposure(scale, recent).sum()
        return (memory + self._repairs_in(recent)) / (memory + expected)

    def pace_of(self, levels: Collection[int] | None, scale: float) -> float:
        """How much faster than the rest the faults of these severities are fixed."""
        if levels is None:
            return 1.0
        own, exposure = self.of_levels(levels), self._exposure(scale)
        expected = self.repairs * exposure[own].sum() / max(exposure.sum(), 1e-12)
        repairs = self.weights[own & self.repaired].sum()
        return float((_USUAL_FIXES + repairs) / (_USUAL_FIXES + expected))

    def _repairs_in(self, days: float) -> float:
        is_recent = self.ages - self.waits < days - 1e-9
        return float(self.weights[self.repaired & is_recent].sum())

    @property
    def recent_repairs(self) -> tuple[float, float]:
        """The fixes of late, and the days that they took."""
        days = min(max(RECENT_DAYS, 2 * self.tick), self.days)
        return self._repairs_in(days), days

    @cached_property
    def best_throughput(self) -> float:
        """The most fixes a day that the team has kept up for four weeks."""
        spell = min(max(_BEST_SPELL_DAYS, self.tick), self.days)
        ago, fixes = (self.ages - self.waits)[self.repaired], self.weights[self.repaired]
        order = np.argsort(ago)
        so_far = np.append(0.0, np.cumsum(fixes[order]))
        ends = np.searchsorted(ago[order], ago[order] + spell - 1e-9)
        return float(np.max(so_far[ends] - so_far[:-1], initial=0.0)) / spell


def gathered(days: Array, weights: Array, steps: int) -> tuple[Array, Array]:
    """Similar numbers of days as one, with their total weight, in at most about so many steps."""
    logs = np.log1p(days)
    step = np.rint(logs * steps / max(logs.max(initial=0), 1e-9)).astype(int)
    totals = np.bincount(step, weights)
    used = totals > 0
    return np.bincount(step, weights * days)[used] / totals[used], totals[used]


def _in_bulk(ages: Array, waits: Array, is_open: Array) -> Array:
    """Whether each fault was one of many old ones that were closed on one day."""
    ago, is_old = np.rint(ages - waits), ~is_open & (waits >= _OLD_DAYS)
    days, closed = np.unique(ago[is_old], return_counts=True)
    found_by = len(ages) - np.searchsorted(np.sort(ages), days)
    closed_before = np.sum(~is_open) - np.searchsorted(np.sort(ago[~is_open]), days, "right")
    is_bulk = (closed >= _BULK_FAULTS) & (closed >= _BULK_SHARE * (found_by - closed_before))
    return is_old & np.isin(ago, days[is_bulk])
