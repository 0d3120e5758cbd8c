"""Signs that a record only looks finished, one file each. The reader adds its own to them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from srecli.analysis.release.doubts import (
    changed_code,
    field,
    hours,
    impossible_time,
    silence,
)
from srecli.data.doubts import Doubt
from srecli.data.failures import FailureData
from srecli.errors import InputError
from srecli.options import Duration

Durations = Mapping[str, Duration | None]
"""The lengths of time on which a verdict rests, by their options."""
FINDERS: tuple[Callable[[FailureData, Durations], Doubt | None], ...] = (
    silence.find,
    hours.find,
    changed_code.find,
    field.find,
    impossible_time.find_days_to_come,
    impossible_time.find_long_day,
)


@dataclass(frozen=True)
class Doubts:
    standing: tuple[Doubt, ...]
    """Those that withhold a RELEASE."""
    notes: tuple[Doubt, ...]
    """Those that would change nothing. To stop a gate for them would teach people to look away."""

    def among(self, warnings: tuple[str, ...]) -> tuple[str, ...]:
        """The warnings with every doubt's, each once."""
        noted = {
            doubt.message: f"{doubt.message} The verdict is the same either way."
            for doubt in self.notes
            if doubt.withholds
        }
        every = (*warnings, *(doubt.message for doubt in (*self.standing, *self.notes)))
        return tuple(noted.get(warning, warning) for warning in dict.fromkeys(every))


def weigh_doubts(
    data: FailureData, durations: Durations, changes_nothing: Callable[[FailureData], bool]
) -> Doubts:
    """`changes_nothing` says whether another reading of the record gets the same verdict."""

    def stands(doubt: Doubt) -> bool:
        other = doubt.other_reading
        try:
            return doubt.withholds and (other is None or not changes_nothing(other))
        except InputError:
            return True

    raised = [*data.origin.doubts, *filter(None, (find(data, durations) for find in FINDERS))]
    standing = tuple(filter(stands, raised))
    return Doubts(standing, tuple(doubt for doubt in raised if doubt not in standing))
