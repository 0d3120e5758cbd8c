"""How long a fault waits for its fix, from the counts found and corrected."""

import numpy as np

from srecli.data.failures import Array, FailureCounts
from srecli.errors import InputError
from srecli.models.numerics import first_time


def estimated_delay(data: FailureCounts, delay_model: str) -> float:
    """Faults that are still open count for the time that they have waited so far."""
    timed = data.faults is not None and data.faults.has_fix_times
    if data.corrected is None or not (timed and data.corrected.any()):
        has = "no fix yet" if timed else "no corrected counts or resolution dates"
        raise InputError(
            f"the delay of a fix cannot be estimated: the data has {has}",
            "Give it, as in --delay 5d",
            source=data.origin.source,
        )
    ages = data.total_time - (data.ends - data.lengths / 2)
    fixed_for = float(data.corrected @ ages)
    if delay_model == "exponential":
        return max(float(data.counts @ ages) - fixed_for, 0.0) / float(data.corrected.sum())

    def long_enough(delay: Array) -> Array:
        """Whether the faults, each fixed after this delay, would have been fixed no longer."""
        return (np.maximum(ages - delay, 0) @ data.counts)[..., None] <= fixed_for

    return float(first_time(long_enough, data.total_time)[0])
