"""When the looks at a history fall: evenly spaced, and counted back from its end."""

import numpy as np

from srecli.data.cuts import ROUNDING
from srecli.data.durations import calendar_days, length_of, today
from srecli.data.failures import Array, FailureData
from srecli.errors import InputError
from srecli.options import Duration

USUAL_LOOKS, MOST_LOOKS = 12, 2000
SURPRISE_LEVEL = 0.95
"""New failures outside the range that had this chance are a surprise."""


def usual_step(data: FailureData) -> Duration:
    return "1w" if today(data) else data.total_time / USUAL_LOOKS


def look_times(data: FailureData, every: Duration) -> list[float]:
    """The test time of each look before the last, oldest first. Counts keep whole intervals."""
    slack = ROUNDING * data.total_time
    times = _counted_back(data, every)
    if data.kind == "counts":
        whole = np.searchsorted(data.test_times, times + slack, "right")
        times = np.append(data.start, data.test_times)[whole]
    return np.unique(times[(times > data.start + slack) & (times < data.end - slack)]).tolist()


def _counted_back(data: FailureData, every: Duration) -> Array:
    calendar, now = data.origin.calendar, today(data)
    days = calendar_days(every, data, "--every")
    if days is None or calendar is None or now is None:
        return data.end - _steps(data.total_time, length_of(every, data, "--every"))
    elapsed = (now - calendar.first).days + 1
    return calendar.time_after(elapsed - _steps(elapsed, days))


def _steps(length: float, step: float) -> Array:
    if length / step > 100 * MOST_LOOKS:
        raise too_many_looks()
    return step * np.arange(1, length / step)


def too_many_looks() -> InputError:
    return InputError(f"--every makes more than {MOST_LOOKS:,} looks", "Choose a longer --every")
