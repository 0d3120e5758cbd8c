"""Tamayo's cycle of test, fix and retest: new errors each trial, and old ones that persist."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import gammaln, xlog1py, xlogy

from srecli.data.failures import Array
from srecli.models.numerics import Value, saturating

_MOST_ERRORS = 1500
_MOST_WORK = 2e9
_NEGLIGIBLE = 1e-10

StopChances = tuple[int, Array] | None
"""The first trial that may end testing, and the chance that it or each later one does."""


@dataclass(frozen=True)
class RetestModel:
    """Trial k finds Poisson(A exp(-Bk)) new errors, and each old one again with a chance."""

    new_errors: float
    decay: float
    persistences: tuple[float, ...]
    """That chance for the errors of trial 1, 2 and on. The last holds for all later trials."""
    risk: float
    """-ln of the reliability that the next trial must have."""

    def new_mean(self, trial: Value) -> Array:
        return self.new_errors * np.exp(-self.decay * trial)

    def persistence(self, trial: int) -> float:
        return self.persistences[min(trial, len(self.persistences)) - 1]

    def risk_of_an_error(self, trial: int, exact: bool) -> float:
        chance = self.persistence(trial)
        return float(-np.log1p(-chance)) if exact else chance

    def reliability(self, trial: int, errors: int, *, exact: bool = False) -> float:
        carried = errors * self.risk_of_an_error(trial, exact) if errors else 0.0
        return math.exp(-self.new_mean(trial + 1) - carried)

    def errors_allowed(self, trial: int, *, exact: bool = False) -> float | None:
        """The most errors with which testing may stop at this trial; None if even 0 is too many."""
        room = self.risk - self.new_mean(trial + 1)
        if room < 0:
            return None
        each = self.risk_of_an_error(trial, exact)
        return float(np.floor(room / each)) if each else math.inf

    @property
    def earliest_stop(self) -> int | None:
        if self.new_mean(2) <= self.risk:
            return 1
        trial = np.log(self.new_errors / self.risk) / np.float64(self.decay) - 1
        return math.ceil(trial) if trial < 1e15 else None

    def stop_chances(
        self, *, exact: bool = False, seen: tuple[int, int] | None = None
    ) -> StopChances:
        """When testing stops, from the start or from the trial and errors last `seen`.

        None if it may well never end.
        """
        first, (last_seen, errors) = self.earliest_stop, seen or (0, 0)
        if first is None or self.persistences[-1] == 1:
            return None
        first = max(first, last_seen + 1)
        surviving, mean = self._carried(last_seen, first)
        lasting = max(1 - self.persistences[-1], -math.expm1(-self.decay))
        changing = max(len(self.persistences) - first, 0)
        peak = mean + float(self.new_mean(first)) * (1 / lasting + changing)
        size = int(errors + peak + 12 * math.sqrt(peak) + 20)
        if size > _MOST_ERRORS:
            return None
        counts = np.arange(size)
        thinning = lru_cache(1)(lambda chance: _binomial(counts, counts[:, None], chance))
        state = _with_new(_binomial(counts, errors, surviving), mean)
        chances = []
        for trial in range(first, first + int(_MOST_WORK / (size**2 + 20_000))):
            stopping = counts <= (self.errors_allowed(trial, exact=exact) or 0)
            chances.append(state[stopping].sum())
            if (state := np.where(stopping, 0.0, state)).sum() < _NEGLIGIBLE:
                return first, np.array(chances)
            old = state @ thinning(self.persistence(trial))
            state = _with_new(old, float(self.new_mean(trial + 1)))
        return None

    def _carried(self, since: int, until: int) -> tuple[float, float]:
        """At trial `until`: the chance that an error of `since` is left, and the mean of the rest.

        While testing cannot stop, the errors stay binomial from the old plus Poisson from the new.
        """
        surviving, mean = 1.0, 0.0
        steady = min(max(len(self.persistences), since), until)
        for trial in range(since, steady):
            chance = self.persistence(trial)
            surviving, mean = surviving * chance, mean * chance + float(self.new_mean(trial + 1))
        if steps := until - steady:
            # From here on the chance is constant, and the sum is geometric however long it is.
            chance = self.persistences[-1]
            slow, fast = sorted((self.decay, float(-np.log(chance))))
            spread = saturating(fast - slow, steps) / saturating(fast - slow, 1.0) if chance else 1
            new = float(self.new_mean(steady + 1) * np.exp(-slow * (steps - 1)) * spread)
            surviving, mean = surviving * chance**steps, mean * chance**steps + new
        return surviving, mean


def mean_stop(chances: tuple[int, Array]) -> float:
    first, each = chances
    return first + float(each @ np.arange(len(each)))


def _binomial(counts: Array, trials: Array | int, chance: float) -> Array:
    rest = np.maximum(trials - counts, 0)
    ways = gammaln(trials + 1) - gammaln(counts + 1) - gammaln(rest + 1)
    return np.where(
        counts <= trials, np.exp(ways + xlogy(counts, chance) + xlog1py(rest, -chance)), 0.0
    )


def _with_new(old: Array, mean: float) -> Array:
    counts = np.arange(len(old))
    return np.convolve(old, np.exp(xlogy(counts, mean) - mean - gammaln(counts + 1)))[: len(old)]
