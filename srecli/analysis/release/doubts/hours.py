"""`hours`: a time in hours, on a clock of working days. Is 8h one day, or a third of one?"""

from collections.abc import Mapping

from srecli.data.doubts import Doubt
from srecli.data.durations import in_working_days, is_within_a_day
from srecli.data.failures import FailureData
from srecli.data.units import split_duration
from srecli.options import Duration

_USUAL_WORKING_DAY = 8.0


def find(data: FailureData, durations: Mapping[str, Duration | None]) -> Doubt | None:
    if data.origin.hours_per_day or not in_working_days(data):
        return None
    for option, duration in durations.items():
        suffix = None if duration is None else split_duration(duration, option)[1]
        if suffix and is_within_a_day(suffix):
            message = (
                f"{option} {duration} was read as if a working day held 24 hours of testing: say "
                "how many it holds, as in --hours-per-day 8."
            )
            other = data.with_origin(hours_per_day=_USUAL_WORKING_DAY)
            return Doubt("hours", message, "--hours-per-day", other_reading=other)
    return None
