"""Tamayo's cycle of test, fix and retest: new errors each trial, and old ones that persist."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, xlog1py, xlogy

from srecli.data.failures import Array
from srecli.models.numerics import Value, saturating

_MOST_ERRORS = 1500
_MOST_WORK = 2e9
_NEGLIGIBLE = 1e-10


@dataclass(frozen=True)
class Cycle:
    """Trial k finds Poisson(A exp(-Bk)) new errors, and each old one again with chance p."""

    new_errors: float
    decay: float
    persistence: float
    risk: float
    """-ln of the reliability that the next trial must have."""

    def new_mean(self, trial: Value) -> Array:
        return self.new_errors * np.exp(-self.decay * trial)

    def risk_of_an_error(self, exact: bool) -> float:
        return float(-np.log1p(-self.persistence)) if exact else self.persistence

    def reliability(self, trial: int, errors: int, *, exact: bool = False) -> float:
        carried = errors * self.risk_of_an_error(exact) if errors else 0.0
        return math.exp(-self.new_mean(trial + 1) - carried)

    def errors_allowed(self, trial: int, *, exact: bool = False) -> float | None:
        """The most errors with which testing may stop at this trial; None if even 0 is too many."""
        room = self.risk - self.new_mean(trial + 1)
        if room < 0:
            return None
        return (
            float(np.floor(room / self.risk_of_an_error(exact))) if self.persistence else math.inf
        )

    @property
    def earliest_stop(self) -> int | None:
        if self.new_mean(2) <= self.risk:
            return 1
        trial = np.log(self.new_errors / self.risk) / np.float64(self.decay) - 1
        return math.ceil(trial) if trial < 1e15 else None

    def stop_chances(
        self, *, exact: bool = False, seen: tuple[int, int] | None = None
    ) -> tuple[int, Array] | None:
        """The first trial that may end testing, and the chance that it or each later one does.

        `seen` is a trial and its errors to start from. None if the cycle may well never end.
        """
        first, (last_seen, errors) = self.earliest_stop, seen or (0, 0)
        if first is None or self.persistence == 1:
            return None
        first = max(first, last_seen + 1)
        # Until testing may stop, the errors stay binomial from the old plus Poisson from the new.
        steps, fading = first - last_seen, -np.log(self.persistence)
        slow, fast = sorted((self.decay, float(fading)))
        carried = (
            saturating(fast - slow, steps) / saturating(fast - slow, 1.0)
            if self.persistence
            else 1.0
        )
        mean = float(self.new_mean(last_seen + 1) * np.exp(-slow * (steps - 1)) * carried)
        peak = mean + float(self.new_mean(first) / -np.expm1(-fast))
        size = int(errors + peak + 12 * math.sqrt(peak) + 20)
        if size > _MOST_ERRORS:
            return None
        counts = np.arange(size)
        thinning = _binomial(counts, counts[:, None], self.persistence)
        state = _with_new(_binomial(counts, errors, self.persistence**steps), mean)
        chances = []
        for trial in range(first, first + int(_MOST_WORK / (size**2 + 20_000))):
            stopping = counts <= (self.errors_allowed(trial, exact=exact) or 0)
            chances.append(state[stopping].sum())
            if (state := state * ~stopping).sum() < _NEGLIGIBLE:
                return first, np.array(chances)
            state = _with_new(state @ thinning, float(self.new_mean(trial + 1)))
        return None


def _binomial(counts: Array, trials: Array | int, chance: float) -> Array:
    rest = np.maximum(trials - counts, 0)
    ways = gammaln(trials + 1) - gammaln(counts + 1) - gammaln(rest + 1)
    return np.where(
        counts <= trials, np.exp(ways + xlogy(counts, chance) + xlog1py(rest, -chance)), 0.0
    )


def _with_new(old: Array, mean: float) -> Array:
    counts = np.arange(len(old))
    return np.convolve(old, np.exp(xlogy(counts, mean) - mean - gammaln(counts + 1)))[: len(old)]
