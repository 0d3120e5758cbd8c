"""The mathematics of faults that are found at a falling rate, and fixed after a delay."""

from dataclasses import dataclass, replace

import numpy as np

from srecli.data.failures import Array
from srecli.models.numerics import Value, saturating


@dataclass(frozen=True)
class Curves:
    """Faults against the time since interval s began. `backlog` were open at that time."""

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

    def restarted(self, time: float, found: float, still_open: float) -> "Curves":
        """The curves whose clock reads 0 at `time`, with the faults as they then really stood."""
        alpha = self.alpha * float(np.exp(-self.beta * time))
        return replace(self, alpha=alpha, found_before=found, backlog=still_open)

    def _lag(self, time: Value) -> Array:
        """(exp(-beta t) - exp(-mu t)) / (mu - beta), which stays exact where mu is beta."""
        slow, fast = sorted((self.beta, 1 / self.delay))
        return np.exp(-slow * time) * saturating(fast - slow, time)
