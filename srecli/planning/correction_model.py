"""The mathematics of faults that are found at a falling rate, and fixed after a delay."""

from dataclasses import dataclass, replace

import numpy as np

from srecli.data.failures import Array, FailureCounts
from srecli.models.numerics import Value, first_time, saturating


@dataclass(frozen=True)
class CorrectionCurves:
    """The faults found and corrected, against the time since interval s began.

    They are found at the rate alpha exp(-beta t), and each is fixed after `delay`, or after an
    exponential wait with that mean. Of the `found_before`, `backlog` were still open at time 0.
    """

    alpha: float
    beta: float
    delay: float
    exponential: bool
    found_before: float
    backlog: float

    def detected(self, time: Value) -> Array:
        return self.found_before + self.alpha * saturating(self.beta, time)

    def uncorrected(self, time: Value) -> Array:
        if self.exponential:
            return self.alpha * self._lag(time) + self.backlog * np.exp(-time / self.delay)
        waited = np.minimum(time, self.delay)
        recent = self.alpha * np.exp(-self.beta * (time - waited)) * saturating(self.beta, waited)
        return recent + self.backlog * np.where(time < self.delay, 1 - waited / self.delay, 0.0)

    def corrected(self, time: Value) -> Array:
        return np.maximum(self.detected(time) - self.uncorrected(time), 0)

    def unfound(self, time: Value) -> Array:
        return self.alpha * np.exp(-self.beta * time) / np.float64(self.beta)

    def remaining(self, time: Value) -> Array:
        """The faults that are not yet corrected, whether or not they have been found."""
        return self.unfound(time) + self.uncorrected(time)

    def rate(self, time: Value) -> Array:
        if self.exponential:
            return self.uncorrected(time) / self.delay
        late = self.alpha * np.exp(-self.beta * (time - self.delay))
        return np.where(time < self.delay, np.divide(self.backlog, self.delay), late)

    @property
    def peak(self) -> float:
        """From this time on, neither the uncorrected faults nor the rate rise."""
        if not self.exponential:
            return self.delay
        ratio = np.float64(self.beta * self.delay)
        return float(self.delay * (1 if ratio == 1 else np.log(ratio) / (ratio - 1)))

    def restarted(self, time: float, found: float, still_open: float) -> "CorrectionCurves":
        """The curves whose clock reads 0 at `time`, with the faults as they then really stood."""
        alpha = self.alpha * float(np.exp(-self.beta * time))
        return replace(self, alpha=alpha, found_before=found, backlog=still_open)

    def _lag(self, time: Value) -> Array:
        """(exp(-beta t) - exp(-mu t)) / (mu - beta), which stays exact where mu is beta."""
        slow, fast = sorted((self.beta, 1 / self.delay))
        return np.exp(-slow * time) * saturating(fast - slow, time)


def estimated_delay(data: FailureCounts, *, exponential: bool) -> float:
    """How long a fault waits for its fix. Open faults count for as long as they have waited."""
    assert data.corrected is not None
    ages = data.total_time - (data.ends - data.lengths / 2)
    fixed_for = float(data.corrected @ ages)
    if exponential:
        return max(float(data.counts @ ages) - fixed_for, 0.0) / float(data.corrected.sum())

    def long_enough(delay: Array) -> Array:
        """Whether the faults, each fixed after this delay, would have been fixed no longer."""
        return (np.maximum(ages - delay, 0) @ data.counts)[..., None] <= fixed_for

    return float(first_time(long_enough, data.total_time)[0])
